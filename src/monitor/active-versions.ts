/**
 * Finds the current version, and the one that it replaced, from traffic. Version numbers are not
 * enough: a rollback lowers them, staging is ahead, old tabs stay open and anyone can send 9999.
 *
 * A version *leads* if, over some stretch of time, it has a margin of events more than all other
 * versions together. Going back from the newest hit, the first to lead is current, and the next
 * is previous.
 */
import { sum } from './counters.js';
import type { Traffic } from './tally.js';

const MIN_MARGIN = 20;
/** A share of all the container's events, so that a busier site needs a larger margin. */
const MARGIN_SHARE = 0.005;

export function activeVersions(versions: Map<number | null, Traffic>) {
  const slots = new Map<number, Map<number, number>>();
  const totals = new Map<number, number>();
  for (const [version, { arrivals }] of versions) {
    if (version === null) continue;
    totals.set(version, sum(arrivals.values()));
    for (const [time, events] of arrivals) {
      slots.set(time, (slots.get(time) ?? new Map<number, number>()).set(version, events));
    }
  }
  const margin = Math.max(MIN_MARGIN, sum(totals.values()) * MARGIN_SHARE);
  const newestFirst = [...slots].sort(([a], [b]) => b - a).map(([, slot]) => slot);
  const [first, second] = leaders(newestFirst, margin);

  // If no version leads, use the highest version number that has enough traffic.
  const highestBelow = (limit: number) =>
    [...totals]
      .filter(([version, events]) => version < limit && events >= margin)
      .sort(([a], [b]) => b - a)[0]?.[0] ?? null;
  const current = first ?? highestBelow(Infinity);
  return { current, previous: current === null ? null : (second ?? highestBelow(current)) };
}

function leaders(slots: Map<number, number>[], margin: number): Set<number> {
  const found = new Set<number>();
  const runs = new Map<number, { lead: number; seen: number }>();
  let seen = 0;
  for (const slot of slots) {
    const total = sum(slot.values());
    for (const [version, events] of slot) {
      const run = runs.get(version) ?? { lead: 0, seen };
      // Events since this version's last slot were all others'. A run that is behind starts over.
      const lead = Math.max(0, run.lead - (seen - run.seen)) + events - (total - events);
      runs.set(version, { lead, seen: seen + total });
      if (lead >= margin) found.add(version);
    }
    seen += total;
  }
  return found;
}
