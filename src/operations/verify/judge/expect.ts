/** Judges one `expect`. What could not be observed is not checked, and never passes. */
import type { Entry } from '../../../browser/recording.js';
import { child, itemsOf, mapEntries, textOf, type Node } from '../../../definition/node.js';
import { keyOf, type Entities } from '../../../model/entity.js';
import type { StepTrace } from '../../../simulate/page/visit.js';
import { checkExpect } from '../../../simulate/scenario/judge/expect.js';
import { failure, notChecked, type Found } from './findings.js';
import { checkHits, checkPushed, trackingIn } from './hits.js';
import { SIMULATED_KEYS } from './tags.js';

export interface Observed {
  entries: readonly Entry[];
  trace: StepTrace;
  entities: Entities;
  isSimulated: boolean;
}

/** The consent that each of Google's tags needs. Without it they send cookieless pings. */
const GOOGLE_TAGS: Record<string, string> = {
  googtag: 'analytics_storage',
  gaawc: 'analytics_storage',
  gaawe: 'analytics_storage',
  awct: 'ad_storage',
  sp: 'ad_storage',
  flc: 'ad_storage',
  fls: 'ad_storage',
  gclidw: 'ad_storage',
};

/** With the container held back, a tag that fires stands for the hits that it would send. */
function simulatedTracking({ trace, entities }: Observed): { sure: string[]; unsure: string[] } {
  const [sure, unsure]: [string[], string[]] = [[], []];
  for (const { tag, outcome, denied = [] } of trace.runs) {
    if (outcome !== 'fired' && outcome !== 'unknown') continue;
    const { type = '' } = entities.get(keyOf({ kind: 'tag', name: tag })) ?? {};
    const needs = Object.hasOwn(GOOGLE_TAGS, type) ? GOOGLE_TAGS[type] : undefined;
    const loadsScript = trace.requests.some((one) => one.tag === tag && one.kind === 'script');
    if (outcome === 'unknown') unsure.push(`It is unknown whether "${tag}" fires.`);
    else if (needs) {
      if (!denied.includes(needs)) sure.push(`"${tag}" fired, and ${needs} was not denied.`);
    } else if (loadsScript || trace.opaque.some((one) => one.tag === tag))
      unsure.push(`"${tag}" fired, and only a real container shows what it sends.`);
  }
  return { sure, unsure };
}

function checkNoTracking(expect: Node | undefined, observed: Observed): Found[] {
  const { at } = child(expect, 'noTracking') ?? {};
  if (!at) return [];
  const { sure = [], unsure = [] } = observed.isSimulated ? simulatedTracking(observed) : {};
  const tracking = [...trackingIn(observed.entries), ...sure];
  if (tracking.length > 0)
    return [
      { ...failure('expect', 'There was tracking, and there should be none.', tracking), at },
    ];
  return unsure.length > 0
    ? [{ ...notChecked('expect', 'It is unknown whether there is tracking.', unsure), at }]
    : [];
}

function checkHitsOf(expect: Node | undefined, { entries, isSimulated }: Observed): Found[] {
  const results = checkHits(expect, entries);
  if (!isSimulated) return results.flat();
  // The hits of vendors' scripts are missing, so a hit that is there counts, and no number does.
  return itemsOf(child(expect, 'hits')).flatMap((expected, index) => {
    if (results[index]?.length === 0 && !child(expected, 'times')) return [];
    const subject = ['vendor', 'event'].flatMap((key) => textOf(child(expected, key)) ?? []);
    const why = 'With --simulate no container runs, so its tags send no hits.';
    return { ...notChecked('expect', `The hit ${subject.join(' ')}.`, [why]), at: expected.at };
  });
}

function checkTags(expect: Node | undefined, { trace, entities, isSimulated }: Observed): Found[] {
  if (expect?.is !== 'map') return [];
  const unseen = isSimulated ? [] : SIMULATED_KEYS;
  const why = 'A real container does not show this. Use `hits`, or run with --simulate.';
  const skipped = unseen.flatMap((key) => {
    const { at } = child(expect, key) ?? {};
    return at ? { ...notChecked('expect', `The expectation \`${key}\`.`, [why]), at } : [];
  });
  const rest = mapEntries(expect, (one, key) => (unseen.includes(key) ? undefined : one));
  const problems = checkExpect(rest, {
    trace,
    entities,
    tagName: (name) => name,
    covers: () => true,
  });
  return [
    ...problems.map(({ message, details, at, unknown }) => ({
      ...(unknown ? notChecked : failure)('expect', message, details),
      at,
    })),
    ...skipped,
  ];
}

export const judgeExpect = (expect: Node | undefined, observed: Observed): Found[] => [
  ...checkPushed(expect, observed.entries),
  ...checkTags(expect, observed),
  ...checkHitsOf(expect, observed),
  ...checkNoTracking(expect, observed),
];
