/** Writes the fields that changed. */
import { getOrAdd } from '../../model/objects.js';
import { dataOf, type Tree } from '../edit/data.js';
import type { ItemEdit } from '../edit/items.js';
import { mapOf, Table, type Output } from '../import/output.js';
import type { Layer } from '../inherit.js';
import { child, isTrue } from '../node.js';
import { fieldChanges, type FieldChange } from './changes.js';
import { pathsFor, rewriteCodeFiles } from './code-files.js';
import { columnsOf, entryIn, setsPath, type Container, type Entry } from './container.js';
import { patched } from './patch.js';
import type { Round } from './round.js';

/** The change as the layer has to write it, given what the layer inherits. */
function changeIn(layer: Layer, container: Container, change: FieldChange): FieldChange {
  const { entry, entity, path, before, after } = change;
  const sets = (one: Layer) => setsPath(entryIn(one, entry), path, entity);
  if (after === undefined) {
    // What the layer sets is taken out. If that uncovers an inherited value, the next round drops it.
    const isFlag = before === true && path.length === 1;
    return sets(layer) ? change : { ...change, after: isFlag ? false : null };
  }
  const columns = columnsOf(entity, path);
  const inherits =
    container.layersOf(entry).some((one) => container.above(one).includes(layer) && sets(one)) ||
    setsPath(container.defaultsOf(entry.kind), path, entity);
  if (!columns || !(after instanceof Table) || !inherits) return change;
  // Rows that merge keep the inherited order. A list that starts with `null` does not merge.
  const rows = Array.from(after, ([key, value]): Output =>
    mapOf({ [columns[0]]: key, [columns[1]]: value }),
  );
  return { ...change, before: undefined, after: [null, ...rows] };
}

/** By file, the edits to entities in the layer that defines them. They are made together. */
type Pending = Map<string, ItemEdit[]>;

/** One entity's changes in one layer. They are one edit, so that a row with a new key keeps its comment. */
interface EntityChanges {
  layer: Layer;
  entry: Entry;
  changes: FieldChange[];
}

function write(
  { layer, entry: source, changes }: EntityChanges,
  container: Container,
  round: Round,
  pending: Pending,
): void {
  const entry = round.openEntry(layer, source);
  const pathOf = pathsFor(layer, container, round);
  const isOverride = container.layersOf(source)[0] !== layer;
  const edit: ItemEdit['edit'] = (editor, path) => {
    const node = editor.get(path);
    let result = node ? (dataOf(node) as Map<string, Tree>) : new Map([entry.identity]);
    for (const change of changes) {
      const own = changeIn(layer, container, change);
      // A whole table would make a very long line of the few rows that it replaces.
      const rows = change.path.reduce((parent, key) => child(parent, key), node);
      if (Array.isArray(own.after) && own.after[0] === null && rows?.is === 'map')
        editor.set(path, patched(result, { ...own, after: undefined }, pathOf));
      result = patched(result, own, pathOf);
    }
    if (result.size === 1 && isOverride) round.removeEntry(layer, source);
    else editor.set(path, result);
  };
  if (isOverride || !entry.editor.get(entry.path)) edit(entry.editor, entry.path);
  else getOrAdd(pending, entry.file, () => []).push({ path: entry.path, edit });
}

export function changeFields(round: Round): void {
  const changes = new Map(round.containers.map((one) => [one, fieldChanges(one)]));
  rewriteCodeFiles(round, changes);
  if (round.hasEdits) return;

  const ids = new Map(
    Array.from(changes, ([one, list]) => [one, new Set(list.map(({ id }) => id))]),
  );
  const pending: Pending = new Map();
  for (const [container, list] of changes) {
    const byEntry = new Map<Entry, Map<Layer, EntityChanges>>();
    for (const change of list) {
      const { id, entry, entity, path } = change;
      const layers = container.layersOf(entry);
      const sets = (layer: Layer) => setsPath(entryIn(layer, entry), path, entity);
      // A map that a later layer only adds to is still inherited.
      const replaces = (layer: Layer) =>
        isTrue(child(entryIn(layer, entry), 'remove')) ||
        (sets(layer) && ![change.before, change.after].some((one) => one instanceof Map));
      const layer = round.layerFor(container, {
        home: layers.findLast(sets) ?? layers[0],
        agrees: (other) => ids.get(other)?.has(id) ?? false,
        isHiddenFrom: (other, one) => other !== container && other.above(one).some(replaces),
      });
      round.once(layer, id, () => {
        const byLayer = getOrAdd(byEntry, entry, () => new Map<Layer, EntityChanges>());
        getOrAdd(byLayer, layer, () => ({ layer, entry, changes: [] })).changes.push(change);
      });
    }
    for (const byLayer of byEntry.values())
      for (const group of byLayer.values()) write(group, container, round, pending);
  }
  for (const [file, edits] of pending) round.edits.editItems(file, edits);
}
