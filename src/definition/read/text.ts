/** The one place where a user's file becomes text. */
import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { LIMITS } from './structure.js';
import { lineAt } from '../../model/text.js';
import { UserError, type Location } from '../../model/problem.js';

function encodingOf(bytes: Buffer): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

function decode(bytes: Buffer, file: string): string {
  const encoding = encodingOf(bytes);
  const find = (text: string, mark: string) => ({ file, line: lineAt(text, text.indexOf(mark)) });
  const hint = 'Save the file as UTF-8.';
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const at = find(new TextDecoder(encoding).decode(bytes), '\uFFFD');
    const cause =
      'it is probably in a legacy code page such as Windows-1252, and we will not guess which';
    throw new UserError(`The file is not valid ${encoding.toUpperCase()}: ${cause}.`, hint, at);
  }
  if (text.includes('\0')) {
    const at = find(text, '\0');
    throw new UserError('The file holds NUL bytes: it is binary, or UTF-32.', hint, at);
  }
  return text;
}

/** Reads UTF-8 or UTF-16, and drops a byte-order mark. `from` is the line that names the file. */
export function readText(file: string, from?: Location): string {
  const name = from ? basename(file) : file;
  let bytes: Buffer;
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw new UserError(`${name} is not a file.`, 'Name a file.', from);
    if (stats.size > LIMITS.fileBytes) {
      const limit = `${LIMITS.fileBytes / 2 ** 20} MB`;
      throw new UserError(
        `${name} is over the size limit of ${limit}.`,
        'Check that it is the right file.',
        from,
      );
    }
    bytes = readFileSync(file);
  } catch (cause) {
    if (cause instanceof UserError) throw cause;
    const { code } = cause as NodeJS.ErrnoException;
    const reason = code === 'ENOENT' ? 'does not exist' : `cannot be read (${code})`;
    throw new UserError(`${name} ${reason}.`, 'Check the path.', from);
  }
  return decode(bytes, file);
}
