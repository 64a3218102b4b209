/** `ignoreChanges`: parts of an entity that stay as GTM has them. */
import { typeInfo } from '../model/catalogue.js';
import type { Entity, Parameter } from '../model/entity.js';
import { isRecord, own } from '../model/objects.js';

function withEntry<T>(
  record: Readonly<Record<string, T>> | undefined,
  key: string,
  value: T | undefined,
) {
  const entries = new Map(Object.entries(record ?? {}));
  if (value === undefined) entries.delete(key);
  else entries.set(key, value);
  return Object.fromEntries(entries);
}

function carryRow(
  ours: Parameter | undefined,
  theirs: Parameter | undefined,
  column: string,
  key: string,
): Parameter {
  const rowsOf = (table?: Parameter) => (table?.type === 'list' ? table.list : []);
  const isRow = (row: Parameter) => {
    const cell = row.type === 'map' ? own(row.map, column) : undefined;
    return cell?.type === 'template' && cell.value === key;
  };
  const rows = rowsOf(ours).filter((row) => !isRow(row));
  const position = rowsOf(theirs).findIndex(isRow);
  const kept = rowsOf(theirs)[position];
  return { type: 'list', list: kept ? rows.toSpliced(position, 0, kept) : rows };
}

function carry(desired: Entity, current: Entity, path: string): unknown {
  const [field = '', ...steps] = path.split('.');
  const [ours, theirs] = [desired[field], current[field]];
  if (steps.length === 0) return theirs;
  const [table = '', ...row] = steps;
  const column =
    field === 'parameter' && row.length > 0
      ? own(typeInfo(desired)?.tables, table)?.[0]
      : undefined;
  if (column !== undefined) {
    const carried = carryRow(
      own(desired.parameter, table),
      own(current.parameter, table),
      column,
      row.join('.'),
    );
    return withEntry(desired.parameter, table, carried);
  }
  const key = steps.join('.');
  const carried = withEntry(
    isRecord(ours) ? ours : {},
    key,
    isRecord(theirs) ? own(theirs, key) : undefined,
  );
  return Object.keys(carried).length > 0 ? carried : undefined;
}

/** Each path is a field, `field.key` or `parameter.table.row`. A new entity is created as declared. */
export function carryIgnored(
  desired: Entity,
  current: Entity | undefined,
  paths: readonly string[],
): Entity {
  if (!current) return desired;
  return paths.reduce(
    (entity, path) =>
      withEntry(entity, path.split('.')[0] ?? '', carry(entity, current, path)) as Entity,
    desired,
  );
}
