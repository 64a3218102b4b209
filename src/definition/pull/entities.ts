/** Adds and removes entities. */
import { isDeepStrictEqual } from 'node:util';
import type { Entity, Key } from '../../model/entity.js';
import { KINDS, parseKey } from '../../model/kinds.js';
import { getOrAdd } from '../../model/objects.js';
import { dataOf, holds, type Keys, type Tree } from '../edit/data.js';
import type { Editor } from '../edit/editor.js';
import { CodeFile, compareNames, serialise, type OutputMap } from '../import/output.js';
import type { Layer } from '../inherit.js';
import { child, entriesOf, isTrue, itemsOf, textOf } from '../node.js';
import { asWritten } from './as-written.js';
import { pathsFor } from './code-files.js';
import { entryIn, type Container, type Entry } from './container.js';
import { stepForm } from './forms.js';
import { render } from './patch.js';
import { escaped } from './placeholders.js';
import type { Round } from './round.js';

/** What a definition says of an entity, and GTM does not hold. */
const ANNOTATIONS = ['ignoreChanges', 'exempt'];

const isRemovedIn = (layer: Layer, entry: Entry) => isTrue(child(entryIn(layer, entry), 'remove'));
const removedAbove = (entry: Entry) => (other: Container, layer: Layer) =>
  other.above(layer).some((one) => isRemovedIn(one, entry));

/** For each container, the edits that it wants, by an id that is equal where they agree. */
function gather<T>(round: Round, editsOf: (container: Container) => [id: string, edit: T][]) {
  const all = new Map(round.containers.map((one) => [one, new Map(editsOf(one))]));
  return [...all].flatMap(([container, edits]) =>
    Array.from(edits, ([id, edit]) => {
      const agrees = (other: Container) => all.get(other)?.has(id) ?? false;
      return { ...edit, container, id, agrees };
    }),
  );
}

export function removeEntities(round: Round, isToGo: (container: Container, key: Key) => boolean) {
  const removals = gather(round, (container) =>
    [...container.target.entities.keys()].flatMap((key) => {
      const entry = isToGo(container, key) ? container.entryOf(key) : undefined;
      const isLive = container.wanted.remove.includes(key);
      return entry ? [[JSON.stringify([entry, isLive]), { entry, isLive }] as const] : [];
    }),
  );
  const going = new Map<Layer, Entry[]>();
  const remove = (layer: Layer, entry: Entry) => getOrAdd(going, layer, () => []).push(entry);
  for (const { container, id, agrees, entry, isLive } of removals) {
    const layers = container.layersOf(entry);
    const home = layers[0];
    const layer = round.layerFor(container, { home, agrees, isHiddenFrom: removedAbove(entry) });
    for (const one of layers.filter((other) => container.above(layer).includes(other)))
      remove(one, entry);
    if (layer === home && !isLive) remove(layer, entry);
    else {
      const { editor, path, identity } = round.openEntry(layer, entry);
      round.once(layer, id, () =>
        editor.set(path, new Map<string, Tree>([identity, ['remove', true]])),
      );
    }
  }
  for (const [layer, entries] of going) round.removeEntries(layer, entries);
}

function additionOf(entity: Entity, key: Key, container: Container) {
  const { wanted } = container;
  const oldKey = [...wanted.renames].find(([, to]) => to === key)?.[0];
  const oldEntry = oldKey && container.entryOf(oldKey);
  const old = oldEntry && container.nodeOf(oldEntry);
  const oldName = wanted.renamedFrom.get(key);
  const fields: OutputMap = new Map([
    ...(oldName === undefined ? [] : [['renamedFrom', escaped(oldName, container)] as const]),
    ...asWritten(entity, old, container),
  ]);
  const annotations = entriesOf(old).filter(([field]) => ANNOTATIONS.includes(field));
  return {
    fields,
    annotations: annotations.map(([field, node]) => [field, dataOf(node)] as const),
  };
}

/** A list that is in alphabetical order, as `import` writes it, stays so. */
function positionIn(names: string[], name: string): number {
  const isSorted = names.length > 2 && isDeepStrictEqual(names, names.toSorted(compareNames));
  return isSorted ? names.filter((other) => compareNames(other, name) < 0).length : names.length;
}

interface NewItems {
  editor: Editor;
  list: Keys;
  added: { identity: readonly [field: string, name: string]; data: Tree }[];
}

function insertAll({ editor, list, added }: NewItems): void {
  const field = added[0]?.identity[0] ?? '';
  const rows: { name: string; data?: Tree }[] = itemsOf(editor.get(list)).map((one) => ({
    name: textOf(child(one, field)) ?? '',
  }));
  for (const {
    identity: [, name],
    data,
  } of added)
    rows.splice(
      positionIn(
        rows.map((row) => row.name),
        name,
      ),
      0,
      { name, data },
    );
  editor.insertItems(
    list,
    rows.flatMap(({ data }, index) => (data ? { index, data } : [])),
  );
}

export function addEntities(round: Round, isToAdd: (entity: Entity) => boolean): void {
  const additions = gather(round, (container) => {
    const { target, wanted } = container;
    const isMissing = ([key, entity]: [Key, Entity]) => {
      if (!isToAdd(entity) || !target.entities.has(key)) return isToAdd(entity);
      const saysMore = entity.notes !== undefined || wanted.renamedFrom.has(key);
      return saysMore && !container.entryOf(key);
    };
    const added = [...wanted.entities].filter(isMissing).map(([key, entity]) => ({
      key,
      ...additionOf(entity, key, container),
    }));
    const marked = wanted.remove
      .filter((key) => !container.entryOf(key))
      .map((key) => ({ key, fields: new Map([['remove', true]]), annotations: [] }));
    return [...added, ...marked].map((one) => [serialise([one.key, one.fields]), one]);
  });

  const lists = new Map<string, NewItems>();
  for (const { container, id, agrees, key, fields, annotations } of additions) {
    const { kind, name } = parseKey(key);
    const entry = container.entryOf(key) ?? { kind, name: escaped(name, container) };
    // The entity is back, so the definition must stop removing it.
    const home = container.layers.findLast((layer) => entryIn(layer, entry));
    const layer = round.layerFor(container, { home, agrees });
    if (layer === home) {
      round.removeEntry(layer, entry);
      continue;
    }
    round.once(layer, id, () => {
      const { file, editor, list, identity } = round.openEntry(layer, entry);
      const item = new Map<string, Tree>([identity]);
      for (const [field, output] of fields) {
        const isStep = KINDS[kind].fields[field]?.shape === 'sequence';
        const rendered = render(output, pathsFor(layer, container, round));
        const value = isStep ? stepForm(undefined).write(rendered) : rendered;
        if (!holds(child(container.defaultsOf(kind), field), value)) item.set(field, value);
        if (output instanceof CodeFile && field === 'file' && output.substitute)
          item.set('substitute', true);
      }
      const addition = { identity, data: new Map([...item, ...annotations]) };
      const place = JSON.stringify([file, list]);
      getOrAdd(lists, place, () => ({ editor, list, added: [] })).added.push(addition);
    });
  }
  for (const one of lists.values()) insertAll(one);
}
