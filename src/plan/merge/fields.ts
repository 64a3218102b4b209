/**
 * The units that a merge takes from one side or the other: a field, a parameter, a row of a
 * two-column table, or the order of its rows. What differs is decided by the differ.
 */
import { typeInfo } from '../../model/catalogue.js';
import type { Entity, Parameter } from '../../model/entity.js';
import { KINDS } from '../../model/kinds.js';
import { isObject, own } from '../../model/objects.js';
import { tableRows } from '../../model/parameter.js';
import { diffFields, type ServerDefaults } from '../diff.js';
import type { Leaf } from '../leaf.js';
import { leafId, leavesOf, rowOrderPath } from '../leaves.js';

export type Field = readonly string[];

const NO_ROWS: Parameter = { type: 'list', list: [] };

function withEntry<T>(object: Readonly<Record<string, T>> | undefined, key: string, value?: T) {
  const entries = new Map(Object.entries(object ?? {}));
  if (value === undefined) entries.delete(key);
  else entries.set(key, value);
  return Object.fromEntries(entries);
}

const unlessEmpty = <T extends object>(object: T) =>
  Object.keys(object).length > 0 ? object : undefined;

/** The fields of one entity, in the versions of it that are merged. */
export class Fields {
  constructor(
    private readonly versions: readonly Entity[],
    private readonly defaults?: ServerDefaults,
  ) {}

  /** By id. A value that GTM adds by itself counts only where `after` has it. */
  changed(before: Entity, after: Entity): Map<string, Field> {
    const fields = diffFields(before, after, this.defaults).map(({ path }) => this.fieldOf(path));
    return new Map(fields.map((field) => [leafId(field), field]));
  }

  leaves(entity: Entity, field: Field): Leaf[] {
    const id = leafId(field);
    return [...leavesOf(entity).values()].filter(({ path }) => leafId(this.fieldOf(path)) === id);
  }

  /** `ours`, with the field as `theirs` has it. */
  take(ours: Entity, theirs: Entity, field: Field): Entity {
    const [name = '', key, row] = field;
    const copy = (entity: Entity, one: string) => withEntry(entity, one, theirs[one]) as Entity;
    if (name === 'type') return copy(copy(ours, 'type'), 'template');
    if (name === 'gallery') return takeGallery(ours, theirs);
    if (name === 'triggers') return this.take(ours, theirs, ['parameter', 'triggerIds']);
    if (key === undefined) return copy(ours, name);

    const [into, from] = [ours[name], theirs[name]].map((one) => (isObject(one) ? one : {}));
    const reordered = this.tableOrderedBy(key);
    const entries =
      name === 'parameter' && (reordered ?? row) !== undefined
        ? withEntry<unknown>(
            into,
            reordered ?? key,
            this.takeRow(ours, theirs, reordered ?? key, row),
          )
        : withEntry(into, key, own(from, key));
    return withEntry(ours, name, unlessEmpty(entries)) as Entity;
  }

  private fieldOf(path: readonly string[]): Field {
    const [name = '', key = '', row] = path;
    const { kind } = this.versions[0] as Entity;
    if (kind === 'template') return [name === 'gallery' ? name : 'templateData'];
    if (name === 'template') return ['type'];
    if (name !== 'parameter')
      return own(KINDS[kind].fields, name)?.shape === 'object' ? [name, key] : [name];
    const table = this.tableOrderedBy(key);
    if (table !== undefined) return [name, this.columnsOf(table) ? key : table];
    return row !== undefined && this.columnsOf(key) ? [name, key, row] : [name, key];
  }

  /** The table, when `key` is that of the leaf that holds its row order. */
  private tableOrderedBy(key: string): string | undefined {
    return this.versions
      .flatMap(({ parameter }) => Object.keys(parameter ?? {}))
      .find((table) => rowOrderPath([table])[0] === key);
  }

  /** A table merges row by row only if every version of it has rows with distinct keys. */
  private columnsOf(key: string): readonly [string, string] | undefined {
    const columns = own(typeInfo(this.versions[0] as Entity)?.tables, key);
    const fits = ({ type, parameter }: Entity) =>
      type === this.versions[0]?.type &&
      columns !== undefined &&
      tableRows(own(parameter, key) ?? NO_ROWS, columns) !== undefined;
    return this.versions.every(fits) ? columns : undefined;
  }

  /** With no `row`, it takes the order of the rows. */
  private takeRow(ours: Entity, theirs: Entity, key: string, row?: string): Parameter | undefined {
    const columns = this.columnsOf(key) as readonly [string, string];
    const rowsOf = ({ parameter }: Entity) =>
      tableRows(own(parameter, key) ?? NO_ROWS, columns) ?? new Map<string, Parameter>();
    const [rows, source] = [rowsOf(ours), rowsOf(theirs)];
    const sourceOrder = [...source.keys()];
    let order = [...rows.keys()];
    if (row === undefined) {
      const common = sourceOrder.filter((one) => rows.has(one));
      order = order.map((one) => (source.has(one) ? (common.shift() ?? one) : one));
    } else if (!source.has(row)) {
      order = order.filter((one) => one !== row);
    } else {
      const next = sourceOrder.slice(sourceOrder.indexOf(row)).find((one) => rows.has(one));
      if (next !== row)
        order.splice(next === undefined ? order.length : order.indexOf(next), 0, row);
      rows.set(row, source.get(row) as Parameter);
    }
    const list = order.map((one): Parameter => ({
      type: 'map',
      map: {
        [columns[0]]: { type: 'template', value: one },
        [columns[1]]: rows.get(one) as Parameter,
      },
    }));
    return list.length > 0 ? { type: 'list', list } : undefined;
  }
}

/** A vendored copy follows its version. A definition that keeps no copy or signature gets none. */
function takeGallery(ours: Entity, { gallery, templateData }: Entity): Entity {
  const needsCode = ours.templateData !== undefined || !gallery || gallery.isModified;
  const pinned =
    gallery && !ours.gallery?.signature ? withEntry({ ...gallery }, 'signature') : gallery;
  const entity = withEntry(ours, 'gallery', pinned);
  return withEntry(entity, 'templateData', needsCode ? templateData : undefined) as Entity;
}
