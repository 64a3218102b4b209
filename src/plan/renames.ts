/** Renames: those that a definition declares, and how references follow one. */
import type { Entities, Entity, Key, Kind } from '../model/entity.js';
import { KINDS, parseKey } from '../model/kinds.js';
import { VARIABLE_REFERENCE } from '../model/references.js';
import type { Target } from '../model/target.js';
import { walkEntity } from '../model/walk.js';

/** Old key → new key. */
export type Renames = ReadonlyMap<Key, Key>;

/** A rename is pending while the old name is in the container and the new one is free. */
export function pendingRenames(
  { declarations, entities }: Target,
  current: Entities,
): Map<Key, Key> {
  const wanted = new Map<Key, Key>();
  for (const [key, { renamedFrom, earlierNames = [] }] of declarations) {
    const kind = entities.get(key)?.kind;
    if (!kind || renamedFrom === undefined) continue;
    // A rename that was never deployed leaves GTM with an earlier name.
    const earlier = earlierNames
      .map((name): Key => `${kind}:${name}`)
      .find((old) => current.has(old) && !entities.has(old));
    const last: Key = `${kind}:${renamedFrom}`;
    wanted.set(key, current.has(last) ? last : (earlier ?? last));
  }
  const renames = new Map<Key, Key>();
  for (const free of [...wanted.keys()].filter((key) => !current.has(key))) {
    // Each rename frees a name, which the next one in a chain may be waiting for.
    for (
      let key = free, old = wanted.get(key);
      old && current.has(old);
      key = old, old = wanted.get(key)
    ) {
      renames.set(old, key);
    }
  }
  return renames;
}

function newName(renames: Renames, kind: Kind, name: string): string {
  const key = renames.get(`${kind}:${name}`);
  return key ? parseKey(key).name : name;
}

/** Moves renamed entities to their new keys, and lets references by id follow, as they do in GTM. */
export function applyRenames(entities: Entities, renames: Renames): Entities {
  if (renames.size === 0) return entities;
  const follow = (entity: Entity) =>
    walkEntity(entity, {
      reference: (kind, name) => (KINDS[kind].referencedById ? newName(renames, kind, name) : name),
    });
  const taken = new Set(renames.values());
  // An entity that has taken the name of a deleted one replaces it.
  const kept = [...entities].filter(([key]) => renames.has(key) || !taken.has(key));
  return new Map(kept.map(([key, entity]) => [renames.get(key) ?? key, follow(entity)]));
}

/** Rewrites references by name, as the GTM UI does when something is renamed in it. */
export function followRenames(entity: Entity, renames: Renames): Entity {
  if (renames.size === 0) return entity;
  return walkEntity(entity, {
    text: (text) =>
      text.replace(
        VARIABLE_REFERENCE,
        (_, name: string) => `{{${newName(renames, 'variable', name)}}}`,
      ),
    reference: (kind, name) => (KINDS[kind].referencedById ? name : newName(renames, kind, name)),
  });
}
