import { show } from './show.js';
import { isPlain, own, typeOf } from './values.js';

/** The first place where two values differ in structure, or undefined if they are equal. */
export function difference(actual: unknown, expected: unknown, path = ''): string | undefined {
  if (actual === expected || Object.is(actual, expected)) return undefined;
  const type = typeOf(actual);
  const at = (where: string, is: string, wanted: string) =>
    `${where.replace(/^\./, '') || 'it'} is ${is}, not ${wanted}`;
  if (type !== typeOf(expected) || (type !== 'array' && type !== 'object')) {
    const areFunctions = type === 'function' && type === typeOf(expected);
    return at(path, show(actual), areFunctions ? 'the expected one' : show(expected));
  }
  const [left, right] = [actual as object, expected as object];
  const keys = [...new Set([...Object.keys(left), ...Object.keys(right)])];
  // An array is its elements, without extras such as the index of a match.
  const indexes = keys.filter((name) => /^\d+$/.test(name));
  for (const key of type === 'array' ? [...indexes, 'length'] : keys) {
    const inner = type === 'array' && key !== 'length' ? `${path}[${key}]` : `${path}.${key}`;
    const found = difference(own(left, key), own(right, key), inner);
    if (found) return found;
    if (type === 'object' && Object.hasOwn(left, key) !== Object.hasOwn(right, key)) {
      return Object.hasOwn(left, key)
        ? at(inner, 'undefined', 'absent')
        : at(inner, 'absent', 'undefined');
    }
  }
  return undefined;
}

const equal = (a: unknown, b: unknown) => difference(a, b) === undefined;

type Test = (subject: unknown, ...args: unknown[]) => boolean;

interface Matcher {
  /** Completes "Expected the subject to…". */
  expectation: string;
  test: Test;
  /** The subject's types, if the matcher and its negation both fail on others. */
  types?: string[];
}

const isInfinite: Test = (subject) => subject === Infinity || subject === -Infinity;
const SIZED = ['string', 'array'];
const lengthOf = (subject: unknown) => (subject as unknown[]).length;

function has(subject: unknown, value: unknown): boolean {
  if (Array.isArray(subject)) return subject.some((item) => equal(item, value));
  return typeof value === 'string' && (subject as string).includes(value);
}

function containsExactly(subject: unknown, ...values: unknown[]): boolean {
  const left = [...(subject as unknown[])];
  for (const value of values) {
    const index = left.findIndex((item) => equal(item, value));
    if (index < 0) return false;
    left.splice(index, 1);
  }
  return left.length === 0;
}

function pair(name: string, negated: string, expectation: string, test: Test, types?: string[]) {
  const opposite: Test = (subject, ...args) => !test(subject, ...args);
  return {
    [name]: { expectation: `to ${expectation}`, test, types },
    [negated]: { expectation: `not to ${expectation}`, test: opposite, types },
  };
}

const is = (expectation: string, test: Test): Matcher => ({
  expectation: `to be ${expectation}`,
  test,
});
const compares = (expectation: string, test: (a: number, b: number) => boolean) =>
  is(expectation, (subject, bound) => test(subject as number, bound as number));

export const MATCHERS: Record<string, Matcher> = {
  ...pair('isUndefined', 'isDefined', 'be undefined', (subject) => subject === undefined),
  ...pair('isNull', 'isNotNull', 'be null', (subject) => subject === null),
  ...pair('isTruthy', 'isFalsy', 'be truthy', Boolean),
  ...pair('isNaN', 'isNotNaN', 'be NaN', Number.isNaN),
  ...pair('isInfinity', 'isNotInfinity', 'be infinite', isInfinite),
  ...pair('isEqualTo', 'isNotEqualTo', 'equal', equal),
  ...pair('isStrictlyEqualTo', 'isNotStrictlyEqualTo', 'be identical to', (a, b) => a === b),
  ...pair('isAnyOf', 'isNoneOf', 'be any of', (subject, ...values) => has(values, subject)),
  ...pair('isEmpty', 'isNotEmpty', 'be empty', (subject) => lengthOf(subject) === 0, SIZED),
  ...pair('containsExactly', 'doesNotContainExactly', 'contain exactly', containsExactly, [
    'array',
  ]),
  contains: {
    expectation: 'to contain',
    test: (subject, ...values) => values.every((value) => has(subject, value)),
    types: SIZED,
  },
  doesNotContain: {
    expectation: 'not to contain',
    test: (subject, ...values) => !values.some((value) => has(subject, value)),
    types: SIZED,
  },
  hasLength: {
    expectation: 'to have length',
    test: (subject, length) => lengthOf(subject) === length,
    types: SIZED,
  },
  isTrue: is('true', (subject) => subject === true),
  isFalse: is('false', (subject) => subject === false),
  isGreaterThan: compares('greater than', (a, b) => a > b),
  isGreaterThanOrEqualTo: compares('at least', (a, b) => a >= b),
  isLessThan: compares('less than', (a, b) => a < b),
  isLessThanOrEqualTo: compares('at most', (a, b) => a <= b),
  isArray: is('an array', Array.isArray),
  isBoolean: is('a boolean', (subject) => typeof subject === 'boolean'),
  isFunction: is('a function', (subject) => typeof subject === 'function'),
  isNumber: is('a number', (subject) => typeof subject === 'number'),
  isObject: is('an object', isPlain),
  isString: is('a string', (subject) => typeof subject === 'string'),
};
