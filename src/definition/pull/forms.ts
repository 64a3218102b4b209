/**
 * A definition can write one thing in several forms: the API's lists of parameters, a table as a
 * list of rows, a bare tag name. Each form is read as plain maps, and written back as it was.
 */
import { isDeepStrictEqual } from 'node:util';
import { camelCase } from '../../model/text.js';
import { Verbatim, type Tree } from '../edit/data.js';

export interface Form {
  plain: Tree | undefined;
  write: (plain: Tree) => Tree;
}

type TreeMap = Map<string, Tree>;
const CONTENT = ['value', 'list', 'map'];

export const asIs = (plain: Tree | undefined): Form => ({ plain, write: (tree) => tree });

export function textIn(tree: Tree | undefined): string | undefined {
  if (tree instanceof Verbatim) return tree.text;
  return typeof tree === 'object' || tree === undefined ? undefined : String(tree);
}

const mapsIn = (tree: Tree | undefined) =>
  Array.isArray(tree) ? tree.filter((item) => item instanceof Map) : [];

const byKey = (list: Tree | undefined, column = 'key') =>
  new Map(mapsIn(list).map((item) => [textIn(item.get(column)) ?? '', item]));

function fromApiList(list: Tree): TreeMap {
  return new Map(Array.from(byKey(list), ([key, item]) => [key, fromApi(item)]));
}

function fromApi(item: TreeMap): Tree {
  const [list, map, value = ''] = [item.get('list'), item.get('map'), item.get('value')];
  return list ? mapsIn(list).map(fromApi) : map ? fromApiList(map) : value;
}

function toApiList(plain: TreeMap, list: Tree | undefined): Tree[] {
  const old = byKey(list);
  return Array.from(plain, ([key, value]) => toApi(value, old.get(key) ?? new Map([['key', key]])));
}

/** `old` is the item that stood there, or just its key. */
function toApi(plain: Tree, old: TreeMap = new Map()): Tree {
  if (CONTENT.some((key) => old.has(key)) && isDeepStrictEqual(fromApi(old), plain)) return old;
  const item = new Map(old);
  const type = camelCase(textIn(old.get('type')) ?? '');
  const put = (key: string, content: Tree, keepsType: boolean) => {
    for (const other of CONTENT) if (other !== key) item.delete(other);
    if (!keepsType) item.delete('type');
    return item.set(key, content);
  };
  const isPlainValue = old.has('value') && typeof old.get('value') === 'object';
  if (Array.isArray(plain) && !isPlainValue) {
    const items = mapsIn(old.get('list'));
    const sourceOf = (one: Tree, index: number) =>
      items.find((other) => isDeepStrictEqual(fromApi(other), one)) ??
      (items.length === plain.length ? items[index] : undefined);
    // The `null` that makes a table replace the inherited one has no API form.
    if (!plain.includes(null))
      return put(
        'list',
        plain.map((one, index) => toApi(one, sourceOf(one, index))),
        type === 'list',
      );
  }
  if (
    plain instanceof Map &&
    (old.has('map') || !old.has('key')) &&
    !plain.has('$file') &&
    !plain.has('$type')
  )
    return put('map', toApiList(plain, old.get('map')), type === 'map');
  const text = textIn(plain);
  const fits = { boolean: typeof plain === 'boolean', integer: /^-?\d+$/.test(text ?? '') };
  const keepsType =
    type === 'boolean' || type === 'integer'
      ? fits[type]
      : type === 'template' &&
        !fits.boolean &&
        (text !== undefined || (plain instanceof Map && plain.has('$file')));
  const isQuoted = keepsType && typeof old.get('value') === 'string';
  return put('value', isQuoted ? (text ?? plain) : plain, keepsType);
}

export function parametersForm(written: Tree | undefined): Form {
  if (!Array.isArray(written)) return asIs(written);
  return {
    plain: fromApiList(written),
    write: (plain) => (plain instanceof Map ? toApiList(plain, written) : plain),
  };
}

export function tableForm(written: Tree | undefined, columns: readonly [string, string]): Form {
  const [keyColumn, valueColumn] = columns;
  const rows = byKey(written, keyColumn);
  const fits = (row: TreeMap) => row.size === 2 && row.has(keyColumn) && row.has(valueColumn);
  if (!Array.isArray(written) || rows.size !== written.length || ![...rows.values()].every(fits))
    return asIs(written);
  const toRow = ([key, value]: [string, Tree]) =>
    new Map(rows.get(key) ?? [[keyColumn, key]]).set(valueColumn, value);
  return {
    plain: new Map(Array.from(rows, ([key, row]) => [key, row.get(valueColumn) ?? null])),
    write: (plain) => (plain instanceof Map ? Array.from(plain, toRow) : plain),
  };
}

/** `setupTag` and `teardownTag`. */
export function stepForm(written: Tree | undefined): Form {
  const step = Array.isArray(written) ? written[0] : written;
  return {
    plain: textIn(step) === undefined ? step : new Map([['tagName', step as Tree]]),
    write(plain) {
      const isBare = plain instanceof Map && plain.size === 1 && !(step instanceof Map);
      const short = (isBare ? plain.get('tagName') : undefined) ?? plain;
      return Array.isArray(written) && plain !== null ? [short] : short;
    },
  };
}
