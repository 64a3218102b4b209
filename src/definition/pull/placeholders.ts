/** Puts `${values}` back into a text that GTM holds. */
import { diffWordsWithSpace } from 'diff';
import { escape } from '../import/output.js';
import { placeholdersIn } from '../values.js';
import type { Container } from './container.js';

/** Splits a written text into plain parts, at even positions, and placeholders or escapes. */
export const partsOf = (written: string) => written.split(/(\$\$\{|\$\{[^{}\n]*\})/);

/** The value that a part stands for. Undefined for plain text, an escape or a secret. */
export const valueNameOf = (part: string) =>
  /^\$\{(?!\s*env:)([^{}\n]*)\}$/.exec(part)?.[1]?.trim();

export const valuesIn = (written: string) =>
  placeholdersIn(written).filter((name) => !name.startsWith('env:'));

/** Past this many changed words, a text counts as rewritten. */
const MAX_EDITS = 2000;

/** The text as a definition writes it. The placeholders of known secrets stay what they are. */
export function escaped(text: string, { wanted }: Container): string {
  return escape(text).replace(/\$(\$\{env:(\w+)\})/g, (whole, secret: string, name: string) =>
    wanted.secrets.includes(name) ? secret : whole,
  );
}

/** `text`, with each value of `written` whose words are still in their place. */
export function withPlaceholders(text: string, written: string, container: Container): string {
  const parts = partsOf(written).filter(Boolean);
  if (!parts.some(valueNameOf)) return escaped(text, container);
  const filled = container.fill(written);
  if (filled === text) return written;
  const words = parts.length > 1 && diffWordsWithSpace(filled, text, { maxEditLength: MAX_EDITS });

  const kept: { start: number; end: number; shift: number }[] = [];
  let [oldOffset, newOffset] = [0, 0];
  for (const { value, added, removed } of words || []) {
    if (!added && !removed)
      kept.push({ start: oldOffset, end: oldOffset + value.length, shift: newOffset - oldOffset });
    if (!added) oldOffset += value.length;
    if (!removed) newOffset += value.length;
  }

  let [result, copied, end] = ['', 0, 0];
  for (const part of parts) {
    const start = end;
    end += container.fill(part).length;
    const run = valueNameOf(part) && kept.find((one) => one.start <= start && end <= one.end);
    // After a dollar sign, the placeholder would read as an escape.
    if (!run || text[start + run.shift - 1] === '$') continue;
    result += escaped(text.slice(copied, start + run.shift), container) + part;
    copied = end + run.shift;
  }
  return result + escaped(text.slice(copied), container);
}
