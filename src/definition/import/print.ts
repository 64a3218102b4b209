/** Prints the output of an import as readable YAML, or as JSON. */
import { Pair, YAMLMap, YAMLSeq } from 'yaml';
import { typeName } from '../../model/catalogue.js';
import { KINDS } from '../../model/kinds.js';
import { Rows, type Tree } from '../edit/data.js';
import { jsonText, scalarNode, WIDTH, yamlNode, yamlText } from '../edit/print.js';
import {
  CodeFile,
  EntityList,
  literalMark,
  mapOf,
  Table,
  type Output,
  type OutputMap,
} from './output.js';

type PathOf = (code: CodeFile) => string;

const COMMENTS: Record<string, string> = {
  onDrift: 'A deploy stops rather than undo an edit made in GTM: `gtmctl pull` brings it here.',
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
      convert(
        mapOf({ $file: pathOf(output), substitute: output.substitute || literalMark(output.text) }),
      ),
    );
  }
  if (output instanceof EntityList) {
    const identity = (name: string): [string, string] =>
      key === KINDS.gtagConfig.list
        ? ['type', typeName({ kind: 'gtagConfig', type: name }) ?? name]
        : ['name', name];
    return Array.from(
      output,
      ([name, fields]) => new Map(convert([identity(name), ...shortened(fields)])),
    );
  }
  if (Array.isArray(output)) return output.map((item) => treeOf(item, '', pathOf));
  if (!(output instanceof Map)) return output;
  return output instanceof Table ? new Rows(convert(output)) : new Map(convert(output));
}

/** `setupTag: { tagName: X }` is `setupTag: X`. */
function shortened(entity: OutputMap): [string, Output][] {
  return Array.from(entity, ([key, output]) => {
    const isStep =
      (key === 'setupTag' || key === 'teardownTag') && output instanceof Map && output.size === 1;
    return [key, (isStep ? output.get('tagName') : undefined) ?? output];
  });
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

export function printYaml(output: OutputMap, pathOf: PathOf): string {
  return yamlText(mapNode(treeOf(output, '', pathOf) as Map<string, Tree>, 0, true));
}

export function printJson(output: OutputMap, pathOf: PathOf): string {
  return `${jsonText(treeOf(output, '', pathOf))}\n`;
}
