/** Sets of entity ids as the record stores them: `{ "tag": "3-7,12" }`. */
import type { EntityId } from '../../gtm/wire/ids.js';
import { getOrAdd } from '../../model/objects.js';

export type IdRanges = Record<string, string>;

/** Anyone can edit notes, so a range must not be able to fill the memory. */
const LONGEST_RANGE = 100_000;

export function toRanges(ids: Iterable<EntityId>): IdRanges {
  const byKind = new Map<string, string[]>();
  for (const id of ids) {
    const [kind = '', number = ''] = id.split(':');
    getOrAdd(byKind, kind, () => []).push(number);
  }
  const joined = (numbers: string[]) => {
    const runs: [string, string][] = [];
    for (const number of numbers.sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))) {
      const run = runs.at(-1);
      if (run && Number(number) === Number(run[1]) + 1) run[1] = number;
      else runs.push([number, number]);
    }
    return runs.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join();
  };
  return Object.fromEntries(Array.from(byKind, ([kind, numbers]) => [kind, joined(numbers)]));
}

export function fromRanges(ranges: IdRanges = {}): Set<EntityId> {
  const ids = new Set<EntityId>();
  for (const [kind, text] of Object.entries(ranges)) {
    for (const part of text.split(',')) {
      const [first, last] = /^(\d{1,15})-(\d{1,15})$/.exec(part)?.slice(1).map(Number) ?? [];
      if (first === undefined || last === undefined) ids.add(`${kind}:${part}`);
      else for (let n = first; n <= last && ids.size < LONGEST_RANGE; n++) ids.add(`${kind}:${n}`);
    }
  }
  return ids;
}
