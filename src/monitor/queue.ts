/**
 * Rows on their way to the store. Invariant: a row that `add` took is written, or is still counted
 * in `waiting`. Nothing is dropped to make room; a full queue refuses new rows instead.
 */
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Row } from './row.js';
import { errorMessage, type Batch, type Store } from './store.js';

/** The request size that BigQuery recommends. */
const BATCH_ROWS = 500;
const FIRST_RETRY_MS = 100;
/** Short enough for several retries within the time that a shutdown allows. */
const LAST_RETRY_MS = 2000;

interface Pending extends Batch {
  started: boolean;
  onWritten: (() => void)[];
}

export class WriteQueue {
  waiting = 0;
  written = 0;
  failing = false;
  readonly #batches: Pending[] = [];
  #draining: Promise<void> | undefined;
  #abandoned = false;

  constructor(
    private readonly store: Pick<Store, 'write'>,
    private readonly capacity: number,
    private readonly log: (line: string) => void,
  ) {}

  /** Resolves when the rows are in the store. Undefined if there is no room for them. */
  add(rows: Row[]): Promise<void> | undefined {
    if (this.waiting + rows.length > this.capacity) return undefined;
    const batch = this.#batchWithRoomFor(rows.length);
    batch.rows.push(...rows);
    this.waiting += rows.length;
    const written = new Promise<void>((resolve) => batch.onWritten.push(resolve));
    this.#draining ??= this.#drain();
    return written;
  }

  async empty(): Promise<void> {
    await this.#draining;
  }

  /** Stops retrying. What is left stays counted in `waiting`. */
  abandon(): void {
    this.#abandoned = true;
  }

  #batchWithRoomFor(rows: number): Pending {
    const last = this.#batches.at(-1);
    if (last && !last.started && last.rows.length + rows <= BATCH_ROWS) return last;
    const batch: Pending = { id: randomUUID(), rows: [], started: false, onWritten: [] };
    this.#batches.push(batch);
    return batch;
  }

  async #drain(): Promise<void> {
    for (let batch = this.#batches[0]; batch; batch = this.#batches[0]) {
      batch.started = true;
      if (!(await this.#write(batch))) return;
      this.#batches.shift();
      this.waiting -= batch.rows.length;
      this.written += batch.rows.length;
      for (const resolve of batch.onWritten) resolve();
    }
    this.#draining = undefined;
  }

  async #write({ id, rows }: Batch): Promise<boolean> {
    for (let delay = FIRST_RETRY_MS; !this.#abandoned; delay = Math.min(delay * 2, LAST_RETRY_MS)) {
      try {
        await this.store.write({ id, rows });
        if (this.failing) this.log('The store works again.');
        this.failing = false;
        return true;
      } catch (error) {
        if (!this.failing)
          this.log(`The store fails, so rows wait in memory: ${errorMessage(error)}`);
        this.failing = true;
        await sleep(delay);
      }
    }
    return false;
  }
}
