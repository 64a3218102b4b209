/** Entities are matched by name, so a tag renamed without `renamedFrom` ends up in GTM twice. */
import type { Entity } from '../model/entity.js';
import { isImplied } from './leaf.js';
import { leavesOf } from './leaves.js';
import type { Resolution } from './resolve.js';

const contentOf = (entity: Entity) =>
  [...leavesOf(entity)]
    .filter(([, leaf]) => !isImplied(leaf))
    .map(([id, { value }]) => JSON.stringify([id, value]))
    .sort()
    .join();

/** For an existing tag, finds a new tag that differs from it only in name. */
export function lookAlikes({ current, next }: Resolution): (entity: Entity) => string | undefined {
  let created: Map<string, string> | undefined;
  return (entity) => {
    if (entity.kind !== 'tag') return undefined;
    created ??= new Map(
      [...next]
        .filter(([key, { kind }]) => kind === 'tag' && !current.has(key))
        .map(([, tag]) => [contentOf(tag), tag.name]),
    );
    return created.size > 0 ? created.get(contentOf(entity)) : undefined;
  };
}
