import { typeInfo } from './catalogue.js';
import type { Entity, Parameter, Path, ScalarParameter } from './entity.js';
import { own } from './objects.js';

export const PARAMETER_TYPES = [
  'template',
  'integer',
  'boolean',
  'list',
  'map',
  'triggerReference',
  'tagReference',
] as const;

/** The parameters that hold a script. */
export const CODE_PARAMETERS = ['html', 'javascript'];

export function isScalar(parameter: Parameter): parameter is ScalarParameter {
  return parameter.type !== 'list' && parameter.type !== 'map';
}

export function isEmpty(parameter: Parameter): boolean {
  if (parameter.type === 'list') return parameter.list.length === 0;
  if (parameter.type === 'map') return Object.keys(parameter.map).length === 0;
  return parameter.value === '';
}

/** Text that is the same at run time: it holds no variable, secret or value that failed to load. */
export function isLiteral(text: string): boolean {
  return !/\{\{|\$\{|\0/.test(text);
}

/** The text of one of an entity's own parameters. */
export function parameterText(entity: Entity, key: string): string | undefined {
  const parameter = own(entity.parameter, key);
  return parameter && isScalar(parameter) ? parameter.value : undefined;
}

/** A two-column table by row key, in order. Undefined when its rows do not fit a map. */
export function tableRows(
  parameter: Parameter,
  [keyColumn, valueColumn]: readonly [string, string],
): Map<string, Parameter> | undefined {
  if (parameter.type !== 'list') return undefined;
  const rows = new Map<string, Parameter>();
  for (const row of parameter.list) {
    if (row.type !== 'map' || Object.keys(row.map).length !== 2) return undefined;
    const [key, value] = [own(row.map, keyColumn), own(row.map, valueColumn)];
    if (key?.type !== 'template' || !value || rows.has(key.value)) return undefined;
    rows.set(key.value, value);
  }
  return rows;
}

export interface Row {
  name: string;
  value?: Parameter;
  path: Path;
}

/** The rows of one of an entity's catalogued tables, repeated and incomplete ones included. */
export function rowsOf(entity: Entity, key: string): Row[] {
  const [table, columns] = [own(entity.parameter, key), own(typeInfo(entity)?.tables, key)];
  if (table?.type !== 'list' || !columns) return [];
  return table.list.flatMap((row, index) => {
    const [name, value] = columns.map((column) =>
      row.type === 'map' ? own(row.map, column) : undefined,
    );
    return name && isScalar(name)
      ? { name: name.value, value, path: ['parameter', key, index] }
      : [];
  });
}
