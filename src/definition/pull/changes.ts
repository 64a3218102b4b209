/** Where a compiled entity differs from the wanted one, at paths by which layers merge. */
import { isDeepStrictEqual } from 'node:util';
import type { Entity } from '../../model/entity.js';
import { isMergeable, serialise, Table, type Output, type OutputMap } from '../import/output.js';
import { byRowKey } from '../merge.js';
import { child, type Node } from '../node.js';
import { asWritten } from './as-written.js';
import { columnsOf, type Container, type Entry } from './container.js';
import { sameOrder } from '../edit/data.js';
import { escaped } from './placeholders.js';

export interface FieldChange {
  /** Equal for containers that want the same edit. */
  id: string;
  entry: Entry;
  entity: Entity;
  path: string[];
  before?: Output;
  /** Absent when the field is to go. */
  after?: Output;
  /** The keys beside it, in the order in which they should stand. */
  order: string[];
}

type Difference = Pick<FieldChange, 'path' | 'before' | 'after' | 'order'>;

function* differences(
  old: OutputMap,
  next: OutputMap,
  node: Node,
  entity: Entity,
  parent: string[],
): Generator<Difference> {
  const order = [...next.keys()];
  // Removals come first: `type` and `template` replace each other.
  for (const key of new Set([...[...old.keys()].filter((one) => !next.has(one)), ...order])) {
    const [before, after, path] = [old.get(key), next.get(key), [...parent, key]];
    if (serialise(before) === serialise(after)) continue;
    const written = child(node, key);
    const inner = written && byRowKey(written, columnsOf(entity, path));
    const mergesByKey =
      isMergeable(before) &&
      isMergeable(after) &&
      inner?.is === 'map' &&
      (!(after instanceof Table) || sameOrder(before, after));
    if (mergesByKey) yield* differences(before, after, inner, entity, path);
    else yield { path, before, after, order };
  }
}

/** For the entities that a layer lists and that are to stay. */
export function fieldChanges(container: Container): FieldChange[] {
  const { target, wanted } = container;
  return [...wanted.entities].flatMap(([key, entity]) => {
    const current = target.entities.get(key);
    const oldNames = [target.declarations.get(key)?.renamedFrom, wanted.renamedFrom.get(key)];
    if (oldNames[0] === oldNames[1] && isDeepStrictEqual(current, entity)) return [];
    const entry = current && container.entryOf(key);
    const node = entry && container.nodeOf(entry);
    if (!node) return [];
    const [before, after] = [current, entity].map((one, index) => {
      const oldName = oldNames[index];
      const head =
        oldName === undefined ? [] : [['renamedFrom', escaped(oldName, container)] as const];
      return new Map([...head, ...asWritten(one, node, container)]);
    }) as [OutputMap, OutputMap];
    return Array.from(differences(before, after, node, entity, []), (difference) => {
      const id = serialise([entry.kind, entry.name, difference.path, difference.after ?? null]);
      return { ...difference, id, entry, entity };
    });
  });
}
