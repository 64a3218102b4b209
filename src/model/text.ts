import { distance } from 'fastest-levenshtein';

const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

export const unicodeEscape = (character: string) =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** One line that cannot move the cursor, colour the terminal or reorder what is around it. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    if (character === '\t') return character;
    if (character === '\n') return '\\n';
    if (character === '\r') return '\\r';
    return unicodeEscape(character);
  });
}

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}

/** The first few items, and how many more there are. */
export function listOf(items: readonly string[], most = 10): string {
  const more = items.length > most ? ` and ${items.length - most} more` : '';
  return items.slice(0, most).join(', ') + more;
}

/** A word for a POSIX shell, for commands that we print for people to paste. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** "Did you mean …?" when one of the candidates is close to the word. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const lower = word.toLowerCase();
  let best: string | undefined;
  let least = Math.max(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) >= least) continue;
    const edits = distance(lower, candidate.toLowerCase());
    if (edits < least && edits < word.length) [best, least] = [candidate, edits];
  }
  return best === undefined ? undefined : `Did you mean "${best}"?`;
}

/** The API's spelling of an enum value that a UI export writes as UPPER_SNAKE. */
export function camelCase(value: string): string {
  if (/[a-z]/.test(value)) return value;
  return value.toLowerCase().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** Why a regular expression does not compile, if it does not. */
export function regexError(source: string, flags?: string): string | undefined {
  try {
    new RegExp(source, flags);
    return undefined;
  } catch (cause) {
    // The message starts with the pattern.
    return (cause as Error).message.split(': ').at(-1)?.toLowerCase();
  }
}

/** The line of an offset in the text, from 1. */
export const lineAt = (text: string, offset: number) => text.slice(0, offset).split('\n').length;
