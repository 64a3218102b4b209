/** Prints new values. Text that is already in a file is never printed again. */
import { Document, Pair, Scalar, YAMLMap, YAMLSeq, type ScalarTag } from 'yaml';
import { printable } from '../../model/text.js';
import { Rows, Verbatim, type Tree } from './data.js';

export const WIDTH = 100;
const ROW_WIDTH = 130;

type Leaf = Exclude<Tree, Tree[] | Map<string, Tree>>;
export const isLeaf = (tree: Tree): tree is Leaf => !Array.isArray(tree) && !(tree instanceof Map);

/** Its length on one line. Infinite for what reads better on several. */
function inlineLength(tree: Tree, depth = 0): number {
  if (isLeaf(tree)) {
    const text = tree instanceof Verbatim ? tree.text : String(tree);
    return text.includes('\n') ? Infinity : text.length + (/[,[\]{}:#]/.test(text) ? 2 : 0);
  }
  const entries = Array.isArray(tree) ? tree.map((item) => ['', item] as const) : [...tree];
  if (depth > 0 && tree instanceof Map && tree.has('$file')) return Infinity;
  const isTable =
    tree instanceof Rows || (Array.isArray(tree) && tree.some((item) => item instanceof Map));
  if (
    entries.length > 0 &&
    (depth > 1 || (isTable && (depth > 0 || Array.isArray(tree) || tree.size > 1)))
  )
    return Infinity;
  return entries.reduce(
    (sum, [key, item]) => sum + (key ? inlineLength(key) + 4 : 2) + inlineLength(item, depth + 1),
    2,
  );
}

export function scalarNode(value: Leaf, oneLine = false): Scalar {
  const node = new Scalar(value);
  if (typeof value !== 'string') return node;
  // A block cannot hold control characters, and editors trim its trailing spaces.
  const needsEscapes =
    value === '<<' ||
    /[ \t]$|^[ \t]*\t/m.test(value) ||
    printable(value) !== value.replaceAll('\n', '\\n');
  if (needsEscapes || (value.includes('\n') && (oneLine || /^\s|\n\n$/.test(value))))
    node.type = 'QUOTE_DOUBLE';
  else if (value.includes('\n')) node.type = 'BLOCK_LITERAL';
  return node;
}

/** The library pads every flow collection or none, and people pad only maps. */
class List extends YAMLSeq {
  override toString(...args: Parameters<YAMLSeq['toString']>): string {
    return super.toString(...args).replace(/^\[ (.*) \]$/, '[$1]');
  }
}

/** Only a definition's own lists are so near the margin. */
const isEntity = (item: Tree, indent: number) =>
  indent <= 2 && item instanceof Map && item.has('name') && !item.has('remove');

/** A collection goes on one line when it fits in `room` characters: always, if that is infinite. */
export function yamlNode(tree: Tree, indent: number, room: number): Scalar | YAMLMap | YAMLSeq {
  const oneLine = room === Infinity;
  if (isLeaf(tree)) return scalarNode(tree, oneLine);
  const inner = (item: Tree, left: number) => yamlNode(item, indent + 2, oneLine ? room : left);
  const node = Array.isArray(tree) ? new List() : new YAMLMap();
  if (Array.isArray(tree)) {
    // Rows read as a table only when each has one line, which is worth some width.
    const isRow = (item: Tree) =>
      !isEntity(item, indent) && inlineLength(item) <= ROW_WIDTH - indent;
    const areRows = tree.every(isRow);
    node.items = tree.map((item) => inner(item, areRows ? ROW_WIDTH : 0));
  } else {
    node.items = Array.from(
      tree,
      ([key, item]) =>
        new Pair(scalarNode(key, true), inner(item, WIDTH - indent - key.length - 2)),
    );
  }
  node.flow = node.items.length === 0 || inlineLength(tree) <= room;
  return node;
}

const verbatimTag: ScalarTag = {
  tag: '!verbatim',
  default: true,
  identify: (value) => value instanceof Verbatim,
  resolve: (text) => new Verbatim(text),
  stringify: ({ value }) => (value as Verbatim).text,
};

/** `singleQuote` is the choice where a text needs quotes. */
export function yamlText(node: Scalar | YAMLMap | YAMLSeq, singleQuote = false): string {
  const document = new Document(null, { compat: 'yaml-1.1', customTags: [verbatimTag] });
  document.contents = node;
  return document.toString({ lineWidth: 0, doubleQuotedAsJSON: true, singleQuote });
}

/** On one line when `unit` is empty. JSON.stringify would move a table's numbered rows to the front. */
export function jsonText(tree: Tree, indent = '', unit = '  '): string {
  if (isLeaf(tree)) return tree instanceof Verbatim ? tree.text : JSON.stringify(tree);
  const inner = indent + unit;
  const print = (item: Tree) => jsonText(item, inner, unit);
  const [open, close, lines] = Array.isArray(tree)
    ? ['[', ']', tree.map(print)]
    : ['{', '}', Array.from(tree, ([key, item]) => `${JSON.stringify(key)}: ${print(item)}`)];
  if (lines.length === 0) return open + close;
  if (!unit) return Array.isArray(tree) ? `[${lines.join(', ')}]` : `{ ${lines.join(', ')} }`;
  return `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}`;
}
