/** `ignoreChanges`: parts of an entity that stay as GTM has them. */
import { typeInfo } from '../model/catalogue.js';
import type { Entity, Parameter } from '../model/entity.js';
import { isObject, own } from '../model/objects.js';

function withEntry<T>(
  object: Readonly<Record<string, T>> | undefined,
  key: string,
  value: T | undefined,
) {
  const entries = new Map(Object.entries(object ?? {}));
  if (value === undefined) entries.delete(key);
  else entries.set(key, value);
  return Object.fromEntries(entries);
}

function copyRow(
  declared: Parameter | undefined,
  stored: Parameter | undefined,
  column: string,
  key: string,
): Parameter {
  const rowsOf = (table?: Parameter) => (table?.type === 'list' ? table.list : []);
  const isRow = (row: Parameter) => {
    const cell = row.type === 'map' ? own(row.map, column) : undefined;
    return cell?.type === 'template' && cell.value === key;
  };
  const rows = rowsOf(declared).filter((row) => !isRow(row));
  const position = rowsOf(stored).findIndex(isRow);
  const kept = rowsOf(stored)[position];
  return { type: 'list', list: kept ? rows.toSpliced(position, 0, kept) : rows };
}

function fieldWithIgnored(desired: Entity, current: Entity, path: string): unknown {
  const [field = '', ...steps] = path.split('.');
  const [declared, stored] = [desired[field], current[field]];
  if (steps.length === 0) return stored;
  const [table = '', ...row] = steps;
  const column =
    field === 'parameter' && row.length > 0
      ? own(typeInfo(desired)?.tables, table)?.[0]
      : undefined;
  if (column !== undefined) {
    const merged = copyRow(
      own(desired.parameter, table),
      own(current.parameter, table),
      column,
      row.join('.'),
    );
    return withEntry(desired.parameter, table, merged);
  }
  const key = steps.join('.');
  const merged = withEntry(
    isObject(declared) ? declared : {},
    key,
    isObject(stored) ? own(stored, key) : undefined,
  );
  return Object.keys(merged).length > 0 ? merged : undefined;
}

/** Each path is a field, `field.key` or `parameter.table.row`. A new entity is created as declared. */
export function keepIgnored(
  desired: Entity,
  current: Entity | undefined,
  paths: readonly string[],
): Entity {
  if (!current) return desired;
  return paths.reduce(
    (entity, path) =>
      withEntry(
        entity,
        path.split('.')[0] ?? '',
        fieldWithIgnored(entity, current, path),
      ) as Entity,
    desired,
  );
}
