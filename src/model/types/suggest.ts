import { typeAliases, typeName, TYPES, wordsOf } from '../catalogue.js';
import type { Kind } from '../entity.js';
import { didYouMean } from '../text.js';

const bare = (name: string) => wordsOf(name).replaceAll(' ', '');

/** "Did you mean …?" for a near miss of a type's name, or of the UI's name for it. */
export function suggestType(kind: Kind, written: string): string | undefined {
  // Short codes are all near each other.
  const isFair = (name: string) =>
    kind === 'trigger' || name.length > 5 || name === written.toLowerCase();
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
