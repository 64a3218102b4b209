/** One pass of edits, all decided from the same compiled files. It chooses the layer for each. */
import { dirname, sep } from 'node:path';
import { typeName } from '../../model/catalogue.js';
import { KINDS, label } from '../../model/kinds.js';
import { getOrAdd } from '../../model/objects.js';
import type { Keys } from '../edit/data.js';
import type { Edits } from '../edit/edits.js';
import type { Editor } from '../edit/editor.js';
import type { Layer } from '../inherit.js';
import { child, itemsOf, textOf } from '../node.js';
import { isShipped, realPath, repositoryOf } from '../read/paths.js';
import { placeIn } from '../refactor/entries.js';
import { identityField, identityOf } from '../schema.js';
import type { Container, Entry } from './container.js';

/** An edit that several containers may want. */
export interface Proposal {
  /** The layer that has the value today. Absent for something new. */
  home?: Layer;
  /** Whether the container wants the same edit. */
  agrees: (other: Container) => boolean;
  /** Whether the edit, made in this layer, would not reach the container. */
  isHiddenFrom?: (other: Container, layer: Layer) => boolean;
}

/** File → what was edited in it, in words. */
export type Subjects = Map<string, Set<string>>;

export class Round {
  private readonly done = new Map<unknown, Set<string>>();

  constructor(
    readonly edits: Edits,
    readonly containers: readonly Container[],
    private readonly subjects: Subjects,
  ) {}

  get hasEdits(): boolean {
    return this.done.size > 0;
  }

  /** Containers that agree ask for the same edit in the same place. It is made once. */
  once(place: unknown, id: string, edit: () => void): void {
    const ids = getOrAdd(this.done, place, () => new Set());
    if (!ids.has(id)) edit();
    ids.add(id);
  }

  /** A file of gtmctl, of an installed package or of another repository is never edited. */
  isEditable(file: string, { target }: Container): boolean {
    const repository = (one: string) => repositoryOf(dirname(realPath(one)));
    const isInstalled = (one: string) => one.split(sep).includes('node_modules');
    return (
      !isShipped(file) &&
      repository(file) === repository(target.file) &&
      isInstalled(file) === isInstalled(target.file)
    );
  }

  usersOf(layer: Layer): Container[] {
    return this.containers.filter(({ layers }) => layers.includes(layer));
  }

  /**
   * The container's own layer, unless a lower one reaches only containers that agree. One container's
   * edit goes into a lower layer only if that has the value, and no other container uses it.
   */
  layerFor(container: Container, { home, agrees, isHiddenFrom }: Proposal): Layer {
    const { layers, ownLayer } = container;
    if (home && container.above(ownLayer).includes(home)) return home;
    const candidates = layers.slice(home ? layers.indexOf(home) : 0, layers.indexOf(ownLayer));
    const fitting = candidates.filter((layer) => {
      if (layer !== home && container.isVariant(layer)) return false;
      const users = this.usersOf(layer);
      const reached = users.filter((user) => !isHiddenFrom?.(user, layer));
      const isEnough = reached.length > 1 || (users.length === 1 && layer === home);
      return isEnough && reached.every(agrees) && this.isEditable(layer.source.at.file, container);
    });
    // Something new goes into the narrowest of the layers that serve the most containers.
    const most = Math.max(...fitting.map((layer) => this.usersOf(layer).length));
    const chosen = home ? fitting[0] : fitting.findLast((one) => this.usersOf(one).length === most);
    return chosen ?? ownLayer;
  }

  open(layer: Layer, subject: string): { file: string; editor: Editor; path: Keys } {
    const { file, path } = placeIn(this.edits, layer);
    getOrAdd(this.subjects, file, () => new Set()).add(subject);
    return { file, editor: this.edits.edit(file), path };
  }

  /** Where the layer lists the entity, or would. `identity` is the key and value that name it. */
  openEntry(layer: Layer, { kind, name }: Entry) {
    const { file, editor, path } = this.open(layer, label({ kind, name }));
    const [field, list] = [identityField(kind), [...path, KINDS[kind].list]];
    const written = itemsOf(child(layer.source, KINDS[kind].list))
      .map((item) => textOf(child(item, field)) ?? '')
      .find((text) => identityOf(kind, text) === name);
    const text =
      written ?? (kind === 'gtagConfig' ? (typeName({ kind, type: name }) ?? name) : name);
    return {
      file,
      editor,
      list,
      path: [...list, { [field]: text }],
      identity: [field, text] as const,
    };
  }

  /** With the list, if this is the last of it. */
  removeEntry(layer: Layer, entry: Entry): void {
    this.removeEntries(layer, [entry]);
  }

  /** Those of one list go together, which saves a parse of the file for each. */
  removeEntries(layer: Layer, entries: readonly Entry[]): void {
    for (const kind of new Set(entries.map((entry) => entry.kind))) {
      const opened: ReturnType<Round['openEntry']>[] = [];
      for (const entry of entries.filter((one) => one.kind === kind))
        this.once(layer, `remove ${kind}:${entry.name}`, () =>
          opened.push(this.openEntry(layer, entry)),
        );
      if (!opened[0]) continue;
      const { editor, list } = opened[0];
      const items = itemsOf(editor.get(list));
      const going = new Set(opened.map(({ path }) => editor.get(path)));
      const indexes = items.flatMap((item, index) => (going.has(item) ? index : []));
      if (indexes.length === items.length) editor.remove(list);
      else editor.removeItems(list, indexes);
    }
  }
}
