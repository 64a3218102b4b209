/**
 * A tag is flagged when its change is both large and unlikely to be chance. The first condition
 * prevents alarms over small changes on a busy site, and the second over noise on a quiet one.
 */
import { sum } from './counters.js';
import { chanceOfMoreFailures, chanceOfSoFewFires, type Sample } from './statistics.js';
import { tagName, type TagTraffic, type Traffic } from './tally.js';

/** For a whole container: it is divided among the tests. */
const SIGNIFICANCE = 0.01;
/** Fewer could be one visitor with a blocker, or a few stray hits. */
const MIN_FAILURES = 5;
/** Not zero, so that a stray hit cannot hide a silent tag. */
const SILENT_SHARE = 0.02;
/** Fires come in clusters, by visitor and page, so the test expects only half of the old rate. */
const SAME_EVENT_ALLOWANCE = 2;
/** An event's share of traffic varies with the hour and the campaign. */
const VANISHED_EVENT_ALLOWANCE = 10;

export interface Flag {
  kind: 'failing' | 'silent';
  tagId: string;
  tagName: string | null;
  previous: Sample;
  current: Sample;
  pValue: number;
}

export function regressions(previous: Traffic, current: Traffic, undercount: number): Flag[] {
  const threshold = SIGNIFICANCE / (2 * previous.tags.size);
  const currentTagOf = tagMatcher(previous, current);
  const growth = sum(current.events.values()) / sum(previous.events.values());
  const usesNames = [...previous.tags.values()].some((tag) => tagName(tag) !== null);
  const flags: Flag[] = [];

  for (const tag of previous.tags.values()) {
    const name = tagName(tag);
    const before = sample(tag);
    const after = sample(currentTagOf(tag));
    const flag = (kind: Flag['kind'], pValue: number) => {
      if (pValue >= threshold) return;
      flags.push({ kind, tagId: tag.id, tagName: name, previous: before, current: after, pValue });
    };

    if (failsMuchMore(before, after)) flag('failing', chanceOfMoreFailures(before, after));

    // GTM's own listeners report as tags with no name, under ids that can change.
    if (usesNames && name === null) continue;
    let expected = 0;
    for (const [event, fires] of tag.fires) {
      const was = previous.events.get(event);
      const is = current.events.get(event);
      if (!was) continue;
      expected +=
        fires * (is ? is / was / SAME_EVENT_ALLOWANCE : growth / VANISHED_EVENT_ALLOWANCE);
    }
    const atMost = after.fires + undercount * tag.fires.size;
    if (atMost < expected * SAME_EVENT_ALLOWANCE * SILENT_SHARE) {
      flag('silent', chanceOfSoFewFires(before.fires, atMost, expected));
    }
  }
  return flags.sort((a, b) => a.pValue - b.pValue || a.tagId.localeCompare(b.tagId, 'en'));
}

export function sample(tag: TagTraffic | undefined): Sample {
  return { fires: sum(tag?.fires.values() ?? []), failures: tag?.failures ?? 0 };
}

function failsMuchMore(before: Sample, after: Sample): boolean {
  if (after.failures < MIN_FAILURES) return false;
  const was = before.failures / before.fires;
  const rise = after.failures / after.fires - was;
  return rise >= 0.05 || (rise >= 0.01 && rise >= was);
}

/** A tag that was recreated keeps its name, and one that was renamed keeps its id. */
function tagMatcher(previous: Traffic, current: Traffic) {
  const oldNames = new Set([...previous.tags.values()].map(tagName));
  // The busiest comes last and wins, so a stray hit is not mistaken for the tag.
  const byName = new Map(
    [...current.tags.values()]
      .sort((a, b) => sample(a).fires - sample(b).fires)
      .map((tag) => [tagName(tag), tag]),
  );
  return (tag: TagTraffic): TagTraffic | undefined => {
    const name = tagName(tag);
    const sameName = name === null ? undefined : byName.get(name);
    const sameId = current.tags.get(tag.id);
    if (!sameId) return sameName;
    const newName = tagName(sameId);
    const isAnotherTag = newName !== name && (name === null || (newName && oldNames.has(newName)));
    return isAnotherTag || sample(sameName).fires > sample(sameId).fires ? sameName : sameId;
  };
}
