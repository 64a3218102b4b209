/**
 * The one rule of inheritance: maps merge, entities by name, two-column tables by row key; other
 * lists are replaced. A `null` stays in the tree, so that it also overrules `defaults`.
 */
import { typeCode, typeInfo } from '../model/catalogue.js';
import type { Kind } from '../model/entity.js';
import { own } from '../model/objects.js';
import { child, isTrue, mapEntries, mapping, textOf, type Mapping, type Node } from './node.js';
import { kindOfList } from './schema.js';

/** Pairs of keys for the same setting. A layer that sets one replaces the other. */
export const ALTERNATIVES = [
  ['consent', 'consentSettings'],
  ['event', 'customEventFilter'],
  ['type', 'template'],
] as const;

type Merge = (lower: Node, upper: Node, key: string) => Node;

function mergeWith(lower: Node, upper: Node, mergeEntry: Merge): Node {
  if (lower.is !== 'map' || upper.is !== 'map') return upper;
  const entries = new Map(lower.entries);
  for (const [key, value] of upper.entries) {
    const below = entries.get(key);
    entries.set(key, below ? mergeEntry(below, value, key) : value);
  }
  return { is: 'map', entries, at: upper.at };
}

const mergeMaps = (lower: Node, upper: Node): Node => mergeWith(lower, upper, mergeMaps);

/** A table written as a list of rows, as a map. Unchanged when its rows do not fit one. */
export function byRowKey(table: Node, columns: readonly [string, string] | undefined): Node {
  if (!columns || table.is !== 'list' || table.items.length === 0) return table;
  const rows = new Map<string, Node>();
  for (const row of table.items) {
    if (row.is !== 'map' || row.entries.size !== 2) return table;
    const [key, value] = [textOf(child(row, columns[0])), row.entries.get(columns[1])];
    if (key === undefined || !value || rows.has(key)) return table;
    rows.set(key, value);
  }
  return mapping(rows, table.at);
}

export function mergeEntity(lower: Node, upper: Node, kind?: Kind): Node {
  if (lower.is !== 'map' || isTrue(child(lower, 'remove'))) return upper;
  const replaced = ALTERNATIVES.flatMap(([a, b]): unknown[] =>
    upper.is === 'map' ? [upper.entries.has(a) && b, upper.entries.has(b) && a] : [],
  );
  const kept = mapEntries(lower, (value, key) => (replaced.includes(key) ? undefined : value));
  const type = textOf(child(upper, 'type') ?? child(kept, 'type'));
  const tables = kind && type ? typeInfo({ kind, type: typeCode(kind, type) })?.tables : undefined;
  const mergeParameter: Merge = (below, above, key) =>
    mergeMaps(byRowKey(below, own(tables, key)), byRowKey(above, own(tables, key)));
  return mergeWith(kept, upper, (below, above, field) =>
    field === 'parameter' ? mergeWith(below, above, mergeParameter) : mergeMaps(below, above),
  );
}

export function mergeLayers(lower: Mapping, upper: Mapping): Mapping {
  return mergeWith(lower, upper, (below, above, key) => {
    const kind = kindOfList(key);
    const holdsEntities = kind !== undefined || key === 'environments' || key === 'defaults';
    return holdsEntities
      ? mergeWith(below, above, (a, b) => mergeEntity(a, b, kind))
      : mergeMaps(below, above);
  }) as Mapping;
}
