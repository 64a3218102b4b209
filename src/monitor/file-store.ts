import { createReadStream } from 'node:fs';
import { mkdir, open, type FileHandle } from 'node:fs/promises';
import { dirname } from 'node:path';
import { UserError } from '../model/problem.js';
import { isRow, type Row } from './row.js';
import { errorMessage, type Batch, type Store } from './store.js';
import type { Tally } from './tally.js';

/** Far above the longest row that the collector writes. */
const MAX_LINE = 65_536;

/** JSON Lines. The file is opened for each batch, so it can be rotated by renaming it. */
export class FileStore implements Store {
  /** The rest of a batch. A full disk can take part of one, and a retry must not repeat that part. */
  #unwritten: { id: string; bytes: Buffer } | undefined;

  constructor(private readonly path: string) {}

  async check(): Promise<void> {
    try {
      await mkdir(dirname(this.path), { recursive: true });
      await (await open(this.path, 'a+')).close();
    } catch (error) {
      throw new UserError(
        `Cannot write to ${this.path}: ${errorMessage(error)}`,
        'Pass another --file.',
      );
    }
  }

  async write({ id, rows }: Batch): Promise<void> {
    const file = await open(this.path, 'a+');
    try {
      if (this.#unwritten?.id !== id) {
        const lines = rows.map((row) => `${JSON.stringify(row)}\n`).join('');
        const text = (await endsMidLine(file)) ? `\n${lines}` : lines;
        this.#unwritten = { id, bytes: Buffer.from(text) };
      }
      const unwritten = this.#unwritten;
      while (unwritten.bytes.length > 0) {
        const { bytesWritten } = await file.write(unwritten.bytes);
        unwritten.bytes = unwritten.bytes.subarray(bytesWritten);
      }
    } finally {
      await file.close();
    }
  }

  async read(since: number, tally: Tally): Promise<number> {
    let readable = 0;
    let unreadable = 0;
    for await (const lines of this.#lines()) {
      for (const line of lines) {
        if (line.trim() === '') continue;
        const row = parseRow(line);
        const time = row ? Date.parse(row.received_at) : NaN;
        if (!row || Number.isNaN(time)) {
          unreadable++;
          continue;
        }
        readable++;
        if (time < since) continue;
        tally.addFires(row, 1);
        if (row.first_of_event) tally.addEvents(row, time, 1);
      }
    }
    // One line alone may be a first write that is still under way.
    if (readable === 0 && unreadable > 1) {
      throw new UserError(`No line of ${this.path} is a row that this version of gtmctl can read.`);
    }
    return unreadable;
  }

  async *#lines(): AsyncGenerator<string[]> {
    let rest = '';
    try {
      for await (const chunk of createReadStream(this.path, 'utf8')) {
        const lines = (rest + (chunk as string)).split('\n');
        rest = (lines.pop() ?? '').slice(0, MAX_LINE);
        yield lines;
      }
    } catch (error) {
      throw new UserError(
        `Cannot read ${this.path}: ${errorMessage(error)}`,
        'Pass the --file or --bigquery that `gtmctl monitor serve` writes to.',
      );
    }
    yield [rest];
  }
}

/** After a crash, the next row must not be appended to a partly written line. */
async function endsMidLine(file: FileHandle): Promise<boolean> {
  const { size } = await file.stat();
  if (size === 0) return false;
  const { buffer } = await file.read(Buffer.alloc(1), 0, 1, size - 1);
  return buffer.toString() !== '\n';
}

function parseRow(line: string): Row | undefined {
  try {
    const value: unknown = JSON.parse(line);
    return isRow(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
