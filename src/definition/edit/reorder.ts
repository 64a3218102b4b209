/** Finds rows and items that moved or got a new key, so that they keep their comments and their style. */
import type { Node } from '../node.js';
import { open } from './anchors.js';
import { tryApply } from './apply.js';
import { changed, dataOf, holds, Rows, type Keys, type Tree } from './data.js';
import type { Slot } from './source.js';
import type { StagedFile } from './staged-file.js';

/** The positions of the children that the value keeps, in the value's order. */
function keptPositions(node: Node, value: Tree): number[] {
  if (node.is === 'map' && value instanceof Rows) {
    const keys = [...node.entries.keys()];
    return Array.from(value.keys(), (key) => keys.indexOf(key)).filter((index) => index >= 0);
  }
  if (node.is !== 'list' || !Array.isArray(value)) return [];
  const kept: number[] = [];
  for (const item of value) {
    const equal = node.items.flatMap((one, index) => (holds(one, item) ? index : []));
    const free = equal.filter((index) => !kept.includes(index));
    // Of equal items, take one that need not move.
    const index = free.find((one) => one > (kept.at(-1) ?? -1)) ?? free[0];
    if (index !== undefined) kept.push(index);
  }
  return kept;
}

/** Whether anything moved. The children that the value lacks stay in their places. */
export function reorder(file: StagedFile, path: Keys, node: Node, value: Tree): boolean {
  const kept = keptPositions(node, value);
  const sources = new Map(kept.toSorted((a, b) => a - b).map((to, n) => [to, kept[n] as number]));
  const moves = [...sources].filter(([to, from]) => to !== from);
  if (moves.length === 0) return false;
  const { children = [] } = open(file, path);
  if (children.some(({ isMerge }) => isMerge)) return false;

  const moved = <T>(all: T[]) => all.map((_, index) => all[sources.get(index) ?? index] as T);
  const expected = changed(dataOf(file.source.root), path, (old) =>
    Array.isArray(old) ? moved(old) : new Rows(moved([...(old as Map<string, Tree>)])),
  );
  return tryApply(
    file,
    (splicer) =>
      moves.flatMap(([to, from]) => splicer.move(children[from] as Slot, children[to] as Slot)),
    () => expected,
  );
}

/** The first entry whose key alone changed: it has the same value, in the same place. */
export function renamedKey(node: Node, value: Tree): { from: string; to: string } | undefined {
  if (node.is !== 'map' || !(value instanceof Map)) return undefined;
  const oldKeys = [...node.entries.keys()];
  let position = 0;
  for (const [to, inner] of value) {
    const from = oldKeys[position];
    if (node.entries.has(to)) position = oldKeys.indexOf(to) + 1;
    else if (from !== undefined && !value.has(from) && holds(node.entries.get(from), inner))
      return { from, to };
  }
  return undefined;
}
