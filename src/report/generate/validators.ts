/** A JSON Schema as an expression made of the functions in checks.ts. */
import type { JsonSchema } from '../../model/contract.js';
import { isObject } from '../../model/objects.js';
import { literal, quoted } from './source-text.js';
import { referencedName } from './types.js';

const NUMBERS = { minimum: '>=', maximum: '<=', exclusiveMinimum: '>', exclusiveMaximum: '<' };

/** By the end of the keyword: the check, the size of a value, and what is counted. */
const SIZES = {
  Length: ['ifString', 'Array.from(value).length', 'characters'],
  Items: ['ifArray', 'value.length', 'items'],
  Properties: ['ifObject', 'Object.keys(value).length', 'keys'],
} as const;

const entriesOf = (value: unknown) => Object.entries(isObject(value) ? value : {});
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const texts = (values: readonly unknown[]) => values.map((one) => quoted(String(one))).join(', ');
const test = (check: string, text: string, condition: string) =>
  `${check}(${quoted(text)}, (value) => ${condition})`;

function* valueChecks(schema: JsonSchema): Generator<string> {
  const { type, enum: allowed, pattern, multipleOf } = schema;
  if (type !== undefined) yield `ofType(${texts([type].flat())})`;
  if ('const' in schema) yield `among(${literal(schema.const)})`;
  if (Array.isArray(allowed)) yield `among(${allowed.map(literal).join(', ')})`;
  for (const [keyword, operator] of Object.entries(NUMBERS)) {
    const limit = schema[keyword];
    if (typeof limit === 'number')
      yield test('ifNumber', `be ${operator} ${limit}`, `value ${operator} ${limit}`);
  }
  if (typeof multipleOf === 'number') {
    const share = `value / ${multipleOf}`;
    yield test(
      'ifNumber',
      `be a multiple of ${multipleOf}`,
      `Math.abs(Math.round(${share}) - ${share}) <= 1e-9`,
    );
  }
  for (const [suffix, [check, size, unit]] of Object.entries(SIZES)) {
    const [least, most] = [schema[`min${suffix}`], schema[`max${suffix}`]];
    if (typeof least === 'number')
      yield test(check, `have at least ${least} ${unit}`, `${size} >= ${least}`);
    if (typeof most === 'number')
      yield test(check, `have at most ${most} ${unit}`, `${size} <= ${most}`);
  }
  if (typeof pattern === 'string')
    yield test('ifString', `match ${pattern}`, `matches(${quoted(pattern)}, value)`);
}

/** `nameOf` gives the function that checks one of the contract's `$defs`. */
export function validatorOf(schema: unknown, nameOf: (definition: string) => string): string {
  if (!isObject(schema)) return schema === false ? "must('be absent', () => false)" : 'all()';
  const of = (inner: unknown) => validatorOf(inner, nameOf);

  function* objectChecks({
    required,
    properties,
    patternProperties,
    additionalProperties: extra,
    dependencies,
    propertyNames,
  }: JsonSchema) {
    if (listOf(required).length > 0) yield `required(${texts(listOf(required))})`;
    for (const [key, inner] of entriesOf(properties)) yield `field(${quoted(key)}, ${of(inner)})`;
    const patterns = entriesOf(patternProperties).map(
      ([one, inner]) => [`matches(${quoted(one)}, key)`, inner] as const,
    );
    for (const [matches, inner] of patterns) yield `fields((key) => ${matches}, ${of(inner)})`;
    if (extra === false || isObject(extra)) {
      const named = [
        ...entriesOf(properties).map(([key]) => `key === ${quoted(key)}`),
        ...patterns.map(([one]) => one),
      ];
      const applies = named.length > 0 ? `(key) => !(${named.join(' || ')})` : '() => true';
      yield `fields(${applies}${extra ? `, ${of(extra)}` : ''})`;
    }
    for (const [key, needs] of entriesOf(dependencies))
      yield `when(all(ofType("object"), required(${quoted(key)})), ${of(Array.isArray(needs) ? { required: needs } : needs)}, all())`;
    if (propertyNames !== undefined)
      yield test(
        'ifObject',
        'have other keys',
        `Object.keys(value).every((key) => passes(${of(propertyNames)}, key))`,
      );
  }

  function* arrayChecks({ items, additionalItems, contains, uniqueItems }: JsonSchema) {
    if (Array.isArray(items))
      yield `items((index) => [${items.map(of).join(', ')}][index] || ${of(additionalItems)})`;
    else if (items !== undefined) yield `items(() => ${of(items)})`;
    if (contains !== undefined)
      yield test(
        'ifArray',
        'hold an item of the kind in the contract',
        `value.some((item) => passes(${of(contains)}, item))`,
      );
    if (uniqueItems)
      yield test(
        'ifArray',
        'have no duplicates',
        'value.every((a, at) => value.findIndex((b) => equal(a, b)) === at)',
      );
  }

  function* combinedChecks({
    $ref,
    allOf,
    anyOf,
    oneOf,
    not,
    if: condition,
    then,
    else: otherwise,
  }: JsonSchema) {
    const passing = (list: unknown) =>
      `[${listOf(list).map(of).join(', ')}].filter((check) => passes(check, value)).length`;
    if ($ref !== undefined) yield nameOf(referencedName($ref));
    yield* listOf(allOf).map(of);
    if (anyOf) yield test('must', 'have one of the forms in the contract', `${passing(anyOf)} > 0`);
    if (oneOf)
      yield test(
        'must',
        'have exactly one of the forms in the contract',
        `${passing(oneOf)} === 1`,
      );
    if (not !== undefined)
      yield test(
        'must',
        'not have the form that the contract rules out',
        `!passes(${of(not)}, value)`,
      );
    if (condition !== undefined) yield `when(${of(condition)}, ${of(then)}, ${of(otherwise)})`;
  }

  const checks = [
    ...valueChecks(schema),
    ...objectChecks(schema),
    ...arrayChecks(schema),
    ...combinedChecks(schema),
  ];
  return checks.length === 1 ? checks.join() : `all(${checks.join(', ')})`;
}
