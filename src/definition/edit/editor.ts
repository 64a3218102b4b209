/**
 * Edits one YAML or JSON file by splicing its text. An edit changes the data at its path and nowhere
 * else: what an anchor shares with other places is first written out. Each result is parsed again,
 * and refused unless it holds exactly the expected data.
 */
import { diffArrays } from 'diff';
import { problemsIn, UserError } from '../../model/problem.js';
import { itemsOf, type Node } from '../node.js';
import { dataOf, follow, holds, Rows, sameOrder, treeOf } from './data.js';
import type { Data, Path, Tree } from './data.js';
import { parseSource, slotsIn, type Slot, type Source } from './source.js';
import { Splicer, type Splice } from './splices.js';
import type { StagedFile } from './staged-file.js';

export type Keys = readonly (string | number)[];
/** The key that a new key stands beside. It goes last when that key is missing. */
export type Beside = { before: string } | { after: string };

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
    const rename = ([old, value]: [string, Tree]) => [old === key ? name : old, value] as const;
    this.apply(
      (splicer) => splicer.rename(slot, name),
      parent,
      (old) => new Map([...(old as Map<string, Tree>)].map(rename)),
    );
  }

  /** Changes every text and key where it is written, so the users of an anchor change with it. */
  replaceTexts(change: (text: string) => string): void {
    const everywhere = (tree: Tree): Tree => {
      if (typeof tree === 'string') return change(tree);
      if (Array.isArray(tree)) return tree.map(everywhere);
      if (!(tree instanceof Map)) return tree;
      return new Map(Array.from(tree, ([key, value]) => [change(key), everywhere(value)]));
    };
    const { top, text } = this.file.source;
    const splices = (splicer: Splicer) =>
      [...slotsIn(top)].flatMap((slot) => {
        const { key, node } = slot;
        const isText = node?.is === 'string' && text[slot.value] !== '*';
        return [
          ...(key && change(key.name) !== key.name ? splicer.rename(slot, change(key.name)) : []),
          ...(isText && change(node.text) !== node.text
            ? splicer.replace(slot, change(node.text))
            : []),
        ];
      });
    this.apply(splices, [], everywhere);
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
    const { source, text, name } = this.file;
    const expected = changed(dataOf(source.root), path, change);
    for (const oneLine of [false, true]) {
      const edited = spliced(text, splices(new Splicer(source, oneLine)));
      if (edited === text) return;
      const result = parseOrUndefined(edited, name);
      const isRight = result && result.problems.length <= source.problems.length;
      if (isRight && holds(result.root, expected)) return this.file.setText(edited, result);
    }
    throw new UserError(
      'gtmctl cannot edit this value without changing others, so it changed nothing.',
      'Make the change by hand, or write the value in a plainer form.',
      follow(source.root, path).node.at,
    );
  }
}

function spliced(text: string, splices: Splice[]): string {
  const lineBreak = /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';
  let [result, offset] = ['', 0];
  for (const splice of splices.sort((a, b) => a.start - b.start)) {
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
