import { keyOf, type Key, type Kind } from '../../model/entity.js';
import { KIND_NAMES, label, parseKey } from '../../model/kinds.js';
import { UserError } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import { didYouMean } from '../../model/text.js';

const keysIn = (targets: readonly Target[]) => [
  ...new Set(targets.flatMap(({ entities }) => [...entities.keys()])),
];

/** Splits the `KIND:NAME` of a command line. */
export function parseEntity(
  text: string,
  targets: readonly Target[],
): { kind: Kind; name: string } {
  const entity = parseKey(text);
  if (entity) return entity;
  const keys = keysIn(targets);
  const named = keys.find((key) => parseKey(key).name === text);
  const hint = named ? `Did you mean "${named}"?` : didYouMean(text, keys);
  throw new UserError(
    `"${text}" is not KIND:NAME.`,
    hint ?? `KIND is one of ${KIND_NAMES.join(', ')}.`,
  );
}

export function noSuchEntity(
  entity: { kind: Kind; name: string },
  targets: readonly Target[],
): UserError {
  const keys = keysIn(targets);
  const isRenamed = (key: Key) =>
    key.startsWith(`${entity.kind}:`) &&
    targets.some(({ declarations }) => declarations.get(key)?.renamedFrom === entity.name);
  const meant = keys.find(isRenamed) ?? keys.find((key) => parseKey(key).name === entity.name);
  const hint = meant ? `Did you mean "${meant}"?` : didYouMean(keyOf(entity), keys);
  return new UserError(
    `No definition has the ${label(entity)}.`,
    hint ?? '`gtmctl docs` lists what they have.',
  );
}
