/** Compares a value with what a scenario expects. */
import { plain, type Node } from '../../../definition/node.js';
import type { Location } from '../../../model/problem.js';
import { isObject, own } from '../../../model/objects.js';
import { didYouMean } from '../../../model/text.js';
import { isUnknown } from '../../page/visit.js';
import { isUndefined } from '../read/scenario.js';
import { show } from '../../template/guest/show.js';

interface Mismatch {
  /** `eventSettingsTable.value is 2, not 20` */
  text: string;
  at: Location;
  /** `Did you mean …?` */
  hint?: string;
  unknown?: true;
}

export const mismatchSentence = ({ text, hint }: Mismatch) =>
  hint ? `${text}. ${hint}` : `${text}.`;

/** GTM's fields are text, so `20` and `"20"` are the same; `null` stands for no value. */
function isSame(expected: Node, actual: unknown): boolean {
  if (expected.is === 'list' || expected.is === 'map') return false;
  if (expected.is === 'null' || actual === undefined || actual === null)
    return expected.is === 'null' && (actual === undefined || actual === null);
  if (typeof actual === 'string') return actual === expected.text;
  return actual === plain(expected) || JSON.stringify(actual) === expected.text;
}

/** A map may have more keys than expected. A list has the same items, in order. */
export function mismatches(
  expected: Node,
  actual: unknown,
  path: string,
  hint?: string,
): Mismatch[] {
  const { at } = expected;
  const below = (step: string | number) => (path ? `${path}.${step}` : String(step));
  if (isUnknown(actual))
    return [{ text: `${path} cannot be known: ${actual.$unknown}`, at, unknown: true }];
  if (isUndefined(expected))
    return actual === undefined ? [] : [{ text: `${path} is ${show(actual)}, not undefined`, at }];
  const mayHoldKeys = isObject(actual) || actual === undefined;
  if (expected.is === 'map' && expected.entries.size && mayHoldKeys) {
    const keys = Object.keys(actual ?? {});
    return [...expected.entries].flatMap(([key, inner]) => {
      const near = keys.includes(key) ? undefined : didYouMean(key, keys);
      return mismatches(inner, own(actual, key), below(key), near);
    });
  }
  if (expected.is === 'map' && isObject(actual)) return [];
  if (expected.is === 'list' && Array.isArray(actual) && actual.length === expected.items.length)
    return expected.items.flatMap((item, index) => mismatches(item, actual[index], below(index)));
  if (isSame(expected, actual)) return [];
  const wanted = expected.is === 'number' ? expected.text : show(plain(expected));
  const verdict = expected.is === 'null' ? 'but should have no value' : `not ${wanted}`;
  return [{ text: `${path} is ${show(actual)}, ${verdict}`, at, hint }];
}
