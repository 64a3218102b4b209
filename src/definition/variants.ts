/**
 * `variants` lets a value choose entities. The chosen variant is a layer just above its file, so
 * later files still win. A variant holds no values, so the choice cannot depend on itself.
 */
import { error, warning, type Problem } from '../model/problem.js';
import { didYouMean } from '../model/text.js';
import type { Layer, Stack } from './inherit.js';
import { toLayer } from './layer.js';
import { mergeLayers } from './merge.js';
import { child, entriesOf, mapping, textOf, type Mapping } from './node.js';
import type { ReadContext } from './normalise.js';
import { isShipped } from './read/paths.js';
import { usesValue, type Values } from './values.js';

export function readLayer(source: Mapping, context: ReadContext): Layer {
  const variants = entriesOf(child(source, 'variants')).map(([name, choices]) => {
    const layers = Array.from(choices.is === 'map' ? choices.entries : [], ([text, node]) => {
      return [text, readLayer(node.is === 'map' ? node : mapping([], node.at), context)] as const;
    });
    return { name, at: choices.at, choices: new Map(layers) };
  });
  return { source, content: toLayer(source, context), variants };
}

/** A project may have had a value of its own by that name before a shipped base took the name. */
const isOwnValue = (name: string, { layers }: Stack) =>
  layers.some(
    ({ content }) =>
      !isShipped(content.at.file) &&
      (child(child(content, 'values'), name) !== undefined || usesValue(content, name)),
  );

/** The stack with the variants that the values choose. */
export function withVariants(stack: Stack, values: Values, problems: Problem[]): Stack {
  const expand = (layer: Layer): Layer[] => [
    layer,
    ...layer.variants.flatMap(({ name, at, choices }) => {
      const reference = `\${${name}}`;
      const text = textOf(values.fill({ is: 'string', text: reference, at })) ?? '';
      let chosen = choices.get(text);
      // A value that is not set has its error already.
      if (!chosen && text !== reference) {
        const texts = [...choices.keys()];
        const hint = didYouMean(text, texts) ?? `Set it to one of: ${texts.join(', ')}.`;
        const [set] = ['overrides', 'values'].flatMap(
          (key) => child(child(stack.merged, key), name) ?? [],
        );
        if (isShipped(at.file) && isOwnValue(name, stack)) {
          // A shipped base lists its default first.
          [chosen] = choices.values();
          const message = `A shipped base reads "${name}" too, and takes "${text}" as its default, ${texts[0]}.`;
          problems.push(warning(message, `${hint} If the value is your own, rename it.`, set?.at));
        } else
          problems.push(error(`The value "${name}" cannot be "${text}".`, hint, set?.at ?? at));
      }
      return chosen && chosen.source.entries.size > 0 ? expand(chosen) : [];
    }),
  ];
  const layers = stack.layers.flatMap(expand);
  if (layers.length === stack.layers.length) return stack;
  return { ...stack, layers, merged: layers.map(({ content }) => content).reduce(mergeLayers) };
}
