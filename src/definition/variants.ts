/**
 * `variants` lets a value choose entities. The chosen variant is a layer just above its file, so
 * later files still win. A variant holds no values, so the choice cannot depend on itself.
 */
import { error, type Problem } from '../model/problem.js';
import { didYouMean } from '../model/text.js';
import type { Layer, Stack } from './inherit.js';
import { toLayer } from './layer.js';
import { mergeLayers } from './merge.js';
import { child, entriesOf, mapping, textOf, type Mapping } from './node.js';
import type { ReadContext } from './normalise.js';
import type { Values } from './values.js';

export function readLayer(source: Mapping, context: ReadContext): Layer {
  const variants = entriesOf(child(source, 'variants')).map(([name, choices]) => {
    const layers = Array.from(choices.is === 'map' ? choices.entries : [], ([text, node]) => {
      return [text, readLayer(node.is === 'map' ? node : mapping([], node.at), context)] as const;
    });
    return { name, at: choices.at, choices: new Map(layers) };
  });
  return { source, content: toLayer(source, context), variants };
}

/** The stack with the variants that the values choose. */
export function withVariants(stack: Stack, values: Values, problems: Problem[]): Stack {
  const expand = (layer: Layer): Layer[] => [
    layer,
    ...layer.variants.flatMap(({ name, at, choices }) => {
      const reference = `\${${name}}`;
      const text = textOf(values.fill({ is: 'string', text: reference, at })) ?? '';
      const chosen = choices.get(text);
      // A value that is not set has its error already.
      if (!chosen && text !== reference) {
        const texts = [...choices.keys()];
        const hint = didYouMean(text, texts) ?? `Set it to one of: ${texts.join(', ')}.`;
        const [set] = ['overrides', 'values'].flatMap(
          (key) => child(child(stack.merged, key), name) ?? [],
        );
        problems.push(error(`The value "${name}" cannot be "${text}".`, hint, set?.at ?? at));
      }
      return chosen && chosen.source.entries.size > 0 ? expand(chosen) : [];
    }),
  ];
  const layers = stack.layers.flatMap(expand);
  if (layers.length === stack.layers.length) return stack;
  return { ...stack, layers, merged: layers.map(({ content }) => content).reduce(mergeLayers) };
}
