/** Which entities of git, of the last synced version and of the source are one and the same. */
import { duplicateOf, keyOf, type Entities, type Entity, type Key } from '../../model/entity.js';
import { KINDS, parseKey } from '../../model/kinds.js';
import type { Target } from '../../model/target.js';
import { walkEntity } from '../../model/walk.js';
import { followRenames, pendingRenames } from '../renames.js';

/** One entity's key on each side that has it. */
export interface Pair {
  base?: Key;
  ours?: Key;
  theirs?: Key;
}

/** `renames` leads from `base` to `theirs`, by id. In git, a rename is a `renamedFrom`. */
export function pairUp(
  target: Target,
  base: Entities,
  theirs: Entities,
  renames: ReadonlyMap<Key, Key>,
): Pair[] {
  const pending = pendingRenames(target, base);
  const unpaired = {
    ours: new Set(target.entities.keys()),
    // A twin cannot be written: no entity can have its name.
    theirs: new Set([...theirs.keys()].filter((key) => !duplicateOf(key))),
  };
  const claim = (side: keyof typeof unpaired, key: Key | undefined) =>
    key && unpaired[side].delete(key) ? key : undefined;

  const pairs: Pair[] = Array.from(base.keys(), (key) => ({
    base: key,
    ours: claim('ours', pending.get(key)),
    theirs: claim('theirs', renames.get(key)),
  }));
  for (const pair of pairs) {
    pair.theirs ??= claim('theirs', pair.base);
    pair.ours ??= claim('ours', pair.base);
  }
  // Git may have the new name already, with no `renamedFrom`.
  for (const pair of pairs) pair.ours ??= claim('ours', pair.theirs);
  for (const key of unpaired.theirs) pairs.push({ theirs: key, ours: claim('ours', key) });
  return [...pairs, ...Array.from(unpaired.ours, (key) => ({ ours: key }))];
}

/** The entity under its new name, and with the new names of those that it refers to. */
export function withNames(entity: Entity, renames: ReadonlyMap<Key, Key>): Entity {
  if (renames.size === 0) return entity;
  const nameFor = (key: Key) => {
    const renamed = renames.get(key);
    return renamed && parseKey(renamed).name;
  };
  const followed = walkEntity(followRenames(entity, renames), {
    reference: (kind, name) => (KINDS[kind].referencedById && nameFor(`${kind}:${name}`)) || name,
  });
  return { ...followed, name: nameFor(keyOf(entity)) ?? entity.name };
}
