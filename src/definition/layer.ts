/**
 * A layer is one file, or one item of `containers`, ready to merge: checked against the schema,
 * its entity lists keyed by name, its parameters in map form and its `$file`s read.
 */
import { getOrAdd } from '../model/objects.js';
import type { Kind } from '../model/entity.js';
import { KIND_NAMES, KINDS, label, SERVER_FIELDS } from '../model/kinds.js';
import { error, type Problem } from '../model/problem.js';
import { resolveBaselinePath } from './baseline-file.js';
import { child, itemsOf, mapEntries, mapping, textOf, type Mapping, type Node } from './node.js';
import { collectProblems, embedFiles, normaliseEntity, type ReadContext } from './normalise.js';
import { resolvePath } from './read/paths.js';
import { definitionSchema, identityField, identityOf, kindOfList } from './schema.js';
import { checkSchema } from './schema-problems.js';

function hintForApiKey(key: string): string | undefined {
  for (const { api, list, idField, fields } of KIND_NAMES.map((kind) => KINDS[kind])) {
    if (key === api) return `Did you mean "${list}"?`;
    if (key === idField || SERVER_FIELDS.includes(key)) return 'GTM sets this field. Remove it.';
    const ours = Object.keys(fields).find((name) => fields[name]?.api === key);
    if (ours) return `Did you mean "${ours}"? References go by name, not by id.`;
  }
  return key === 'containerVersion'
    ? 'This is a GTM export: turn it into a definition with `gtmctl import`.'
    : undefined;
}

/** The tree without the given nodes, so that the rest of an invalid file can still be checked. */
function without(node: Node, paths: readonly PropertyKey[][]): Node {
  if (paths.length === 0) return node;
  const below = new Map<PropertyKey | undefined, PropertyKey[][]>();
  for (const [step, ...rest] of paths) getOrAdd(below, step, () => []).push(rest);
  const keep = (value: Node, step: PropertyKey) => {
    const inner = below.get(step) ?? [];
    return inner.some((path) => path.length === 0) ? undefined : without(value, inner);
  };
  if (node.is === 'map') return mapEntries(node, keep);
  if (node.is !== 'list') return node;
  return { ...node, items: node.items.flatMap((item, index) => keep(item, index) ?? []) };
}

/** The valid part of the file. Keys that start with `x-` are ignored: they hold YAML anchors. */
export function checkFile(root: Node, problems: Problem[]): Mapping {
  if (root.is === 'null') {
    // Reject an empty file: with `prune` in a base it would delete everything.
    problems.push(
      error('The file is empty.', 'Write a definition in it, or stop naming it.', root.at),
    );
    return mapping([], root.at);
  }
  const unlessAnchor = (value: Node, key: string) => (key.startsWith('x-') ? undefined : value);
  const ours = root.is === 'map' ? mapEntries(root, unlessAnchor) : root;
  const checked = checkSchema(definitionSchema, ours, hintForApiKey);
  for (const problem of checked.problems) problems.push(problem);
  const valid = without(ours, checked.invalidPaths);
  return valid.is === 'map' ? valid : mapping([], root.at);
}

function keyedByName(list: Node, kind: Kind | undefined, context: ReadContext): Mapping {
  const entities = new Map<string, Node>();
  for (const item of itemsOf(list)) {
    const written = textOf(child(item, kind ? identityField(kind) : 'name'));
    if (written === undefined || item.is !== 'map') continue;
    const name = identityOf(kind, written);
    const first = entities.get(name);
    if (!first) {
      entities.set(name, kind ? normaliseEntity(item, kind, context) : item);
      continue;
    }
    const what = kind ? label({ kind, name }) : `environment "${name}"`;
    context.problems.push(
      error(
        `Duplicate name: ${what} is already on line ${first.at.line}.`,
        'Rename one of them, or join the two.',
        item.at,
      ),
    );
  }
  return mapping(entities, list.at);
}

const NOT_INHERITED = [
  '$schema',
  'container',
  'containers',
  'id',
  'name',
  'base',
  'variants',
  'owner',
  'syncedWith',
  'path',
];

export function toLayer(source: Mapping, context: ReadContext): Mapping {
  return mapEntries(source, (node, key) => {
    const kind = kindOfList(key);
    const isCollection =
      kind !== undefined || ['environments', 'values', 'overrides'].includes(key);
    // A bare `tags:` is an empty list. It does not remove the inherited tags.
    if (NOT_INHERITED.includes(key) || (isCollection && node.is === 'null')) return undefined;
    if (kind || key === 'environments') return keyedByName(node, kind, context);
    if (key === 'defaults' && node.is === 'map') {
      return mapEntries(node, (fields, list) => {
        const of = kindOfList(list);
        return of && fields.is === 'map' ? normaliseEntity(fields, of, context) : fields;
      });
    }
    if (!['rules', 'contract', 'baseline'].includes(key) || node.is !== 'string')
      return embedFiles(node, context);
    const resolve = key === 'baseline' ? resolveBaselinePath : resolvePath;
    const path = collectProblems(context.problems, () =>
      resolve(node.text, node.at, context.bounds),
    );
    return path ? { ...node, text: path } : undefined;
  });
}
