/**
 * An entity as a flat list of readable values. Two entities are the same when their leaves are, so
 * whatever has no leaf (parameter order, empty values, line ends) can never show as a change.
 */
import { referencedTrigger } from '../model/built-ins.js';
import { typeInfo, typeName } from '../model/catalogue.js';
import type { TypeInfo } from '../model/types/type-info.js';
import type { Condition, Consent, Entity, Parameter, ParameterMap } from '../model/entity.js';
import { KINDS, type Field, type Fields } from '../model/kinds.js';
import { OPERATORS } from '../model/types/triggers.js';
import { isEmpty, isScalar, tableRows } from '../model/parameter.js';
import { own } from '../model/objects.js';
import type { Leaf } from './leaf.js';
import { templateLeaves } from './template-leaves.js';

type Leaves = Generator<Leaf, void, void>;

const EMPTY: Parameter = { type: 'template', value: '' };

const unixLines = (text: string) => text.replaceAll('\r\n', '\n');

function typeOf(parameter: Parameter): string {
  return isScalar(parameter) && parameter.isWeakReference
    ? `weak ${parameter.type}`
    : parameter.type;
}

/** A list's item on one line. Text is quoted, so that types can be told apart. */
function inline(parameter: Parameter): string {
  if (parameter.type === 'list') return `[${parameter.list.map(inline).join(', ')}]`;
  if (parameter.type === 'map') {
    const cells = Object.entries(parameter.map)
      .filter(([, cell]) => !isEmpty(cell))
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([key, cell]) => `${/^\w+$/.test(key) ? key : JSON.stringify(key)}: ${inline(cell)}`);
    return `{ ${cells.join(', ')} }`;
  }
  if (parameter.type === 'boolean' || parameter.type === 'integer') return parameter.value;
  const text = JSON.stringify(unixLines(parameter.value));
  return parameter.type === 'template' ? text : `${typeOf(parameter)} ${text}`;
}

function* parameterLeaves(parameter: Parameter, path: string[], byDefault?: string): Leaves {
  if (isEmpty(parameter)) return;
  if (parameter.type === 'list') {
    yield { path, value: parameter.list.map(inline) };
  } else if (parameter.type === 'map') {
    for (const [key, value] of Object.entries(parameter.map))
      yield* parameterLeaves(value, [...path, key]);
  } else {
    yield {
      path,
      value: unixLines(parameter.value),
      type: typeOf(parameter),
      isDefault: parameter.value === byDefault,
    };
  }
}

/** The leaf that holds a table's row keys. */
export const rowOrderPath = (table: readonly string[]) => [
  ...table.slice(0, -1),
  `${table.at(-1)} (row order)`,
];

function* tableLeaves(rows: Map<string, Parameter>, path: string[]): Leaves {
  for (const [key, value] of rows) {
    if (isEmpty(value)) yield { path: [...path, key], value: '', type: 'template' };
    else yield* parameterLeaves(value, [...path, key]);
  }
  yield {
    path: rowOrderPath(path),
    value: [...rows.keys()],
    order: 'rows',
  };
}

/** GTM may drop an empty cell, and its row is still a row of the table. */
function withEmptyCells(table: Parameter, columns: readonly string[]): Parameter {
  if (table.type !== 'list') return table;
  const empty = Object.fromEntries(columns.map((column) => [column, EMPTY]));
  const list = table.list.map((row) =>
    row.type === 'map' ? { ...row, map: { ...empty, ...row.map } } : row,
  );
  return { ...table, list };
}

function* parametersLeaves(
  parameters: ParameterMap,
  entity: Entity,
  info: TypeInfo | undefined,
): Leaves {
  for (const [key, parameter] of Object.entries(parameters)) {
    const path = ['parameter', key];
    // In a RegEx table the first match wins, so a row is shown in its place.
    const columns = entity.type === 'remm' ? undefined : own(info?.tables, key);
    const rows = columns && tableRows(withEmptyCells(parameter, columns), columns);
    if (rows) {
      yield* tableLeaves(rows, path);
    } else if (entity.kind === 'trigger' && key === 'triggerIds' && parameter.type === 'list') {
      const members = parameter.list.filter(isScalar).map(({ value }) => referencedTrigger(value));
      if (members.length > 0) yield { path: ['triggers'], value: members, order: 'any' };
    } else {
      yield* parameterLeaves(parameter, path, info?.off?.includes(key) ? 'false' : undefined);
    }
  }
}

export function describeCondition({ type, arg0, arg1, negate, ignoreCase }: Condition): string {
  const operator = own(OPERATORS, type)?.[negate ? 1 : 0] ?? `${negate ? 'not ' : ''}${type}`;
  const left = arg0 === '{{_event}}' ? 'event name' : arg0;
  return `${left} ${operator} ${JSON.stringify(arg1)}${ignoreCase ? ' (ignore case)' : ''}`;
}

function* fieldLeaves(field: Field, value: unknown, path: string[], entity: Entity): Leaves {
  switch (field.shape) {
    case 'texts':
    case 'references':
      return yield { path, value: value as string[], order: 'any' };
    case 'consent': {
      const consent = value as Consent;
      return yield { path, value: consent.length === 0 ? 'needed' : consent, order: 'any' };
    }
    case 'conditions':
      return yield { path, value: (value as Condition[]).map(describeCondition) };
    case 'parameters':
      return yield* parametersLeaves(value as ParameterMap, entity, typeInfo(entity));
    case 'parameter':
      if (field.keepEmpty && isEmpty(value as Parameter))
        return yield { path, value: '', type: 'template' };
      return yield* parameterLeaves(value as Parameter, path, field.default);
    case 'object':
    case 'sequence':
      return yield* fieldsLeaves(field.fields, value as Record<string, unknown>, path, entity);
    case 'objects': {
      const row = (item: Record<string, unknown>) =>
        Array.from(
          fieldsLeaves(field.fields, item, [], entity),
          (leaf) => `${leaf.path.join('.')}: ${JSON.stringify(leaf.value)}`,
        );
      return yield {
        path,
        value: (value as Record<string, unknown>[]).map((item) => `{ ${row(item).join(', ')} }`),
      };
    }
    case 'timestamp': {
      const time = new Date(Number(value));
      return yield {
        path,
        value: Number.isNaN(time.getTime()) ? String(value) : time.toISOString(),
      };
    }
    default:
      return yield {
        path,
        value: unixLines(String(value)),
        ...(field.shape !== 'text' && typeof value !== 'string' && { type: typeof value }),
      };
  }
}

function* fieldsLeaves(
  fields: Fields,
  values: Record<string, unknown>,
  path: string[],
  entity: Entity,
): Leaves {
  for (const [name, field] of Object.entries(fields)) {
    if (values[name] !== undefined)
      yield* fieldLeaves(field, values[name], [...path, name], entity);
  }
}

export const leafId = (path: readonly string[]) => path.join('\0');

export function leavesOf(entity: Entity): Map<string, Leaf> {
  const { kind, template } = entity;
  const leaves =
    kind === 'template'
      ? [...templateLeaves(entity)]
      : [...fieldsLeaves(KINDS[kind].fields, entity, [], entity)];
  // These two kinds are matched by type, so it cannot change.
  const type = kind === 'builtInVariable' || kind === 'gtagConfig' ? undefined : typeName(entity);
  if (type !== undefined) leaves.unshift({ path: ['type'], value: type });
  if (template !== undefined) leaves.unshift({ path: ['template'], value: template });
  return new Map(leaves.map((leaf) => [leafId(leaf.path), leaf]));
}
