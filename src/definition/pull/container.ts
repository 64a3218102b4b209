/** A container while its files are rewritten: what they compile to now, and what they should. */
import { typeInfo } from '../../model/catalogue.js';
import { keyOf, type Entities, type Entity, type Key, type Kind } from '../../model/entity.js';
import { KINDS, parseKey } from '../../model/kinds.js';
import { getOrAdd, own } from '../../model/objects.js';
import type { Target } from '../../model/target.js';
import type { Layer, Stack } from '../inherit.js';
import { ALTERNATIVES, byRowKey, mergeEntity } from '../merge.js';
import { child, entriesOf, isTrue, textOf, type Node } from '../node.js';
import { identityOf } from '../schema.js';
import { Values } from '../values.js';

export interface Wanted {
  /** A folder or built-in variable that is not in here may still be inferred from its use. */
  entities: Entities;
  /** From the definition's keys to the new ones. */
  renames: ReadonlyMap<Key, Key>;
  renamedFrom: ReadonlyMap<Key, string>;
  /** To be marked `remove: true`. */
  remove: readonly Key[];
  /** To be added to `ignore`. */
  ignore: readonly Key[];
  /** The environment variables that the entities may name as `${env:NAME}`. */
  secrets: readonly string[];
  /** `GTM-XXXXXXX@47`. */
  syncedWith?: string;
}

/** For a container that is not pulled, and only shares files with one that is. */
export function unchanged({ entities, declarations, remove }: Target): Wanted {
  const declared = [...declarations].filter(([, { inferred }]) => !inferred);
  return {
    entities: new Map(declared.map(([key]) => [key, entities.get(key) as Entity])),
    renames: new Map(),
    renamedFrom: new Map(
      declared.flatMap(([key, { renamedFrom }]) => (renamedFrom ? [[key, renamedFrom]] : [])),
    ),
    remove,
    ignore: [],
    secrets: declared.flatMap(([, { secrets = [] }]) => secrets),
  };
}

/** An entity as layers name it, which is before values are filled in. */
export interface Entry {
  kind: Kind;
  name: string;
}

export const entryIn = ({ content }: Pick<Layer, 'content'>, { kind, name }: Entry) =>
  child(child(content, KINDS[kind].list), name);

export const columnsOf = (entity: Entity, path: readonly string[]) =>
  path.length === 2 && path[0] === 'parameter'
    ? own(typeInfo(entity)?.tables, path[1] as string)
    : undefined;

/** The key that a layer may have in place of this one. */
export const alternativeOf = (key: string): string | undefined =>
  ALTERNATIVES.find((pair) => pair.some((one) => one === key))?.find((one) => one !== key);

/** Whether the entity's node in a layer has a say in the value at `path`. */
export function setsPath(node: Node | undefined, path: readonly string[], entity: Entity): boolean {
  if (node?.is === 'map' && node.entries.has(alternativeOf(path[0] ?? '') ?? '')) return true;
  for (const [depth, step] of path.entries()) {
    node &&= byRowKey(node, columnsOf(entity, path.slice(0, depth)));
    if (node?.is !== 'map') break;
    node = node.entries.get(step);
  }
  return node !== undefined;
}

export class Container {
  readonly layers: readonly Layer[];
  readonly ownLayer: Layer;
  private readonly values: Values;
  private readonly names = new Map<Kind, Map<Key, string>>();

  constructor(
    readonly target: Target,
    readonly stack: Stack,
    readonly wanted: Wanted,
  ) {
    this.layers = stack.layers;
    this.ownLayer = stack.layers.findLast((layer) => !this.isVariant(layer)) as Layer;
    this.values = new Values(stack.merged, []);
  }

  /** The text with its values filled in. */
  fill(text: string): string {
    return textOf(this.values.fill({ is: 'string', text, at: this.stack.merged.at })) ?? '';
  }

  /** Undefined when no layer lists the entity. */
  entryOf(key: Key): Entry | undefined {
    const { kind } = parseKey(key);
    if (kind === 'builtInVariable') return undefined;
    const names = getOrAdd(this.names, kind, () => {
      const listed = entriesOf(child(this.stack.merged, KINDS[kind].list));
      const keyFor = (name: string) => keyOf({ kind, name: identityOf(kind, this.fill(name)) });
      return new Map(listed.map(([name]) => [keyFor(name), name]));
    });
    const name = names.get(key);
    return name === undefined ? undefined : { kind, name };
  }

  /** All layers of the entity merged, on top of the defaults. */
  nodeOf(entry: Entry): Node | undefined {
    const [node, defaults] = [
      entryIn({ content: this.stack.merged }, entry),
      this.defaultsOf(entry.kind),
    ];
    return node && defaults ? mergeEntity(defaults, node, entry.kind) : node;
  }

  defaultsOf(kind: Kind): Node | undefined {
    return child(child(this.stack.merged, 'defaults'), KINDS[kind].list);
  }

  /** The layers that make up the entity, lowest first. What lies below a `remove` does not count. */
  layersOf(entry: Entry): Layer[] {
    const listing = this.layers.filter((layer) => entryIn(layer, entry));
    const removal = listing.findLastIndex((layer) =>
      isTrue(child(entryIn(layer, entry), 'remove')),
    );
    return listing.slice(removal + 1);
  }

  isVariant(layer: Layer): boolean {
    return this.layers.some(({ variants }) =>
      variants.some(({ choices }) =>
        [...choices.values()].some(({ source }) => source === layer.source),
      ),
    );
  }

  above(layer: Layer): readonly Layer[] {
    return this.layers.slice(this.layers.indexOf(layer) + 1);
  }
}
