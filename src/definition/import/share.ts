/**
 * Splits several containers' layers into a base and one override each. The invariant: merging a
 * container's override onto the base gives back its layer, table rows in their order.
 * A field goes into the base when more than half of those that could have it do.
 */
import { dependencyOrder } from '../../model/graph.js';
import { KINDS } from '../../model/kinds.js';
import { LAYER_KEYS } from './container.js';
import {
  compareNames,
  mostCommon,
  EntityList,
  mapOf,
  serialise,
  isMergeable,
  Table,
  type Output,
  type OutputMap,
} from './output.js';

const isMajority = (count: number, of: number) => count * 2 > of;
const valuesAt = <T>(maps: readonly ReadonlyMap<string, T>[], key: string) =>
  maps.map((map) => map.get(key)).filter((value) => value !== undefined);

/** Every key, in an order that agrees with each map's wherever there is one. */
function keysOf(maps: readonly OutputMap[]): string[] {
  const earlier = new Map<string, string[]>();
  for (const keys of maps.map((map) => [...map.keys()])) {
    keys.forEach((key, index) =>
      earlier.set(key, [...(earlier.get(key) ?? []), ...keys.slice(Math.max(0, index - 1), index)]),
    );
  }
  return dependencyOrder(earlier.keys(), (key) => earlier.get(key) ?? []).order;
}

/** An override changes a row in its place, and adds new rows at the end. */
function keepsOrder(rows: readonly string[], table: OutputMap): boolean {
  const merged = new Set([...rows.filter((row) => table.has(row)), ...table.keys()]);
  return serialise([...merged]) === serialise([...table.keys()]);
}

/** A row that few have is `null` in the base, when only that keeps its place. */
function baseRows(tables: readonly OutputMap[], shared: OutputMap): Table {
  const all = keysOf(tables);
  const upToLastShared = all.slice(0, all.findLastIndex((row) => shared.has(row)) + 1);
  const fits = (rows: string[]) => tables.every((table) => keepsOrder(rows, table));
  const rows = [[...shared.keys()], upToLastShared].find(fits) ?? [...shared.keys()];
  while (!fits(rows)) rows.pop();
  return new Table(rows.map((row) => [row, shared.get(row) ?? null]));
}

function baseFields(maps: readonly OutputMap[]): OutputMap {
  const base: OutputMap = new Map();
  for (const key of keysOf(maps)) {
    const outputs = valuesAt(maps, key);
    const shared = isMajority(outputs.length, maps.length) ? baseOf(outputs) : undefined;
    if (shared !== undefined) base.set(key, shared);
  }
  return base;
}

function baseOf(outputs: readonly Output[]): Output | undefined {
  const { item, count } = mostCommon(outputs);
  if (count === outputs.length) return item;
  if (!outputs.some(isMergeable)) return count > 1 ? item : undefined;
  const tables = outputs.filter((output) => output instanceof Table);
  if (!outputs.every(isMergeable) || (tables.length > 0 && tables.length < outputs.length))
    return undefined;
  const base = tables.length > 0 ? baseRows(tables, baseFields(outputs)) : baseFields(outputs);
  return base.size > 0 ? base : undefined;
}

function overrideFields(base: OutputMap, own: OutputMap): OutputMap {
  const override: OutputMap = own instanceof Table ? new Table() : new Map<string, Output>();
  for (const [key, output] of own) {
    const below = base.get(key);
    if (isMergeable(below) && isMergeable(output)) {
      const inner = overrideFields(below, output);
      if (inner.size > 0) override.set(key, inner);
    } else if (serialise(below) !== serialise(output)) override.set(key, output);
  }
  for (const [key, below] of base) if (below !== null && !own.has(key)) override.set(key, null);
  return override;
}

/** The entities that belong in the base, each with its form in every container that has it. */
export function sharedEntities(
  layers: readonly OutputMap[],
  list: string,
): Map<string, (OutputMap | undefined)[]> {
  const lists = layers.map((layer) => listIn(layer, list));
  const names = [...new Set(lists.flatMap((entities) => [...entities.keys()]))].sort(compareNames);
  const shared = names.filter((name) => {
    const forms = valuesAt(lists, name);
    const types = new Set(
      forms.map((form) => serialise([form.get('type') ?? null, form.get('template') ?? null])),
    );
    // A container that does not list a folder may still use it, so it cannot `remove` it.
    const isEnough =
      list === KINDS.folder.list
        ? forms.length === lists.length
        : isMajority(forms.length, lists.length);
    return isEnough && types.size === 1;
  });
  return new Map(shared.map((name) => [name, lists.map((entities) => entities.get(name))]));
}

function listIn(layer: OutputMap, list: string): EntityList {
  const entities = layer.get(list);
  return entities instanceof EntityList ? entities : new EntityList();
}

function overrideList(base: EntityList, own: EntityList): EntityList {
  const override = new EntityList();
  for (const name of [...new Set([...base.keys(), ...own.keys()])].sort(compareNames)) {
    const [below, entity] = [base.get(name), own.get(name)];
    const fields = entity
      ? overrideFields(below ?? new Map<string, Output>(), entity)
      : mapOf({ remove: true });
    if (fields.size > 0 || !below) override.set(name, fields);
  }
  return override;
}

export function share(layers: readonly OutputMap[]): { base: OutputMap; overrides: OutputMap[] } {
  const isList = (key: string) => layers.some((layer) => layer.get(key) instanceof EntityList);
  const settings = layers.map((layer) => new Map([...layer].filter(([key]) => !isList(key))));
  const base = baseFields(settings);
  const overrides = settings.map((own) => overrideFields(base, own));
  for (const list of LAYER_KEYS.filter(isList)) {
    const shared = new EntityList();
    for (const [name, forms] of sharedEntities(layers, list))
      shared.set(name, baseFields(forms.filter((form) => form !== undefined)));
    if (shared.size > 0) base.set(list, shared);
    layers.forEach((layer, index) => {
      const own = overrideList(shared, listIn(layer, list));
      if (own.size > 0) overrides[index]?.set(list, own);
    });
  }
  const ordered = (layer: OutputMap) =>
    mapOf(Object.fromEntries(LAYER_KEYS.map((key) => [key, layer.get(key)])));
  return { base: ordered(base), overrides: overrides.map(ordered) };
}
