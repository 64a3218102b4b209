/** Judges one `expect`. What could not be observed is not checked, and never passes. */
import { entriesOfKind, type Entry, type EntryOf } from '../../../browser/recording.js';
import { child, itemsOf, mapEntries, plain, textOf, type Node } from '../../../definition/node.js';
import type { Entities } from '../../../model/entity.js';
import type { StepTrace } from '../../../simulate/page/visit.js';
import { checkExpect } from '../../../simulate/scenario/judge/expect.js';
import { failure, notChecked, type Found } from './findings.js';
import { checkHits, checkPushed, cookieText, trackingIn } from './hits.js';
import { trackingTags } from './simulated.js';
import { SIMULATED_KEYS } from './tags.js';

export interface Observed {
  entries: readonly Entry[];
  /** The tracking cookies that earlier steps set without consent, and that are still there. */
  earlierCookies: readonly EntryOf<'cookie'>[];
  /** In this step or an earlier one, a sentence each. */
  failedScripts: string[];
  trace: StepTrace;
  entities: Entities;
  isSimulated: boolean;
}

function checkNoTracking(expect: Node | undefined, observed: Observed): Found[] {
  const { at } = child(expect, 'noTracking') ?? {};
  if (!at) return [];
  const tags = observed.isSimulated ? trackingTags(observed.trace, observed.entities) : [];
  const sure = tags.filter(({ purpose }) => purpose).map(({ text }) => text);
  const newTabs = observed.isSimulated ? entriesOfKind(observed.entries, 'newTab') : [];
  const unsure = [
    ...tags.filter(({ purpose }) => !purpose).map(({ text }) => text),
    ...newTabs.map(({ url }) => `${url} opened in a new tab, whose tags are not simulated.`),
    ...observed.failedScripts,
  ];
  const cookies = observed.earlierCookies.map(
    (cookie) => `${cookieText(cookie)}, set without consent in step ${cookie.step + 1}.`,
  );
  const tracking = [...trackingIn(observed.entries), ...cookies, ...sure];
  if (tracking.length > 0)
    return [
      { ...failure('expect', 'There was tracking, and there should be none.', tracking), at },
    ];
  return unsure.length > 0
    ? [{ ...notChecked('expect', 'It is unknown whether there is tracking.', unsure), at }]
    : [];
}

function checkHitsOf(expect: Node | undefined, observed: Observed): Found[] {
  const { entries, isSimulated, failedScripts } = observed;
  const results = checkHits(expect, entries);
  return itemsOf(child(expect, 'hits')).flatMap((expected, index) => {
    const [problem] = results[index] ?? [];
    const times = child(expected, 'times');
    const subject = ['vendor', 'event'].flatMap((key) => textOf(child(expected, key)) ?? []);
    const unknown = (why: string[]) => ({
      ...notChecked('expect', `The hit ${subject.join(' ')}.`, why),
      at: expected.at,
    });
    if (!isSimulated) {
      const isInDoubt = failedScripts.length > 0 && times && plain(times) === 0;
      return problem ?? (isInDoubt ? unknown(failedScripts) : []);
    }
    // The hits of vendors' scripts are missing, so a hit that is there counts, and one that is not says nothing.
    if (problem && !problem.isMissing) return problem;
    if (!problem && !times) return [];
    return unknown(['With --simulate no container runs, so its tags send no hits.']);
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
