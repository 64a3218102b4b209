/** The layers of loaded containers, as places to edit. */
import type { Key, Kind } from '../../model/entity.js';
import { KINDS, parseKey } from '../../model/kinds.js';
import type { Target } from '../../model/target.js';
import type { Keys } from '../edit/data.js';
import type { Edits, Place } from '../edit/edits.js';
import type { Layer, Stack } from '../inherit.js';
import { child, itemsOf, textOf, type Node } from '../node.js';
import { withValues } from '../values.js';

export function placeIn(edits: Edits, { source }: Layer, ...path: Keys): Place {
  const place = edits.placeOf(source.at);
  if (!place) throw new Error(`${source.at.file} was not read through this set of edits.`);
  return { file: place.file, path: [...place.path, ...path] };
}

/** The layers with all their variants, chosen or not. */
export function everyLayer(layers: readonly Layer[]): Layer[] {
  const variantsOf = ({ variants }: Layer) =>
    variants.flatMap(({ choices }) => [...choices.values()]);
  return [...new Set(layers.flatMap((layer) => [layer, ...everyLayer(variantsOf(layer))]))];
}

/** One layer's item for an entity. */
export interface Entry {
  key: Key;
  node: Node;
  layer: Layer;
  index: number;
}

/** The items that the layers hold for the entities of a kind, lowest layer first. */
export function entriesIn(target: Target, { layers }: Stack, kind: Kind): Entry[] {
  return layers.flatMap((layer) =>
    itemsOf(child(layer.source, KINDS[kind].list)).map((node, index) => {
      const name = withValues(textOf(child(node, 'name')) ?? '', target.values);
      return { key: `${kind}:${name}` as const, node, layer, index };
    }),
  );
}

export function entriesFor(target: Target, stack: Stack, key: Key): Entry[] {
  return entriesIn(target, stack, parseKey(key).kind).filter((entry) => entry.key === key);
}
