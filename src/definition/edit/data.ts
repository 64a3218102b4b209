/** The values that edits write, and the paths that say where. */
import { child, textOf, type Node } from '../node.js';

/** A number or a boolean as it was typed, so that `007` and `1.10` keep their digits. */
export class Verbatim {
  constructor(readonly text: string) {}
}

export type Data =
  | string
  | number
  | boolean
  | null
  | Verbatim
  | Data[]
  | Map<string, Data>
  | { [key: string]: Data | undefined };

/** A table in map form. Its order matters, and it is printed a row to a line. */
export class Rows extends Map<string, Tree> {}

/** A key, a position in a list, or the list item that has these fields: `{ name: 'GA4' }`. */
export type Step = string | number | Readonly<Record<string, string>>;
export type Path = readonly Step[];
/** A path with every item found. */
export type Keys = readonly (string | number)[];

export type Tree = string | number | boolean | null | Verbatim | Tree[] | Map<string, Tree>;

/** A copy in which every object is a Map. */
export function treeOf(data: Data): Tree {
  if (typeof data !== 'object' || data === null || data instanceof Verbatim) return data;
  if (Array.isArray(data)) return data.map(treeOf);
  const entries = (data instanceof Map ? [...data] : Object.entries(data)).flatMap(
    ([key, value]) => (value === undefined ? [] : [[key, treeOf(value)] as const]),
  );
  return data instanceof Rows ? new Rows(entries) : new Map(entries);
}

export function dataOf(node: Node): Tree {
  if (node.is === 'map')
    return new Map(Array.from(node.entries, ([key, one]) => [key, dataOf(one)]));
  if (node.is === 'list') return node.items.map(dataOf);
  if (node.is === 'null') return null;
  return node.is === 'string' ? node.text : new Verbatim(node.text);
}

/** Whether the node reads as the data. The order of keys counts only in `Rows`. */
export function holds(node: Node | undefined, data: Tree): boolean {
  if (data instanceof Map) {
    if (node?.is !== 'map' || node.entries.size !== data.size) return false;
    if (data instanceof Rows && !sameOrder(node.entries, data)) return false;
    return [...data].every(([key, value]) => holds(node.entries.get(key), value));
  }
  if (Array.isArray(data)) {
    if (node?.is !== 'list' || node.items.length !== data.length) return false;
    return data.every((item, index) => holds(node.items[index], item));
  }
  if (data === null) return node?.is === 'null';
  if (typeof data === 'string') return node?.is === 'string' && node.text === data;
  if (node?.is !== 'number' && node?.is !== 'boolean') return false;
  return node.text === (data instanceof Verbatim ? data.text : String(data));
}

/** Whether the keys that both have come in the same order. */
export function sameOrder(a: ReadonlyMap<string, unknown>, b: ReadonlyMap<string, unknown>) {
  const common = [...a.keys()].filter((key) => b.has(key));
  return [...b.keys()].filter((key) => a.has(key)).every((key, index) => key === common[index]);
}

/** The keys and positions of as much of the path as exists, and the node there. */
export function follow(root: Node, path: Path): { found: (string | number)[]; node: Node } {
  const found: (string | number)[] = [];
  let node = root;
  for (const step of path) {
    const items = node.is === 'list' ? node.items : [];
    const matches = (item: Node) =>
      Object.entries(step).every(([key, text]) => textOf(child(item, key)) === text);
    const key = typeof step === 'object' ? items.findIndex(matches) : step;
    const next = typeof key === 'number' ? items[key] : node.is === 'map' && node.entries.get(key);
    if (!next) break;
    found.push(key);
    node = next;
  }
  return { found, node };
}

export function changed(tree: Tree, [key, ...rest]: Keys, change: (old: Tree) => Tree): Tree {
  if (key === undefined) return change(tree);
  if (Array.isArray(tree))
    return tree.map((item, index) => (index === key ? changed(item, rest, change) : item));
  const map = tree as Map<string, Tree>;
  return new Map(map).set(String(key), changed(map.get(String(key)) ?? null, rest, change));
}

export function withKeyRenamed(map: Tree, key: unknown, name: string): Tree {
  return new Map(
    Array.from(map as Map<string, Tree>, ([old, value]) => [old === key ? name : old, value]),
  );
}
