/** A parsed YAML or JSON file in which every value knows its file and line. Never mutated. */
import type { ScalarType } from '../model/entity.js';
import type { Location } from '../model/problem.js';

export interface Scalar {
  is: 'string' | 'number' | 'boolean' | 'null';
  /** As typed, so that `007` and `1.10` keep their digits. */
  text: string;
  at: Location;
  /** Where the text's first line is, when its lines are those of a file. */
  starts?: Location;
  /** The parameter type, where the definition states one. */
  type?: ScalarType;
  weak?: true;
  /** Deployed as written: a conversion id keeps its `AW-`, and a file's `${…}` is meant as text. */
  exact?: true;
  /** Read from a file, so `${…}` in it is left as it is. */
  literal?: true;
  /** A YAML comment right after it that may have been meant as part of the value: `#fff`. */
  comment?: string;
  /** The null of a key that has no colon, as in `{ a:1 }` and `{ a: 4,95 }`. */
  noColon?: true;
}

export interface List {
  is: 'list';
  items: readonly Node[];
  at: Location;
}

export interface Mapping {
  is: 'map';
  entries: ReadonlyMap<string, Node>;
  at: Location;
}

export type Node = Scalar | List | Mapping;

export const mapping = (entries: Iterable<readonly [string, Node]>, at: Location): Mapping => ({
  is: 'map',
  entries: new Map(entries),
  at,
});

export function isScalarNode(node: Node): node is Scalar {
  return node.is !== 'list' && node.is !== 'map';
}

/** A map's value. `null` counts as absent. */
export function child(node: Node | undefined, key: string): Node | undefined {
  const value = node?.is === 'map' ? node.entries.get(key) : undefined;
  return value?.is === 'null' ? undefined : value;
}

/** A map's entries, without those set to `null`. */
export function entriesOf(node: Node | undefined): [string, Node][] {
  return node?.is === 'map' ? [...node.entries].filter(([, value]) => value.is !== 'null') : [];
}

/** A map with each value changed, and without those that become undefined. */
export function mapEntries(
  node: Mapping,
  change: (value: Node, key: string) => Node | undefined,
): Mapping {
  const entries = new Map<string, Node>();
  for (const [key, value] of node.entries) {
    const changed = change(value, key);
    if (changed) entries.set(key, changed);
  }
  return { is: 'map', entries, at: node.at };
}

/** A list's items. A lone value counts as a list of one. */
export function itemsOf(node: Node | undefined): readonly Node[] {
  if (!node || node.is === 'null') return [];
  return node.is === 'list' ? node.items : [node];
}

export function textOf(node: Node | undefined): string | undefined {
  return node && isScalarNode(node) && node.is !== 'null' ? node.text : undefined;
}

export function textsOf(node: Node | undefined): string[] {
  return itemsOf(node).flatMap((item) => textOf(item) ?? []);
}

export function isTrue(node: Node | undefined): boolean {
  return textOf(node)?.toLowerCase() === 'true';
}

/** As ordinary JavaScript data. */
export function plain(node: Node): unknown {
  switch (node.is) {
    case 'map':
      return Object.fromEntries(Array.from(node.entries, ([key, value]) => [key, plain(value)]));
    case 'list':
      return node.items.map(plain);
    case 'number':
      // YAML's `.inf` and `.nan` have no JSON form.
      return Number.isFinite(Number(node.text)) ? Number(node.text) : node.text;
    case 'boolean':
      return isTrue(node);
    case 'null':
      return null;
    case 'string':
      return node.text;
  }
}

/** The deepest node on a path. A position in a map counts its entries, as in a table. */
export function nodeAt(root: Node, path: readonly PropertyKey[]): Node {
  let node = root;
  for (const step of path) {
    let next: Node | undefined;
    if (node.is === 'list' && typeof step === 'number') next = node.items[step];
    if (node.is === 'map') {
      next = typeof step === 'number' ? entriesOf(node)[step]?.[1] : node.entries.get(String(step));
    }
    if (!next) break;
    node = next;
  }
  return node;
}
