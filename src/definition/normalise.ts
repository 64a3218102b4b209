/** Converts the different ways to write an entity to one form, so that layers can merge. */
import type { Kind } from '../model/entity.js';
import { KINDS, type Fields } from '../model/kinds.js';
import { PARAMETER_TYPES } from '../model/parameter.js';
import { error, problemsIn, type Location, type Problem } from '../model/problem.js';
import { UNREADABLE } from '../model/target.js';
import { camelCase, didYouMean } from '../model/text.js';
import { compileEnum } from './compile/scalars.js';
import {
  child,
  isScalarNode,
  isTrue,
  itemsOf,
  mapEntries,
  mapping,
  textOf,
  type Mapping,
  type Node,
  type Scalar,
} from './node.js';
import { resolvePath } from './read/paths.js';
import { addEntry } from './read/structure.js';
import { readText } from './read/text.js';

export interface ReadContext {
  bounds: readonly string[];
  problems: Problem[];
}

/** Runs a step that may throw a UserError, and collects its problems instead. */
export function collectProblems<T>(problems: Problem[], step: () => T): T | undefined {
  try {
    return step();
  } catch (cause) {
    problems.push(...problemsIn(cause));
    return undefined;
  }
}

/** The text of the file that `owner` names. */
function embed(owner: Mapping, path: Node, at: Location, context: ReadContext) {
  const written = textOf(path) ?? '';
  const file = collectProblems(context.problems, () => resolvePath(written, at, context.bounds));
  const text = file && collectProblems(context.problems, () => readText(file, at));
  const content: Scalar = {
    is: 'string',
    text: text ?? UNREADABLE,
    at,
    ...(file && { starts: { file, line: 1 } }),
    ...(!isTrue(child(owner, 'substitute')) && { literal: true }),
    ...(textOf(child(owner, 'substitute'))?.toLowerCase() === 'false' && { exact: true }),
  };
  return { file, content };
}

function withType(
  value: Node | undefined,
  stated: Node | undefined,
  owner: Mapping,
  { problems }: ReadContext,
): Node {
  const type = stated && compileEnum(stated, 'parameter type', PARAMETER_TYPES, problems);
  const { at } = owner;
  const isCollection = type === 'list' || type === 'map';
  if (!value && type === 'list') return { is: 'list', items: [], at };
  if (!value && type === 'map') return mapping([], at);
  const node: Node = value ?? { is: 'string', text: '', at };
  if (type && isScalarNode(node) === isCollection) {
    const message = `The value does not fit the parameter type "${type}".`;
    problems.push(error(message, 'Remove the type, or correct the value.', at));
  }
  if (!isScalarNode(node) || !type || isCollection) return node;
  return {
    ...node,
    type,
    ...(isTrue(child(owner, 'isWeakReference')) && { weak: true }),
    ...(isTrue(child(owner, 'exact')) && { exact: true }),
  };
}

/** Turns each `{ $file }` and `{ $type, value }` into the value that it stands for. */
export function embedFiles(node: Node, context: ReadContext): Node {
  if (node.is === 'list')
    return { ...node, items: node.items.map((item) => embedFiles(item, context)) };
  if (node.is !== 'map') return node;
  const [path, type] = [child(node, '$file'), child(node, '$type')];
  if (!path && !type) return mapEntries(node, (value) => embedFiles(value, context));

  const allowed = path ? ['$file', 'substitute'] : ['$type', 'value', 'isWeakReference', 'exact'];
  for (const [key, { at }] of node.entries) {
    if (allowed.includes(key)) continue;
    context.problems.push(
      error(
        `Unknown key "${key}" beside ${allowed[0]}.`,
        didYouMean(key, allowed) ?? 'Remove it.',
        at,
      ),
    );
  }
  if (path) return embed(node, path, node.at, context).content;
  const value = child(node, 'value');
  return withType(value && embedFiles(value, context), type, node, context);
}

function fromApiParameter(node: Mapping, context: ReadContext): Node {
  const [list, map, value] = [child(node, 'list'), child(node, 'map'), node.entries.get('value')];
  const items = itemsOf(list).map((item) =>
    item.is === 'map' ? fromApiParameter(item, context) : item,
  );
  const content: Node | undefined = list
    ? { is: 'list', items, at: list.at }
    : map
      ? fromApiList(map, context)
      : value;
  return withType(content, child(node, 'type'), node, context);
}

function fromApiList(list: Node, context: ReadContext): Mapping {
  const entries = new Map<string, Node>();
  for (const item of itemsOf(list)) {
    const key = textOf(child(item, 'key'));
    if (key !== undefined && item.is === 'map')
      addEntry(entries, key, fromApiParameter(item, context), context.problems);
    else
      context.problems.push(
        error('This parameter has no "key".', 'Write it as { key, value }.', item.at),
      );
  }
  return mapping(entries, list.at);
}

/** A field that holds one parameter may be written as the API does: `{ type: integer, value: 5 }`. */
function singleParameter(node: Node, context: ReadContext): Node {
  const type = camelCase(textOf(child(node, 'type')) ?? '');
  const isApiForm =
    node.is === 'map' &&
    PARAMETER_TYPES.some((known) => known === type) &&
    [...node.entries.keys()].every((key) => ['type', 'key', 'value', 'list', 'map'].includes(key));
  return isApiForm ? fromApiParameter(node, context) : node;
}

const CONDITION: Fields = { parameter: { shape: 'parameters' } };
const OTHER_FORMS: Fields = {
  consentSettings: { shape: 'object', fields: { consentType: { shape: 'parameter' } } },
};

function normaliseFields(node: Node, fields: Fields, context: ReadContext): Node {
  if (node.is !== 'map') return node;
  return mapEntries(node, (value, name) => {
    const field = fields[name] ?? OTHER_FORMS[name];
    if (value.is === 'null') return value;
    switch (field?.shape) {
      case 'parameters':
        return value.is === 'list' ? fromApiList(value, context) : value;
      case 'parameter':
        return singleParameter(value, context);
      case 'conditions': {
        const items = itemsOf(value).map((item) => normaliseFields(item, CONDITION, context));
        return { is: 'list', items, at: value.at };
      }
      case 'object':
        return normaliseFields(value, field.fields, context);
      case 'sequence': {
        const [step = { is: 'null', text: '', at: value.at }] = itemsOf(value);
        return textOf(step) === undefined ? step : mapping([['tagName', step]], value.at);
      }
      default:
        return value;
    }
  });
}

export function normaliseEntity(source: Mapping, kind: Kind, context: ReadContext): Node {
  const entity = normaliseFields(embedFiles(source, context), KINDS[kind].fields, context);
  const path = kind === 'template' ? child(entity, 'file') : undefined;
  if (!path || entity.is !== 'map') return entity;
  const { file = '', content } = embed(entity, path, path.at, context);
  const resolved: Scalar = { is: 'string', text: file, at: path.at, literal: true };
  return mapping([...entity.entries, ['file', resolved], ['templateData', content]], entity.at);
}
