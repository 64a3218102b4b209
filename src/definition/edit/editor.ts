/** Edits one YAML or JSON file by splicing its text. An edit changes the data at its path and nowhere else. */
import { diffArrays } from 'diff';
import type { Location } from '../../model/problem.js';
import { entriesOf, itemsOf, type Node } from '../node.js';
import { childOf, detachInside, open, ownChild, valueAt } from './anchors.js';
import { apply, tryApply } from './apply.js';
import { changed, dataOf, follow, holds, Rows, sameOrder, treeOf, withKeyRenamed } from './data.js';
import type { Data, Keys, Path, Tree } from './data.js';
import { renamedKey, reorder } from './reorder.js';
import { slotsIn, type Slot } from './source.js';
import type { Splicer } from './splices.js';
import type { StagedFile } from './staged-file.js';

/** The key that a new key stands beside. It goes last when that key is missing. */
export type Beside = { before: string } | { after: string };

export interface TextChange {
  path: Keys;
  text: string;
  /** The text replaces the path's last key, and not its value. */
  isKey?: boolean;
}

/** The value inside the parents that `path` names. */
function nested([step, ...rest]: Path, value: Tree): Tree {
  if (step === undefined) return value;
  const inner = nested(rest, value);
  if (typeof step === 'string') return new Map([[step, inner]]);
  if (typeof step === 'number' || !(inner instanceof Map)) return [inner];
  return [new Map<string, Tree>([...Object.entries(step), ...inner])];
}

/** The item that shares the most fields with the value: its comments are likely to be about that. */
function indexOfClosest(items: readonly Node[], value: Tree): number {
  const fields = value instanceof Map ? [...value] : [];
  const scores = items.map((item) =>
    fields.filter(([, one]) => entriesOf(item).some(([, old]) => holds(old, one))),
  );
  const most = Math.max(...scores.map(({ length }) => length));
  return Math.max(
    0,
    scores.findIndex(({ length }) => length === most),
  );
}

export class Editor {
  constructor(private readonly file: StagedFile) {}

  /** The value as it is written: nothing is inherited or filled in. */
  get(path: Path = []): Node | undefined {
    return valueAt(this.file, path);
  }

  /** Creates missing parents. In a map or a list that exists, only what differs is touched. */
  set(path: Path, data: Data, beside?: Beside): void {
    const value = treeOf(data);
    const { found, node } = follow(this.file.source.root, path);
    const missing = path.slice(found.length);
    const [step] = missing;
    if (step === undefined) return this.update(found, node, value);
    const parents = nested(missing, value);
    if (node.is === 'list' && Array.isArray(parents)) this.insert(found, parents[0] ?? null);
    else if (node.is === 'map' && typeof step === 'string')
      this.addKey(found, step, nested(missing.slice(1), value), beside);
    else this.replace(found, parents);
  }

  /** Adds an item to a list, by default at its end. A lone value becomes a list first. */
  insert(path: Path, data: Data, index = Infinity): void {
    const { found, node } = follow(this.file.source.root, path);
    if (found.length < path.length) return this.set(path, [data]);
    const item = treeOf(data);
    const items = itemsOf(node).map(dataOf);
    const position = Math.min(index, items.length);
    items.splice(position, 0, item);
    if (node.is !== 'list') return this.replace(found, items);
    const list = open(this.file, found);
    apply(
      this.file,
      (splicer) => splicer.insert(list, position, undefined, item),
      found,
      () => items,
    );
  }

  /** Adds many items with one parse. Each `index` is the item's place in the result; the lowest comes first. */
  insertItems(path: Keys, additions: readonly { index: number; data: Data }[]): void {
    const left = [...additions];
    const insertNext = () =>
      left.splice(0, 1).forEach(({ data, index }) => this.insert(path, data, index));
    // New items are spaced as the first two are.
    while (left.length > 0 && itemsOf(this.get(path)).length < 2) insertNext();
    if (left.length > 1) {
      const list = open(this.file, path);
      const items = itemsOf(this.get(path)).map(dataOf);
      for (const { index, data } of left) items.splice(index, 0, treeOf(data));
      const expected = changed(dataOf(this.file.source.root), path, () => items);
      const splices = (splicer: Splicer) =>
        left.flatMap(({ index, data }, before) =>
          splicer.insert(list, index - before, undefined, treeOf(data)),
        );
      if (tryApply(this.file, splices, () => expected)) return;
    }
    while (left.length > 0) insertNext();
  }

  /** Removes a key or an item, if it is there. */
  remove(path: Path): void {
    const { found } = follow(this.file.source.root, path);
    const [parent, key] = [found.slice(0, -1), found.at(-1)];
    if (found.length < path.length || key === undefined) return;
    detachInside(this.file, found);
    const slot = ownChild(this.file, parent, key);
    apply(
      this.file,
      (splicer) => splicer.remove(slot),
      parent,
      (old) =>
        Array.isArray(old)
          ? old.filter((_, index) => index !== key)
          : new Map([...(old as Map<string, Tree>)].filter(([name]) => name !== key)),
    );
  }

  /** Renames the key that the path ends with, if it is there. */
  renameKey(path: Path, name: string): void {
    const { found } = follow(this.file.source.root, path);
    const [parent, key] = [found.slice(0, -1), found.at(-1)];
    if (found.length < path.length || typeof key !== 'string' || key === name) return;
    const slot = ownChild(this.file, parent, key);
    apply(
      this.file,
      (splicer) => splicer.rename(slot, name),
      parent,
      (map) => withKeyRenamed(map, key, name),
    );
  }

  /** Changes many texts and keys at once. An anchor is edited in place if all its users change alike. */
  rewrite(changes: readonly TextChange[]): void {
    const { root, top } = this.file.source;
    const written = new Map<Location | undefined, Slot>();
    for (const slot of slotsIn(top)) written.set(slot.node?.at, slot);
    const anchors = new Map(
      [...slotsIn(top)].flatMap((slot) => slot.aliases.map((alias) => [alias, slot])),
    );
    const splices = (splicer: Splicer) =>
      changes.flatMap(({ path, text, isKey }) => {
        const slot = written.get(this.get(path)?.at);
        if (!slot) return [];
        return isKey
          ? splicer.rename(slot, text)
          : splicer.replace(anchors.get(slot) ?? slot, text);
      });
    // Keys go last and from the inside out, as the other paths lead through them.
    const depth = ({ isKey, path }: TextChange) => (isKey ? path.length : Number.MAX_SAFE_INTEGER);
    const ordered = changes.toSorted((a, b) => depth(b) - depth(a));
    let expected = dataOf(root);
    for (const { path, text, isKey } of ordered) {
      expected = isKey
        ? changed(expected, path.slice(0, -1), (map) => withKeyRenamed(map, path.at(-1), text))
        : changed(expected, path, () => text);
    }
    // What `x-` keys hold counts only where it is used.
    const withAnchors = (result: Node) =>
      entriesOf(result)
        .filter(([key]) => key.startsWith('x-'))
        .reduce((tree, [key, node]) => changed(tree, [key], () => dataOf(node)), expected);
    if (tryApply(this.file, splices, withAnchors)) return;
    for (const { path, text, isKey } of ordered) {
      if (isKey) this.renameKey(path, text);
      else this.set(path, text);
    }
  }

  /** Removes many items of a list, with a parse for each round and not for each item. */
  removeItems(path: Keys, indexes: readonly number[]): void {
    let left = indexes.toSorted((a, b) => a - b);
    while (left.length > 0) {
      // Neighbours share the blank line or the comma between them.
      const round = new Set<number>();
      for (const index of left) if (!round.has(index - 1)) round.add(index);
      for (const index of round) detachInside(this.file, [...path, index]);
      const { children = [] } = open(this.file, path);
      apply(
        this.file,
        (splicer) =>
          children.flatMap((slot, index) => (round.has(index) ? splicer.remove(slot) : [])),
        path,
        (list) => (list as Tree[]).filter((_, index) => !round.has(index)),
      );
      const removedBefore = (index: number) => [...round].filter((one) => one < index).length;
      left = left.filter((index) => !round.has(index)).map((index) => index - removedBefore(index));
    }
  }

  private update(path: Keys, node: Node, value: Tree): void {
    if (holds(node, value)) return;
    const renamed = renamedKey(node, value);
    if (renamed) this.renameKey([...path, renamed.from], renamed.to);
    if (renamed || reorder(this.file, path, node, value))
      return this.update(path, this.get(path) as Node, value);
    if (node.is === 'list' && Array.isArray(value) && node.items.length > 0 && value.length > 0)
      return this.updateList(path, node.items, value);
    const isPatch =
      node.is === 'map' &&
      value instanceof Map &&
      [...value.keys()].some((key) => node.entries.has(key)) &&
      (!(value instanceof Rows) || sameOrder(node.entries, value));
    if (!isPatch) return this.replace(path, value);
    let beside: Beside = { before: [...node.entries.keys()][0] ?? '' };
    for (const [key, inner] of value) {
      this.set([...path, key], inner, beside);
      beside = { after: key };
    }
    for (const key of node.entries.keys()) if (!value.has(key)) this.remove([...path, key]);
  }

  private updateList(path: Keys, items: readonly Node[], values: Tree[]): void {
    const comparator = (node: Node | Tree, value: Node | Tree) =>
      holds(node as Node, value as Tree);
    // `stale` items from `index` on are to go, unless a new item can be made from them.
    let [index, stale] = [0, 0];
    const dropStale = () => {
      for (; stale > 0; stale--) this.remove([...path, index]);
    };
    for (const part of diffArrays<Node | Tree>([...items], values, { comparator })) {
      if (part.removed) stale += part.count;
      else if (part.added) {
        for (const value of part.value as Tree[]) {
          const candidates = itemsOf(this.get(path)).slice(index, index + stale);
          const skipped = indexOfClosest(candidates, value);
          for (let n = 0; n < skipped; n++, stale--) this.remove([...path, index]);
          if (stale > 0) this.set([...path, index], value);
          else this.insert(path, value, index);
          [index, stale] = [index + 1, Math.max(0, stale - 1)];
        }
      } else {
        dropStale();
        index += part.count;
      }
    }
    dropStale();
  }

  private replace(path: Keys, value: Tree): void {
    const [parent, key] = [path.slice(0, -1), path.at(-1)];
    detachInside(this.file, path);
    const slot =
      key === undefined ? this.file.source.top : childOf(open(this.file, parent, key), key);
    if (slot)
      apply(
        this.file,
        (splicer) => splicer.replace(slot, value),
        path,
        () => value,
      );
    else this.addKey(parent, String(key), value);
  }

  private addKey(path: Keys, key: string, value: Tree, beside?: Beside): void {
    const map = open(this.file, path, key);
    const children = map.children ?? [];
    const neighbour = beside && childOf(map, 'after' in beside ? beside.after : beside.before);
    const index = neighbour
      ? children.indexOf(neighbour) + Number('after' in beside)
      : children.length;
    apply(
      this.file,
      (splicer) => splicer.insert(map, index, key, value),
      [...path, key],
      () => value,
    );
  }
}
