/** Hits and cookies before consent or after a refusal. Each is judged by the consent of its moment. */
import {
  entriesOfKind,
  type Choice,
  type Entry,
  type EntryOf,
  type Purpose,
} from '../../../browser/recording.js';
import type { Step } from '../read/journey.js';
import { notChecked, warning, type Found } from './findings.js';
import { hitText, vendorTitle } from './hits.js';
import type { SimulatedTag } from './simulated.js';

const PURPOSES: Purpose[] = ['analytics_storage', 'ad_storage'];

export const showsBanner = (entries: readonly Entry[]) =>
  entries.some(({ kind }) => kind === 'banner' || kind === 'choice');

/** The first step that could answer a banner. What the page grants before it is not the visitor's word. */
export function firstAnswerStep(steps: readonly Step[], entries: readonly Entry[]): number {
  function leftBannerAlone(step: number): boolean {
    const own = entries.filter((entry) => entry.step === step);
    const isUsed = entriesOfKind(own, 'click').some(({ isInBanner }) => isInBanner);
    return !isUsed && own.some(({ kind }) => kind === 'banner');
  }
  const index = steps.findIndex(({ action }, step) =>
    'click' in action || 'fill' in action
      ? !leftBannerAlone(step)
      : 'banner' in action || 'push' in action,
  );
  return index < 0 ? Infinity : index;
}

type Consent = Pick<EntryOf<'consent'>, 'state' | 'updated'>;

/** Follows what the visitor has said: on the banner, and then through the page's consent updates. */
function followAnswers(firstAnswer: number) {
  const answers: Partial<Record<Purpose, Choice>> = {};
  let choice: EntryOf<'choice'> | undefined;
  /** The step of a click, on this page, that was not on one of the banner's known buttons. */
  let clicked: number | undefined;

  function note(entry: Entry): void {
    if (entry.kind === 'page') clicked = undefined;
    if (entry.kind === 'click' && entry.step !== choice?.step) clicked = entry.step;
    if (entry.kind === 'choice') {
      [choice, clicked] = [entry, undefined];
      for (const type of PURPOSES) answers[type] = entry.choice;
    }
    if (entry.kind !== 'consent' || entry.step < firstAnswer) return;
    const isVisitors = clicked === entry.step;
    for (const type of PURPOSES.filter((one) => entry.updated.includes(one))) {
      if (entry.state[type] === 'denied') {
        if (isVisitors || answers[type]) answers[type] = 'reject';
        // Only the visitor can take a refusal back.
      } else if (isVisitors || choice?.choice !== 'reject') answers[type] = 'accept';
    }
  }
  return { answers, note };
}

/** The tracking cookies that are left after these entries, and were last written without consent. */
export function cookiesWithoutConsent(
  entries: readonly Entry[],
  firstAnswer: number,
): EntryOf<'cookie'>[] {
  const { answers, note } = followAnswers(firstAnswer);
  const cookies = new Map<string, EntryOf<'cookie'>>();
  for (const entry of entries) {
    note(entry);
    if (entry.kind !== 'cookie' && entry.kind !== 'cookieRemoved') continue;
    const key = JSON.stringify([entry.domain, entry.name]);
    if (entry.kind === 'cookie' && entry.purpose && answers[entry.purpose] !== 'accept')
      cookies.set(key, entry);
    else cookies.delete(key);
  }
  return [...cookies.values()];
}

/** `tags` stand for the hits of a container that was held back. */
export function checkConsent(
  entries: readonly Entry[],
  tags: readonly SimulatedTag[],
  hasBanner: boolean,
  firstAnswer: number,
): Found[] {
  // What is sent ahead of the page's first default is judged by that default.
  const [first] = entriesOfKind(entries, 'consent');
  let consent: Consent = { state: first?.state ?? {}, updated: [] };
  const { answers, note } = followAnswers(firstAnswer);

  function momentOf(purpose: Purpose | undefined, own = consent.state): string | undefined {
    const types = purpose ? [purpose] : PURPOSES;
    const said = types.map((type) => answers[type]);
    if (said.includes('accept')) return undefined;
    if (said.includes('reject')) return 'after a refusal';
    const states = types.map((type) => consent.state[type] ?? own[type]);
    const isDenied = states.includes('denied') && !states.includes('granted');
    return hasBanner || isDenied ? 'before consent' : undefined;
  }

  const found: Found[] = [];
  let isTracked = false;
  function judge(
    step: number,
    moment: string | undefined,
    what: string,
    detail: string,
    kind = warning,
  ) {
    if (moment) found.push(kind('consent', `${what} ${moment}.`, [detail], step));
    isTracked = true;
  }
  for (const entry of [...entries, ...tags].sort((a, b) => a.step - b.step || a.time - b.time)) {
    const { step } = entry;
    if (entry.kind === 'simulated') {
      const { purpose, text } = entry;
      if (purpose) judge(step, momentOf(purpose), 'Google would get a hit', text);
      else judge(step, momentOf(purpose), 'Whether tags send hits', text, notChecked);
      continue;
    }
    note(entry);
    if (entry.kind === 'consent') consent = entry;
    if (entry.kind === 'hit' && entry.hit.isTracking && !entry.hit.cookieless) {
      const { hit } = entry;
      const moment = momentOf(hit.purpose, hit.tag ? hit.consent : undefined);
      judge(step, moment, `${vendorTitle(hit.vendor)} got a hit`, `${hitText(hit)}.`);
    }
    if (entry.kind === 'cookie' && entry.vendor) {
      const what = `${vendorTitle(entry.vendor)} set a cookie`;
      judge(step, momentOf(entry.purpose), what, `${entry.name}, on ${entry.domain}.`);
    }
  }
  if (hasBanner || first || !isTracked || found.length > 0) return found;
  return [
    notChecked('consent', 'Whether tracking waits for consent.', [
      'The page has no banner and no consent state.',
    ]),
  ];
}
