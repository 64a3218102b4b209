/** The one place where a user's file becomes text. */
import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { stagedFiles } from './staged.js';
import { LIMITS } from './structure.js';
import { lineAt } from '../../model/text.js';
import { UserError, type Location } from '../../model/problem.js';

function encodingOf(bytes: Buffer): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

/** Drops a byte-order mark. */
export function decode(bytes: Buffer, file: string): string {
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

/** The text in the encoding of `original`, with a byte-order mark if that has one. */
export function encodeLike(original: Buffer, text: string): Buffer {
  const encoding = encodingOf(original);
  const encode = (part: string) => {
    const bytes = Buffer.from(part, encoding === 'utf-8' ? 'utf8' : 'utf16le');
    return encoding === 'utf-16be' ? bytes.swap16() : bytes;
  };
  const [mark, bytes] = [encode('\uFEFF'), encode(text)];
  const isMarked = (one: Buffer) => one.subarray(0, mark.length).equals(mark);
  // Without a mark, some texts would be read back as another encoding, or lose their own first mark.
  const needsMark = isMarked(original) || isMarked(bytes) || encodingOf(bytes) !== encoding;
  return needsMark ? Buffer.concat([mark, bytes]) : bytes;
}

/** Reads UTF-8 or UTF-16. `from` is the line that names the file. */
export function readText(file: string, from?: Location): string {
  return stagedFiles.getStore()?.text(file, from) ?? decode(readBytes(file, from), file);
}

export function readBytes(file: string, from?: Location): Buffer {
  const name = from ? basename(file) : file;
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
    return readFileSync(file);
  } catch (cause) {
    if (cause instanceof UserError) throw cause;
    const { code } = cause as NodeJS.ErrnoException;
    const reason = code === 'ENOENT' ? 'does not exist' : `cannot be read (${code})`;
    throw new UserError(`${name} ${reason}.`, 'Check the path.', from);
  }
}
