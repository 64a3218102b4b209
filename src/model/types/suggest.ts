import { distance } from 'fastest-levenshtein';
import { typeAliases, typeName, TYPES, wordsOf } from '../catalogue.js';
import type { Kind } from '../entity.js';
import { didYouMean } from '../text.js';

const bare = (name: string) => wordsOf(name).replaceAll(' ', '');

const letters = (name: string) => [...name].sort().join('');

/** One letter wrong, or the right ones in another order. */
const isSlip = (text: string, name: string) =>
  distance(text, name) === 1 || letters(text) === letters(name);

/** "Did you mean …?" for a near miss of a type's name, or of the UI's name for it. */
export function suggestType(kind: Kind, written: string): string | undefined {
  // Short codes are all near each other.
  const lower = written.toLowerCase();
  const isFair = (name: string) =>
    kind === 'trigger' ||
    name.length > 5 ||
    name === lower ||
    (name.length > 3 && isSlip(lower, name));
  const hint = didYouMean(written, typeAliases(kind).filter(isFair));
  if (hint !== undefined || written.length <= 5) return hint;
  const text = bare(written);
  const known = Object.entries(TYPES[kind] ?? {}).flatMap(([type, { title, names = [] }]) =>
    [title, ...names].map((name) => ({ type, name: bare(name) })),
  );
  const near =
    known.find(({ name }) => name === text) ??
    known.find(({ name }) => name.length > 5 && didYouMean(text, [name]));
  return near && `Did you mean "${typeName({ kind, type: near.type })}"?`;
}

/** Two letters would match too many of the codes that we do not know. */
function initialsOf(title: string): string[] {
  const initials = wordsOf(title).replace(/(\S)\S*\s*/g, '$1');
  return initials.length > 2 ? [initials] : [];
}

/** The types whose name or title has this word, such as "regex", or these initials, such as "dlv". */
export function typesWithWord(kind: Kind, word: string): string[] {
  return Object.entries(TYPES[kind] ?? {}).flatMap(([type, { title }]) => {
    const name = typeName({ kind, type }) ?? type;
    const words = `${wordsOf(name)} ${title.toLowerCase()}`.split(/[^a-z\d]+/);
    return [...words, ...initialsOf(title)].includes(word) ? [name] : [];
  });
}
