/** Changes a `${value}` in place of its uses, where all of them changed alike. */
import { isDeepStrictEqual } from 'node:util';
import { gapsBetween } from '../../model/gaps.js';
import { compileTarget } from '../compile/target.js';
import { CodeFile, serialise, type Output } from '../import/output.js';
import { decompileText } from '../import/parameters.js';
import type { Layer } from '../inherit.js';
import { mergeLayers } from '../merge.js';
import { child, isScalarNode, mapping, textOf, type Node, type Scalar } from '../node.js';
import { Values } from '../values.js';
import { fieldChanges } from './changes.js';
import { Container } from './container.js';
import { partsOf, valueNameOf, valuesIn, withPlaceholders } from './placeholders.js';
import type { Round } from './round.js';

/** Name → the text to write for it. */
type NewValues = Map<string, string>;

/** The written texts in an output, by their place. */
function* textsIn(output: Output | undefined, place = ''): Generator<[string, string]> {
  if (output instanceof CodeFile) yield [place, output.substitute ? output.text : ''];
  else if (output instanceof Map || Array.isArray(output))
    for (const [key, inner] of output.entries()) yield* textsIn(inner, `${place}/${key}`);
  else if (output !== undefined && output !== null) yield [place, String(output)];
}

/** The values that `before` uses more often than `after`. */
function lostValues(before: string, after: string): string[] {
  const left = valuesIn(after);
  const lost: string[] = [];
  for (const name of valuesIn(before)) {
    if (left.includes(name)) left.splice(left.indexOf(name), 1);
    else lost.push(name);
  }
  return lost;
}

function valueNode({ stack }: Container, name: string): Node | undefined {
  return (
    child(child(stack.merged, 'overrides'), name) ?? child(child(stack.merged, 'values'), name)
  );
}

/** Values with which `before` reads as `after`. Those that other values are made of come first. */
function* guesses(before: string, after: string, container: Container): Generator<NewValues> {
  const lost = lostValues(before, after);
  if (lost.length === 0) return;
  const names: string[] = [];
  const fixed = [''];
  for (const part of partsOf(before)) {
    const name = valueNameOf(part);
    if (name !== undefined && lost.includes(name)) {
      names.push(name);
      fixed.push('');
    } else fixed.push(`${fixed.pop()}${container.fill(part)}`);
  }
  const gaps = gapsBetween(fixed, container.fill(after));
  if (!gaps) {
    // Something else in a script may have changed too.
    const [old, next] = [before.split(/\r?\n/), after.split(/\r?\n/)];
    for (const line of old.length > 1 ? old.filter((one) => valuesIn(one).length > 0) : [])
      for (const other of next.filter((one) => !old.includes(one)))
        yield* guesses(line, other, container);
    return;
  }
  const values: NewValues = new Map();
  for (const [index, name] of names.entries()) {
    const node = valueNode(container, name);
    const written = node && isScalarNode(node) && !node.literal ? node.text : '';
    if (gaps[index] === container.target.values.get(name)) continue;
    values.set(name, withPlaceholders(gaps[index] ?? '', written, container));
    yield* guesses(written, values.get(name) ?? '', container);
  }
  if (values.size > 0) yield values;
}

function outputFor(text: string, old: Node | undefined): string | number | boolean {
  if (old?.is === 'boolean' && /^(true|false)$/.test(text)) return text === 'true';
  return old?.is === 'number' ? decompileText(text, String) : text;
}

function recompiled(container: Container, values: NewValues): Container {
  const { target, stack, wanted } = container;
  const { at } = stack.merged;
  const nodes = Array.from(values, ([name, text]): [string, Scalar] => {
    const isFlag = typeof outputFor(text, valueNode(container, name)) === 'boolean';
    return [name, { is: isFlag ? 'boolean' : 'string', text, at }];
  });
  const merged = mergeLayers(stack.merged, mapping([['overrides', mapping(nodes, at)]], at));
  const compiled = compileTarget(target, merged, new Values(merged, []), []);
  return new Container(compiled, { ...stack, merged }, wanted);
}

/** Whether nothing that uses the changed values is to keep, or get, another text. */
function suitsEveryUse(old: Container, next: Container): boolean {
  const otherUses = ({ target }: Container) => [
    [...target.entities.values()]
      .filter(({ kind }) => kind !== 'folder' && kind !== 'builtInVariable')
      .map(({ name }) => name),
    [target.environments, target.ignore, target.remove],
  ];
  const isChanged = (name: string) => old.target.values.get(name) !== next.target.values.get(name);
  const joined = (output: Output | undefined) =>
    Array.from(textsIn(output), ([, text]) => text).join('\n');
  const { source } = old.ownLayer;
  const identity = ['id', 'container', 'name'].map((key) => textOf(child(source, key))).join();
  return (
    !valuesIn(identity).some(isChanged) &&
    !old.layers.some(({ variants }) => variants.some(({ name }) => isChanged(name))) &&
    isDeepStrictEqual(otherUses(old), otherUses(next)) &&
    fieldChanges(next).every(({ path, before, after }) => {
      const lost =
        after === undefined ? valuesIn(path.join()) : lostValues(joined(before), joined(after));
      return !lost.some(isChanged);
    })
  );
}

function newValuesOf(given: Container): NewValues {
  const accepted: NewValues = new Map();
  const tried = new Set<string>();
  let container = given;
  for (const { before, after } of fieldChanges(given)) {
    const texts = new Map(textsIn(after));
    for (const [place, text] of textsIn(before)) {
      for (const guess of texts.has(place) ? guesses(text, texts.get(place) ?? '', given) : []) {
        if ([...guess.keys()].some((name) => accepted.has(name))) break;
        if (tried.has(serialise(guess))) continue;
        tried.add(serialise(guess));
        const next = recompiled(container, guess);
        if (!suitsEveryUse(container, next)) continue;
        container = next;
        for (const [name, value] of guess) accepted.set(name, value);
        break;
      }
    }
  }
  return accepted;
}

export function changeValues(round: Round): void {
  const all = new Map(round.containers.map((one) => [one, newValuesOf(one)]));
  for (const [container, values] of all) {
    for (const [name, text] of values) {
      const sets = (key: string) => (layer: Layer) => child(child(layer.content, key), name);
      const overriding = container.layers.findLast(sets('overrides'));
      const home = overriding ?? container.layers.findLast(sets('values'));
      const chosen = round.layerFor(container, {
        home,
        agrees: (other) => all.get(other)?.get(name) === text,
        isHiddenFrom: (other, one) => other.above(one).some(sets('overrides')),
      });
      // One container does not change the default of a base, even if it is the only user.
      const layer = round.usersOf(chosen).length > 1 || overriding ? chosen : container.ownLayer;
      const { editor, path } = round.open(layer, `value "${name}"`);
      const key = layer === home && !overriding ? 'values' : 'overrides';
      const value = outputFor(text, valueNode(container, name));
      round.once(layer, `value ${name}`, () => editor.set([...path, key, name], value));
    }
  }
}
