/** Where an entity's written form can name another entity, in each of the ways that it can be written. */
import { dirname, resolve } from 'node:path';
import type { Key, Kind } from '../../model/entity.js';
import { KINDS, type Field, type Fields } from '../../model/kinds.js';
import { own } from '../../model/objects.js';
import { VARIABLE_REFERENCE } from '../../model/references.js';
import type { Target } from '../../model/target.js';
import { camelCase } from '../../model/text.js';
import type { Keys } from '../edit/data.js';
import { child, isScalarNode, isTrue, itemsOf, textOf, type Node } from '../node.js';
import { LISTED_KINDS } from '../schema.js';
import { withValues } from '../values.js';

/** A scalar or a key, with the maps and lists around it from the outside in. */
export interface Text {
  text: string;
  path: Keys;
  isKey?: boolean;
  parents: readonly Node[];
}

export function* textsIn(
  node: Node,
  path: Keys = [],
  above: readonly Node[] = [],
): Generator<Text> {
  if (isScalarNode(node)) {
    if (node.is !== 'null') yield { text: node.text, path, parents: above };
    return;
  }
  const parents = [...above, node];
  for (const [key, inner] of node.is === 'map' ? node.entries : node.items.entries()) {
    if (typeof key === 'string') yield { text: key, path: [...path, key], isKey: true, parents };
    yield* textsIn(inner, [...path, key], parents);
  }
}

/** The file that the text names, if it is a `$file` or a template's `file`. */
export function fileNamedBy({ text, path, isKey, parents }: Text) {
  const owner = parents.at(-1);
  const isPath = path.at(-1) === '$file' || (path.at(-1) === 'file' && /\.tpl$/i.test(text));
  if (isKey || !isPath || !owner) return undefined;
  const file = resolve(dirname(owner.at.file), text.replaceAll('\\', '/'));
  return { file, substitute: isTrue(child(owner, 'substitute')) };
}

function fieldAt(fields: Fields, [name, ...rest]: readonly string[]): Field | undefined {
  const field = own(fields, name ?? '');
  return field && 'fields' in field && rest.length > 0 ? fieldAt(field.fields, rest) : field;
}

function isClientCondition(condition: Node): boolean {
  const texts = Array.from(textsIn(condition), ({ text }) => text);
  const operator = child(condition, 'parameter') && (textOf(child(condition, 'type')) ?? 'equals');
  const isEquals = operator ? camelCase(operator) === 'equals' : texts.includes('equals');
  return isEquals && (texts.includes('Client Name') || texts.includes('{{Client Name}}'));
}

/** A kind: the whole text is a name. `text`: it may hold `{{variables}}`. */
export type Role = Kind | 'text';

/** What a text in an entity of this kind can refer to. */
function roleOf(kind: Kind, { text, path, isKey, parents }: Text): Role | undefined {
  const keys = path.filter((step) => typeof step === 'string');
  const [first, last] = [keys[0], keys.at(-1)];
  const field = fieldAt(KINDS[kind].fields, keys);
  if (isKey) return field?.shape === 'parameters' ? 'text' : undefined;
  const type = textOf(child(parents.at(-1), '$type') ?? child(parents.at(-1), 'type'));
  const stated = last === 'value' && camelCase(type ?? '');
  if (stated === 'tagReference' || field?.shape === 'sequence') return 'tag';
  const isMember = kind === 'trigger' && (first === 'triggers' || keys[1] === 'triggerIds');
  if (stated === 'triggerReference' || isMember) return 'trigger';
  if (first === 'name') return kind;
  if (first === 'template') return 'template';
  if (field && 'to' in field) return field.to;
  if (field?.shape === 'conditions') {
    if (last === 'variable') return text.includes('{{') ? 'text' : 'variable';
    const condition = parents[typeof path[1] === 'number' ? 2 : 1];
    const isClient = first === 'filter' && condition && isClientCondition(condition);
    return isClient && !text.includes('{{') ? 'client' : 'text';
  }
  return first === 'event' || field?.shape.startsWith('parameter') ? 'text' : undefined;
}

/** The texts in a layer's entities and `defaults` that can hold a name. `path` leads to the entity. */
export function* mentionsIn(layer: Node): Generator<{ path: Keys; text: Text; role: Role }> {
  for (const kind of LISTED_KINDS) {
    const { list } = KINDS[kind];
    const entities = itemsOf(child(layer, list)).map((item, index): [Keys, Node] => [
      [list, index],
      item,
    ]);
    const defaults = child(child(layer, 'defaults'), list);
    if (defaults) entities.push([['defaults', list], defaults]);
    for (const [path, entity] of entities) {
      for (const text of textsIn(entity)) {
        const role = roleOf(kind, text);
        if (role) yield { path, text, role };
      }
    }
  }
}

const variablesIn = (text: string) =>
  Array.from(text.matchAll(VARIABLE_REFERENCE), ([, name = '']) => name);

/** The entities that a text names in this container. */
export function keysNamedBy(text: string, role: Role, { values }: Target): Key[] {
  const filled = withValues(text, values);
  return role === 'text'
    ? variablesIn(filled).map((name) => `variable:${name}` as const)
    : [`${role}:${filled}`];
}
