/**
 * Edits one YAML or JSON file by splicing its text. An edit changes the data at its path and nowhere
 * else: what an anchor shares with other places is first written out. Each result is parsed again,
 * and refused unless it holds exactly the expected data.
 */
import { diffArrays } from 'diff';
import { problemsIn, UserError, type Location } from '../../model/problem.js';
import { entriesOf, itemsOf, type Node } from '../node.js';
import { dataOf, follow, holds, Rows, sameOrder, treeOf } from './data.js';
import type { Data, Path, Tree } from './data.js';
import { parseSource, slotsIn, type Slot, type Source } from './source.js';
import { Splicer, type Splice } from './splices.js';
import type { StagedFile } from './staged-file.js';

export type Keys = readonly (string | number)[];
/** The key that a new key stands beside. It goes last when that key is missing. */
export type Beside = { before: string } | { after: string };

export interface TextChange {
  path: Keys;
  text: string;
  /** The text replaces the path's last key, and not its value. */
  isKey?: boolean;
}

function pathOf(slot: Slot): Keys {
  const { parent, key } = slot;
  return parent ? [...pathOf(parent), key?.name ?? parent.children?.indexOf(slot) ?? 0] : [];
}

function childOf({ children = [] }: Slot, key: string | number): Slot | undefined {
  if (typeof key === 'number') return children[key];
  return children.find((slot) => slot.key?.name === key && !slot.isMerge);
}

/** The value inside the parents that `path` names. */
function nested([step, ...rest]: Path, value: Tree): Tree {
  if (step === undefined) return value;
  const inner = nested(rest, value);
  if (typeof step === 'string') return new Map([[step, inner]]);
  if (typeof step === 'number' || !(inner instanceof Map)) return [inner];
  return [new Map<string, Tree>([...Object.entries(step), ...inner])];
}

function changed(tree: Tree, [key, ...rest]: Keys, change: (old: Tree) => Tree): Tree {
  if (key === undefined) return change(tree);
  if (Array.isArray(tree))
    return tree.map((item, index) => (index === key ? changed(item, rest, change) : item));
  const map = tree as Map<string, Tree>;
  return new Map(map).set(String(key), changed(map.get(String(key)) ?? null, rest, change));
}

function withKeyRenamed(map: Tree, key: unknown, name: string): Tree {
  return new Map(
    Array.from(map as Map<string, Tree>, ([old, value]) => [old === key ? name : old, value]),
  );
}

export class Editor {
  constructor(private readonly file: StagedFile) {}

  /** The value as it is written: nothing is inherited or filled in. */
  get(path: Path = []): Node | undefined {
    const { found, node } = follow(this.file.source.root, path);
    return found.length === path.length ? node : undefined;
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
    const list = this.open(found);
    this.apply(
      (splicer) => splicer.insert(list, position, undefined, item),
      found,
      () => items,
    );
  }

  /** Removes a key or an item, if it is there. */
  remove(path: Path): void {
    const { found } = follow(this.file.source.root, path);
    const [parent, key] = [found.slice(0, -1), found.at(-1)];
    if (found.length < path.length || key === undefined) return;
    this.detachInside(found);
    const slot = this.ownChild(parent, key);
    this.apply(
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
    const slot = this.ownChild(parent, key);
    this.apply(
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
    if (this.tryApply(splices, withAnchors)) return;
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
      for (const index of round) this.detachInside([...path, index]);
      const { children = [] } = this.open(path);
      this.apply(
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
    this.detachInside(path);
    const slot = key === undefined ? this.file.source.top : childOf(this.open(parent, key), key);
    if (slot)
      this.apply(
        (splicer) => splicer.replace(slot, value),
        path,
        () => value,
      );
    else this.addKey(parent, String(key), value);
  }

  private addKey(path: Keys, key: string, value: Tree, beside?: Beside): void {
    const map = this.open(path, key);
    const children = map.children ?? [];
    const neighbour = beside && childOf(map, 'after' in beside ? beside.after : beside.before);
    const index = neighbour
      ? children.indexOf(neighbour) + Number('after' in beside)
      : children.length;
    this.apply(
      (splicer) => splicer.insert(map, index, key, value),
      [...path, key],
      () => value,
    );
  }

  /** The slot of a child that no `<<` would bring back once it is gone. */
  private ownChild(path: Keys, key: string | number): Slot {
    const parent = this.open(path);
    const merge = parent.children?.find(({ isMerge }) => isMerge);
    if (merge && this.mergedKeys(merge).has(String(key))) this.writeOutMerge(path);
    return childOf(this.slotAt(path), key) as Slot;
  }

  private mergedKeys(merge: Slot): Set<string> {
    const inside = new Set(slotsIn(merge));
    const anchors = [...slotsIn(this.file.source.top)].filter(({ aliases }) =>
      aliases.some((alias) => inside.has(alias)),
    );
    return new Set([
      ...anchors
        .flatMap(({ node }) => itemsOf(node))
        .flatMap((node) => (node.is === 'map' ? [...node.entries.keys()] : [])),
      ...[...inside].flatMap(({ key }) => key?.name ?? []),
    ]);
  }

  /** The map or list at `path`, made its own: written there, and with no alias that shares `key`. */
  private open(path: Keys, key?: string | number): Slot {
    const last = path.at(-1);
    if (last !== undefined) {
      const parent = path.slice(0, -1);
      this.open(parent, last);
      this.writeOut(path);
    }
    this.detach(path, key);
    return this.slotAt(path);
  }

  private slotAt(path: Keys): Slot {
    return this.writtenAt(path) as Slot;
  }

  private writtenAt(path: Keys): Slot | undefined {
    let slot: Slot | undefined = this.file.source.top;
    for (const key of path) slot &&= childOf(slot, key);
    return slot;
  }

  /** Writes a copy of the value that an alias or a `<<` gives. */
  private writeOut(path: Keys): void {
    const slot = this.writtenAt(path);
    if (slot?.children) return;
    const copy = dataOf(this.get(path) as Node);
    if (slot) return this.apply((splicer) => splicer.replace(slot, copy));
    const map = this.slotAt(path.slice(0, -1));
    this.apply((splicer) =>
      splicer.insert(map, map.children?.length ?? 0, String(path.at(-1)), copy),
    );
  }

  private writeOutMerge(path: Keys): void {
    const node = this.get(path);
    for (const key of node?.is === 'map' ? node.entries.keys() : [])
      if (!this.writtenAt([...path, key])) this.writeOut([...path, key]);
    const merge = this.slotAt(path).children?.find(({ isMerge }) => isMerge);
    if (merge) this.apply((splicer) => splicer.remove(merge));
  }

  /** Gives the users of the anchor at `path` their own copy: of `key` alone, where that is enough. */
  private detach(path: Keys, key?: string | number): void {
    const users = (this.writtenAt(path)?.aliases ?? []).map((alias) => {
      const merge = [alias, alias.parent].find((slot) => slot?.isMerge);
      return { isMerge: merge !== undefined, path: pathOf(merge?.parent ?? alias) };
    });
    for (const user of users) {
      const own = key === undefined ? undefined : [...user.path, key];
      if (!user.isMerge) this.writeOut(user.path);
      else if (!own || !this.get(own)) this.writeOutMerge(user.path);
      else if (!this.writtenAt(own)) this.writeOut(own);
    }
  }

  private detachInside(path: Keys): void {
    const slot = this.writtenAt(path);
    const anchors = slot ? [...slotsIn(slot)].filter(({ aliases }) => aliases.length > 0) : [];
    for (const anchor of anchors.map(pathOf)) this.detach(anchor);
  }

  /** `change` says what the splices must do to the data at `path`. Default: nothing. */
  private apply(
    splices: (splicer: Splicer) => Splice[],
    path: Keys = [],
    change = (old: Tree) => old,
  ): void {
    const { root } = this.file.source;
    if (this.tryApply(splices, () => changed(dataOf(root), path, change))) return;
    throw new UserError(
      'gtmctl cannot edit this value without changing others, so it changed nothing.',
      'Make the change by hand, or write the value in a plainer form.',
      follow(root, path).node.at,
    );
  }

  private tryApply(splices: (splicer: Splicer) => Splice[], expected: (result: Node) => Tree) {
    const { source, text, name } = this.file;
    for (const oneLine of [false, true]) {
      const edited = spliced(text, splices(new Splicer(source, oneLine)));
      const result = parseOrUndefined(edited, name);
      if (!result || result.problems.length > source.problems.length) continue;
      if (!holds(result.root, expected(result.root))) continue;
      this.file.setText(edited, result);
      return true;
    }
    return false;
  }
}

function spliced(text: string, splices: Splice[]): string {
  const lineBreak = /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';
  let [result, offset] = ['', 0];
  for (const splice of splices.sort((a, b) => a.start - b.start)) {
    // Each user of an anchor asks for the same splice.
    if (splice.start < offset) continue;
    result += text.slice(offset, splice.start) + splice.text.replaceAll('\n', lineBreak);
    offset = splice.end;
  }
  return result + text.slice(offset);
}

function parseOrUndefined(text: string, file: string): Source | undefined {
  try {
    return parseSource(text, file);
  } catch (cause) {
    problemsIn(cause);
    return undefined;
  }
}
