/**
 * What the real page answered for the variables that the simulator cannot work out. A container
 * reads the page when it handles an event: at the push, or on its own start for one that was queued.
 */
import { isDeepStrictEqual } from 'node:util';
import type { Entry, Fields } from '../../browser/recording.js';
import { mapValues } from '../../model/objects.js';
import type { Target } from '../../model/target.js';
import type { VisitStep } from '../../simulate/page/visit.js';
import { probePrefix } from './questions.js';

const RACED = {
  $unknown: 'it changed while the container was loading, so its value depends on the network',
};

/**
 * Gives a function from the index of one of a page's entries to the variables' values for its event.
 * The container can start at the entry `start`, at the earliest.
 */
export function answersOn(entries: readonly Entry[], start: number, targets: readonly Target[]) {
  const prefixes = targets.map(probePrefix);
  let known: Fields = {};
  const history = entries.map(({ answers = {} }) => {
    for (const [name, value] of Object.entries(answers)) {
      const prefix = prefixes.find((one) => name.startsWith(one));
      if (prefix) known = { ...known, [name.slice(prefix.length)]: value };
    }
    return known;
  });
  const loaded = entries.findIndex(({ kind }) => kind === 'loaded');

  return (index: number): Fields => {
    const earliest = history[Math.max(index, start)] ?? {};
    const latest = history[Math.max(index, start, loaded)] ?? {};
    return mapValues(latest, (value, name) =>
      isDeepStrictEqual(value, earliest[name]) ? value : RACED,
    );
  };
}

/** Gives a function that turns each set of values into stubs for those that have changed. */
export function changedStubs() {
  let before: Fields = {};
  return (values: Fields): VisitStep['stubs'] => {
    const changed = Object.entries(values).filter(
      ([name, value]) => !isDeepStrictEqual(value, before[name]),
    );
    before = values;
    return changed.length > 0 ? { variables: Object.fromEntries(changed) } : undefined;
  };
}
