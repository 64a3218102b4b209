/** Entities by id. Ids last across versions and workspaces, so they show what was renamed. */
import stableStringify from 'fast-json-stable-stringify';
import type { Key, Kind } from '../../model/entity.js';
import { KIND_NAMES, KINDS, parseKey, SERVER_FIELDS } from '../../model/kinds.js';
import { getOrAdd, objectsIn } from '../../model/objects.js';
import { camelCase } from '../../model/text.js';
import { idOf, type Snapshot, type Wire } from './wire.js';

/** `tag:12`. Old containers count each kind apart, so the number alone is not enough. */
export type EntityId = string;

export function entityId(kind: Kind, wire: Wire): EntityId {
  const id = idOf(kind, wire) ?? '';
  return `${kind}:${kind === 'builtInVariable' ? camelCase(id) : id}`;
}

const ids = new WeakMap<Snapshot, Map<Key, EntityId>>();
const keys = new WeakMap<Snapshot, Map<EntityId, Key>>();

export const idsByKey = (snapshot: Snapshot): ReadonlyMap<Key, EntityId> =>
  getOrAdd(ids, snapshot, () => {
    const stored = [...snapshot.stored];
    return new Map(stored.map(([key, wire]) => [key, entityId(parseKey(key).kind, wire)]));
  });

export const keysById = (snapshot: Snapshot): ReadonlyMap<EntityId, Key> =>
  getOrAdd(keys, snapshot, () => new Map(Array.from(idsByKey(snapshot), ([key, id]) => [id, key])));

/** Old key → new key, for each entity that has another name in `after`. */
export function renamesBetween(before: Snapshot, after: Snapshot): Map<Key, Key> {
  const renames = new Map<Key, Key>();
  for (const [old, id] of idsByKey(before)) {
    const key = keysById(after).get(id);
    if (key !== undefined && key !== old) renames.set(old, key);
  }
  return renames;
}

const listById = (contents: Wire, kind: Kind) =>
  new Map(objectsIn(contents[KINDS[kind].api]).map((wire) => [entityId(kind, wire), wire]));

const contentOf = (wire: Wire = {}) =>
  stableStringify(
    Object.entries(wire)
      .filter(([field]) => !SERVER_FIELDS.includes(field))
      .sort(),
  );

/** The entities that were added, edited or deleted between two versions, or a version and a workspace. */
export function changedIds(before: Wire, after: Wire): EntityId[] {
  return KIND_NAMES.flatMap((kind) => {
    const [was, is] = [listById(before, kind), listById(after, kind)];
    return [...new Set([...was.keys(), ...is.keys()])].filter((id) => {
      if (kind === 'builtInVariable') return was.has(id) !== is.has(id);
      return was.get(id) !== is.get(id) && contentOf(was.get(id)) !== contentOf(is.get(id));
    });
  });
}

/** `contents`, with the given entities as `source` has them, or without those that it lacks. */
export function withEntitiesOf(contents: Wire, source: Wire, chosen: ReadonlySet<EntityId>): Wire {
  const lists = KIND_NAMES.map((kind) => {
    const kept = [...listById(contents, kind)].filter(([id]) => !chosen.has(id));
    const taken = [...listById(source, kind)].filter(([id]) => chosen.has(id));
    return [KINDS[kind].api, [...kept, ...taken].map(([, wire]) => wire)] as const;
  });
  return Object.fromEntries(lists);
}
