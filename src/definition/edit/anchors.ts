/** Writes out what anchors, aliases and `<<` share, so that an edit changes only its own place. */
import { itemsOf, type Node } from '../node.js';
import { apply } from './apply.js';
import { dataOf, follow, type Keys, type Path } from './data.js';
import { slotsIn, type Slot } from './source.js';
import type { StagedFile } from './staged-file.js';

export function valueAt(file: StagedFile, path: Path): Node | undefined {
  const { found, node } = follow(file.source.root, path);
  return found.length === path.length ? node : undefined;
}

function pathOf(slot: Slot): Keys {
  const { parent, key } = slot;
  return parent ? [...pathOf(parent), key?.name ?? parent.children?.indexOf(slot) ?? 0] : [];
}

export function childOf({ children = [] }: Slot, key: string | number): Slot | undefined {
  if (typeof key === 'number') return children[key];
  return children.find((slot) => slot.key?.name === key && !slot.isMerge);
}

/** The slot of a child that no `<<` would bring back once it is gone. */
export function ownChild(file: StagedFile, path: Keys, key: string | number): Slot {
  const parent = open(file, path);
  const merge = parent.children?.find(({ isMerge }) => isMerge);
  if (merge && mergedKeys(file, merge).has(String(key))) writeOutMerge(file, path);
  return childOf(slotAt(file, path), key) as Slot;
}

function mergedKeys(file: StagedFile, merge: Slot): Set<string> {
  const inside = new Set(slotsIn(merge));
  const anchors = [...slotsIn(file.source.top)].filter(({ aliases }) =>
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
export function open(file: StagedFile, path: Keys, key?: string | number): Slot {
  const last = path.at(-1);
  if (last !== undefined) {
    const parent = path.slice(0, -1);
    open(file, parent, last);
    writeOut(file, path);
  }
  detach(file, path, key);
  return slotAt(file, path);
}

function slotAt(file: StagedFile, path: Keys): Slot {
  return writtenAt(file, path) as Slot;
}

export function writtenAt(file: StagedFile, path: Keys): Slot | undefined {
  let slot: Slot | undefined = file.source.top;
  for (const key of path) slot &&= childOf(slot, key);
  return slot;
}

/** Writes a copy of the value that an alias or a `<<` gives. */
function writeOut(file: StagedFile, path: Keys): void {
  const slot = writtenAt(file, path);
  if (slot?.children) return;
  const copy = dataOf(valueAt(file, path) as Node);
  if (slot) return apply(file, (splicer) => splicer.replace(slot, copy));
  const map = slotAt(file, path.slice(0, -1));
  apply(file, (splicer) =>
    splicer.insert(map, map.children?.length ?? 0, String(path.at(-1)), copy),
  );
}

function writeOutMerge(file: StagedFile, path: Keys): void {
  const node = valueAt(file, path);
  for (const key of node?.is === 'map' ? node.entries.keys() : [])
    if (!writtenAt(file, [...path, key])) writeOut(file, [...path, key]);
  const merge = slotAt(file, path).children?.find(({ isMerge }) => isMerge);
  if (merge) apply(file, (splicer) => splicer.remove(merge));
}

/** Gives the users of the anchor at `path` their own copy: of `key` alone, where that is enough. */
function detach(file: StagedFile, path: Keys, key?: string | number): void {
  const users = (writtenAt(file, path)?.aliases ?? []).map((alias) => {
    const merge = [alias, alias.parent].find((slot) => slot?.isMerge);
    return { isMerge: merge !== undefined, path: pathOf(merge?.parent ?? alias) };
  });
  for (const user of users) {
    const own = key === undefined ? undefined : [...user.path, key];
    if (!user.isMerge) writeOut(file, user.path);
    else if (!own || !valueAt(file, own)) writeOutMerge(file, user.path);
    else if (!writtenAt(file, own)) writeOut(file, own);
  }
}

export function detachInside(file: StagedFile, path: Keys): void {
  const slot = writtenAt(file, path);
  const anchors = slot ? [...slotsIn(slot)].filter(({ aliases }) => aliases.length > 0) : [];
  for (const anchor of anchors.map(pathOf)) detach(file, anchor);
}
