import type { Key } from './entity.js';
import { KIND_NAMES, label, parseKey } from './kinds.js';
import { UserError } from './problem.js';
import { didYouMean } from './text.js';

/** The key that a user wrote as `KIND:NAME`. `where` finishes "There is no … in". */
export function requireKey(wanted: string, keys: ReadonlySet<Key>, where: string): Key {
  if (keys.has(wanted as Key)) return wanted as Key;
  const entity = parseKey(wanted);
  throw new UserError(
    `There is no ${entity ? label(entity) : `entity "${wanted}"`} in ${where}.`,
    didYouMean(wanted, keys) ??
      `Write it as KIND:NAME, where KIND is one of ${KIND_NAMES.join(', ')}.`,
  );
}
