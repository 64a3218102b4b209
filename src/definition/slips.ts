/** Text that is valid, yet does not mean what its author meant: a lost value, or a placeholder left as it is. */
import { basename } from 'node:path';
import { KINDS } from '../model/kinds.js';
import { own } from '../model/objects.js';
import { error, warning, type Problem } from '../model/problem.js';
import { lineAt } from '../model/text.js';
import type { Layer, Stack } from './inherit.js';
import { ALTERNATIVES } from './merge.js';
import { child, isScalarNode, isTrue, type Mapping, type Node, type Scalar } from './node.js';
import { isShipped } from './read/paths.js';
import { kindOfList } from './schema.js';
import { placeholdersIn } from './values.js';

type Path = readonly (string | number)[];

interface Suspect {
  node: Scalar;
  /** In the layer's content: a list, an entity's name, and its fields. */
  path: Path;
}

const isUnfilledFile = ({ literal, exact, starts, text }: Scalar) =>
  literal && starts && !exact && text.includes('${');

function collect(node: Node, path: (string | number)[], found: Suspect[]): Suspect[] {
  if (isScalarNode(node)) {
    if (node.is === 'null' || node.comment || isUnfilledFile(node))
      found.push({ node, path: [...path] });
    return found;
  }
  for (const [key, inner] of node.is === 'map' ? node.entries : node.items.entries()) {
    path.push(key);
    collect(inner, path, found);
    path.pop();
  }
  return found;
}

/** Many containers share a layer. */
const suspects = new WeakMap<Layer, Suspect[]>();

/** Undefined when nothing is there. A table that changes its form on the way gives that table. */
function valueAt(root: Node, path: Path): Node | undefined {
  let node: Node | undefined = root;
  for (const step of path) {
    if (node?.is === 'map' && typeof step === 'string') node = node.entries.get(step);
    else if (node?.is === 'list' && typeof step === 'number') node = node.items[step];
    else return node?.is === 'null' ? undefined : node;
  }
  return node;
}

function dropsSomething(suspect: Suspect, layer: Layer, { layers, merged }: Stack): boolean {
  if (!layers.includes(layer)) return false;
  const below = layers.slice(0, layers.indexOf(layer));
  // A table that starts with `null` does not merge, so that null drops the inherited rows.
  const startsTable = suspect.path.at(-3) === 'parameter' && suspect.path.at(-1) === 0;
  const path = startsTable ? suspect.path.slice(0, -1) : suspect.path;
  // A list is replaced whole, so nothing is inherited inside one.
  if (path.some((step) => typeof step === 'number')) return false;
  const [list = '', name = '', field = '', ...rest] = path;
  const fields = ALTERNATIVES.find((pair) => pair.some((one) => one === field)) ?? [field];
  const isSet = (root: Node, at: Path) => (valueAt(root, at)?.is ?? 'null') !== 'null';
  if (path.length < 3) return below.some(({ content }) => isSet(content, path));
  return fields.some(
    (one) =>
      isSet(merged, ['defaults', list, one, ...rest]) ||
      below.some(({ content }) => isSet(content, [list, name, one, ...rest])),
  );
}

/** Whether a `#` there is more likely the start of a value than a remark on an empty list. */
function holdsText([list, , field, ...rest]: Path): boolean {
  const kind = kindOfList(String(list));
  const shape = kind && own(KINDS[kind].fields, String(field))?.shape;
  const isText = shape === 'parameter' || shape === 'text' || field === 'event';
  return list === 'overrides' || rest.length > 0 || isText;
}

function nullProblem(suspect: Suspect, layer: Layer, stacks: readonly Stack[]) {
  const { node, path } = suspect;
  const key = path.at(-1);
  const subject = typeof key === 'number' ? 'This item' : `"${key}"`;
  if (node.noColon) {
    const hint = String(key).includes(':')
      ? `Put a space after the colon: ${String(key).replace(':', ': ')}.`
      : 'A comma ends a value inside { }. Put the whole value in quotes, or write `key: value`.';
    return error(`${subject} is read as a key with no value, and would be dropped.`, hint, node.at);
  }
  if (node.comment && holdsText(path)) {
    const hint = `Put it in quotes: '${node.comment}'. To drop the field, write null.`;
    return error(
      `${subject} has no value: YAML reads "${node.comment}" as a comment.`,
      hint,
      node.at,
    );
  }
  // A shipped base may drop what another base sets, whether or not that one is in use.
  if (isShipped(node.at.file) || stacks.some((stack) => dropsSomething(suspect, layer, stack)))
    return undefined;
  const hint = "Give it a value ('' for empty text, 'null' for that word), or remove it.";
  return warning(
    `${subject} is null and drops nothing inherited, so it is left out.`,
    hint,
    node.at,
  );
}

function* placeholderProblems({ text, starts, at }: Scalar, merged: Mapping): Generator<Problem> {
  const file = starts?.file ?? at.file;
  const isDeclared = (name: string) =>
    ['values', 'overrides'].some((key) => valueAt(merged, [key, name]));
  for (const name of new Set(placeholdersIn(text))) {
    const isSecret = /^env:\s*\w+$/.test(name);
    if (!isSecret && !isDeclared(name)) continue;
    const written = `\${${name}}`;
    yield (isSecret ? error : warning)(
      `${written} is not filled in: ${basename(file)} would be deployed with that text in it.`,
      `Add \`substitute: true\` beside its path at ${basename(at.file)}:${at.line}, or \`substitute: false\` if that is meant.`,
      { file, line: lineAt(text, Math.max(0, text.indexOf(written))) },
    );
  }
}

/** `all` are the stacks that may share its layers: a null need not drop something in each. */
export function* slipsIn({ layers, merged }: Stack, all: readonly Stack[]): Generator<Problem> {
  for (const layer of layers) {
    if (!suspects.has(layer)) suspects.set(layer, collect(layer.content, [], []));
    for (const suspect of suspects.get(layer) ?? []) {
      const { node, path } = suspect;
      const final = valueAt(merged, path);
      const isOverruled = !final || (isScalarNode(final) && final !== node);
      if (isOverruled || isTrue(child(valueAt(merged, path.slice(0, 2)), 'remove'))) continue;
      if (node.literal) yield* placeholderProblems(node, merged);
      // A null at the top is an empty setting, and one in `values` is for each container to set.
      else if (node.is === 'null' && (path.length === 1 || path[0] === 'values')) continue;
      else if (node.is === 'null') {
        const problem = nullProblem(suspect, layer, all);
        if (problem) yield problem;
      } else if (holdsText(path) || path[0] === 'values') {
        const message = `The value ends at "${node.text}": YAML reads "${node.comment}" as a comment.`;
        yield warning(
          message,
          'Put the whole value in quotes, or a space after the # of a comment.',
          node.at,
        );
      }
    }
  }
}
