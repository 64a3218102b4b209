/**
 * The functions that a generated validator is made of. Each follows JSON Schema draft 7, as
 * `gtmctl test` does. No message holds a value, because `contract_errors` may be sent to a vendor.
 */

export const CHECK_TYPES = `«/** A path, what is wrong there, and the key if it is one that the schema does not allow. */
type Breach = [path: string, text: string, extraKey?: string];
type Check = (value: unknown, path: string) => Breach[];
»`;

/** By name. One may use those above it. */
export const CHECKS: Record<string, string> = {
  isObject: `const isObject = (value«: unknown»)«: value is Record<string, unknown>» =>
  typeof value === 'object' && value !== null && !Array.isArray(value);`,
  has: `const has = (object«: Record<string, unknown>», key«: string») =>
  Object.prototype.hasOwnProperty.call(object, key) && object[key] !== undefined;`,
  below: `const below = (path«: string», key«: string | number») => (path ? path + '.' : '') + key;`,
  each: `const each = «<T>»(items«: readonly T[]», check«: (item: T, index: number) => Breach[]») =>
  items.reduce«<Breach[]>»((found, item, index) => found.concat(check(item, index)), []);`,
  equal: `const equal = (a«: unknown», b«: unknown»)«: boolean» =>
  a === b ||
  (Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((item, index) => equal(item, b[index]))) ||
  (isObject(a) && isObject(b) && Object.keys(a).length === Object.keys(b).length &&
    Object.keys(a).every((key) => key in b && equal(a[key], b[key])));`,
  all: `const all = (...checks«: Check[]»)«: Check» => (value, path) => each(checks, (check) => check(value, path));`,
  must: `const must = (text«: string», test«: (value: unknown) => boolean»)«: Check» => (value, path) =>
  test(value) ? [] : [[path, 'must ' + text]];`,
  passes: `const passes = (check«: Check», value«: unknown») => check(value, '').length === 0;`,
  ofType: `const ofType = (...types«: string[]») =>
  must('be ' + types.join(' or '), (value) =>
    types.some((type) =>
      type === 'null' ? value === null
      : type === 'array' ? Array.isArray(value)
      : type === 'object' ? isObject(value)
      : type === 'integer' ? Number.isInteger(value)
      : type === 'number' ? Number.isFinite(value)
      : typeof value === type));`,
  among: `const among = (...allowed«: unknown[]») =>
  must('be ' + allowed.map((one) => JSON.stringify(one)).join(' or '), (value) => allowed.some((one) => equal(one, value)));`,
  ifNumber: `const ifNumber = (text«: string», test«: (value: number) => boolean») =>
  must(text, (value) => typeof value !== 'number' || test(value));`,
  ifString: `const ifString = (text«: string», test«: (value: string) => boolean») =>
  must(text, (value) => typeof value !== 'string' || test(value));`,
  ifArray: `const ifArray = (text«: string», test«: (value: unknown[]) => boolean») =>
  must(text, (value) => !Array.isArray(value) || test(value));`,
  ifObject: `const ifObject = (text«: string», test«: (value: Record<string, unknown>) => boolean») =>
  must(text, (value) => !isObject(value) || test(value));`,
  matches: `const matches = (pattern«: string», text«: string») => new RegExp(pattern, 'u').test(text);`,
  required: `const required = (...keys«: string[]»)«: Check» => (value, path) =>
  isObject(value) ? each(keys, (key) => (has(value, key) ? [] : [[below(path, key), 'is missing']])) : [];`,
  field: `const field = (key«: string», check«: Check»)«: Check» => (value, path) =>
  isObject(value) && has(value, key) ? check(value[key], below(path, key)) : [];`,
  fields: `const fields = (applies«: (key: string) => boolean», check«?: Check»)«: Check» => (value, path) =>
  !isObject(value) ? [] : each(Object.keys(value).filter(applies), (key) =>
    check ? check(value[key], below(path, key)) : [[below(path, key), 'is not in the contract', path ? '' : key]]);`,
  items: `const items = (checkAt«: (index: number) => Check | undefined»)«: Check» => (value, path) =>
  !Array.isArray(value) ? [] : each(Array.from(value), (item, index) => (checkAt(index) || all())(item, below(path, index)));`,
  when: `const when = (condition«: Check», then«: Check», otherwise«: Check»)«: Check» => (value, path) =>
  (passes(condition, value) ? then : otherwise)(value, path);`,
};
