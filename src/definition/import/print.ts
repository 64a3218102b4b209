/** Prints the output of an import as readable YAML, or as JSON. */
import { Document, Pair, Scalar, YAMLMap, YAMLSeq } from 'yaml';
import { KINDS } from '../../model/kinds.js';
import { printable } from '../../model/text.js';
import { CodeFile, EntityList, mapOf, Table, type Output, type OutputMap } from './output.js';

/** The output as plain data, with its file paths filled in. */
type Tree = string | number | boolean | null | Tree[] | Map<string, Tree>;
type PathOf = (code: CodeFile) => string;

const WIDTH = 100;
const ROW_WIDTH = 130;
const COMMENTS: Record<string, string> = {
  prune: 'Whatever is in GTM and not in this definition is deleted.',
  values: 'What differs by container. Each one must set those that are null.',
  importedFaults:
    'These already had an error in GTM, such as a broken reference. `gtmctl validate` lists them.\n' +
    'Fix each and delete its line: `apply` refuses a broken reference.',
  builtInVariables: 'Enabled besides those that are in use above.',
};

function treeOf(output: Output, key: string, pathOf: PathOf): Tree {
  const convert = (fields: Iterable<[string, Output]>) =>
    Array.from(fields, ([name, inner]) => [name, treeOf(inner, name, pathOf)] as const);
  if (output instanceof CodeFile) {
    if (output.extension === 'tpl') return pathOf(output);
    return new Map(
      convert(mapOf({ $file: pathOf(output), substitute: output.substitute || undefined })),
    );
  }
  if (output instanceof EntityList) {
    const identity = key === KINDS.gtagConfig.list ? 'type' : 'name';
    return Array.from(
      output,
      ([name, fields]) => new Map(convert([[identity, name], ...shortened(fields)])),
    );
  }
  if (Array.isArray(output)) return output.map((item) => treeOf(item, '', pathOf));
  if (!(output instanceof Map)) return output;
  return output instanceof Table ? new Rows(convert(output)) : new Map(convert(output));
}

class Rows extends Map<string, Tree> {}

/** `setupTag: { tagName: X }` is `setupTag: X`. */
function shortened(entity: OutputMap): [string, Output][] {
  return Array.from(entity, ([key, output]) => {
    const isStep =
      (key === 'setupTag' || key === 'teardownTag') && output instanceof Map && output.size === 1;
    return [key, (isStep ? output.get('tagName') : undefined) ?? output];
  });
}

/** Its length on one line. Infinite for what reads better on several. */
function inlineLength(tree: Tree, depth = 0): number {
  if (typeof tree !== 'object' || tree === null)
    return String(tree).includes('\n')
      ? Infinity
      : String(tree).length + (/[,[\]{}:#]/.test(String(tree)) ? 2 : 0);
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

function scalarNode(value: string | number | boolean | null, isKey = false): Scalar {
  const node = new Scalar(value);
  if (typeof value !== 'string') return node;
  // A block cannot hold control characters, and editors trim its trailing spaces.
  const needsEscapes =
    value === '<<' ||
    /[ \t]$|^[ \t]*\t/m.test(value) ||
    printable(value) !== value.replaceAll('\n', '\\n');
  if (needsEscapes || (value.includes('\n') && (isKey || /^\s|\n\n$/.test(value))))
    node.type = 'QUOTE_DOUBLE';
  else if (value.includes('\n')) node.type = 'BLOCK_LITERAL';
  return node;
}

const LISTS = new Set([...Object.values(KINDS).map(({ list }) => list), 'containers']);
LISTS.delete(KINDS.builtInVariable.list);

/** `isLayer`: its keys are a definition's own, not a user's. */
function mapNode(tree: Map<string, Tree>, indent: number, isLayer: boolean): YAMLMap {
  const node = new YAMLMap();
  for (const [key, value] of tree) {
    const name = scalarNode(key, true);
    const isList = isLayer && LISTS.has(key) && Array.isArray(value);
    const isInvalidList = isLayer && key === 'importedFaults';
    const inner = isList
      ? listNode(value, indent + 4, key === 'containers')
      : yamlNode(
          value,
          indent + 2,
          isInvalidList || (isLayer && key === 'values') ? 0 : WIDTH - indent - key.length - 2,
        );
    const comment = isLayer && (indent === 0 || isInvalidList) ? COMMENTS[key] : undefined;
    if (comment) name.commentBefore = comment.replace(/^/gm, ' ');
    name.spaceBefore = indent === 0 && node.items.length > 0 && (isList || comment !== undefined);
    node.items.push(new Pair(name, inner));
  }
  return node;
}

/** Entities or containers, with a blank line between any that take several. */
function listNode(items: Tree[], indent: number, areLayers: boolean): YAMLSeq {
  const node = new YAMLSeq<YAMLMap>();
  for (const item of items as Map<string, Tree>[]) {
    const entity = mapNode(item, indent, areLayers);
    entity.flow = !areLayers && item.has('remove');
    entity.spaceBefore = node.items.length > 0 && (areLayers || (indent <= 4 && item.size > 1));
    node.items.push(entity);
  }
  return node;
}

/** The library pads every flow collection or none, and people pad only maps. */
class List extends YAMLSeq {
  override toString(...args: Parameters<YAMLSeq['toString']>): string {
    return super.toString(...args).replace(/^\[ (.*) \]$/, '[$1]');
  }
}

function yamlNode(tree: Tree, indent: number, room: number): Scalar | YAMLMap | YAMLSeq {
  if (typeof tree !== 'object' || tree === null) return scalarNode(tree);
  const node = Array.isArray(tree) ? new List() : mapNode(tree, indent, false);
  if (Array.isArray(tree)) {
    // Rows read as a table only when each has one line, which is worth some width.
    const areRows = tree.every((item) => inlineLength(item) <= ROW_WIDTH - indent);
    node.items = tree.map((item) => yamlNode(item, indent + 2, areRows ? ROW_WIDTH : 0));
  }
  node.flow = node.items.length === 0 || inlineLength(tree) <= room;
  return node;
}

export function printYaml(output: OutputMap, pathOf: PathOf): string {
  const document = new Document(null, { compat: 'yaml-1.1' });
  document.contents = mapNode(treeOf(output, '', pathOf) as Map<string, Tree>, 0, true);
  return document.toString({ lineWidth: 0, doubleQuotedAsJSON: true, singleQuote: false });
}

/** JSON.stringify would move a table's numbered rows to the front. */
function json(tree: Tree, indent: string): string {
  if (typeof tree !== 'object' || tree === null) return JSON.stringify(tree);
  const inner = `${indent}  `;
  const [open, close, lines] = Array.isArray(tree)
    ? ['[', ']', tree.map((item) => json(item, inner))]
    : ['{', '}', Array.from(tree, ([key, item]) => `${JSON.stringify(key)}: ${json(item, inner)}`)];
  if (lines.length === 0) return open + close;
  return `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}`;
}

export function printJson(output: OutputMap, pathOf: PathOf): string {
  return `${json(treeOf(output, '', pathOf), '')}\n`;
}
