/**
 * What a container will hold once a definition is applied to it. Unmanaged entities (those that the
 * definition does not name) are copied into that state, so no later step has to skip them.
 */
import { isServerAdded } from '../model/catalogue.js';
import { keyOf, duplicateOf, type Entities, type Entity, type Key } from '../model/entity.js';
import { KINDS } from '../model/kinds.js';
import { withDependencies } from '../model/references.js';
import { isIgnored, type Target } from '../model/target.js';
import { walkEntity } from '../model/walk.js';
import { keepIgnored } from './ignore-changes.js';
import { convertLike, convertPath } from './legacy-forms.js';

export interface Resolution {
  /** The container as it is, with each entity that will be renamed already under its new key. */
  current: Entities;
  next: Entities;
  /** Old key → new key. */
  renames: ReadonlyMap<Key, Key>;
}

/** A rename is pending while the old name is in the container and the new one is free. */
export function pendingRenames(
  { declarations, entities }: Target,
  current: Entities,
): Map<Key, Key> {
  const wanted = new Map<Key, Key>();
  for (const [key, { renamedFrom }] of declarations) {
    const kind = entities.get(key)?.kind;
    if (kind && renamedFrom !== undefined) wanted.set(key, `${kind}:${renamedFrom}`);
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

/** Moves renamed entities to their new keys, and lets references by id follow, as they do in GTM. */
export function applyRenames(entities: Entities, renames: ReadonlyMap<Key, Key>): Entities {
  if (renames.size === 0) return entities;
  const follow = (entity: Entity) =>
    walkEntity(entity, {
      reference: (kind, name) =>
        (KINDS[kind].referencedById && renames.get(`${kind}:${name}`)?.slice(kind.length + 1)) ||
        name,
    });
  return new Map(
    Array.from(entities, ([key, entity]) => [renames.get(key) ?? key, follow(entity)]),
  );
}

/** `desired` is the target's entities with their secrets. `live` shows which of GTM's changes were accepted. */
export function resolve(
  target: Target,
  desired: Entities,
  container: Entities,
  live: Entities,
): Resolution {
  const renames = pendingRenames(target, container);
  const current = applyRenames(container, renames);
  // Only a published conversion counts: one in a workspace has not been accepted yet.
  const published = live === container ? current : applyRenames(live, pendingRenames(target, live));
  const removed = new Set(target.remove);

  const next = new Map<Key, Entity>();
  for (const [key, entity] of desired) {
    const { ignoreChanges = [], inferred } = target.declarations.get(key) ?? {};
    const ignored =
      inferred && entity.kind === 'folder' && !target.prune ? ['notes'] : ignoreChanges;
    const converted = convertLike(entity, published.get(key));
    const paths = converted === entity ? ignored : ignored.map(convertPath);
    next.set(key, keepIgnored(converted, current.get(key), paths));
  }

  const unmanaged = [...current].filter(([key]) => !desired.has(key) && !removed.has(key));
  const stays = (entity: Entity) => {
    const original = duplicateOf(keyOf(entity));
    if (original && desired.has(original)) return false;
    if (isIgnored(target.ignore, entity)) return true;
    if (!isServerAdded(entity)) return !target.prune;
    return target.serverAdded === 'keep' || (!target.prune && live.has(keyOf(entity)));
  };
  const roots = [
    ...next.keys(),
    ...unmanaged.filter(([, entity]) => stays(entity)).map(([key]) => key),
  ];
  const kept = withDependencies(roots, new Map([...unmanaged, ...next]));
  for (const [key, entity] of unmanaged) if (kept.has(key)) next.set(key, entity);
  return { current, next, renames };
}
