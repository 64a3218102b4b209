/** Hits and cookies before consent or after a refusal. Each is judged by the consent of its moment. */
import {
  entriesOfKind,
  type Choice,
  type Entry,
  type EntryOf,
  type Purpose,
} from '../../../browser/recording.js';
import { notChecked, warning, type Found } from './findings.js';
import { hitText, vendorTitle } from './hits.js';

const PURPOSES: Purpose[] = ['analytics_storage', 'ad_storage'];

export const showsBanner = (entries: readonly Entry[]) =>
  entries.some(({ kind }) => kind === 'banner' || kind === 'choice');

export function checkConsent(entries: readonly Entry[], hasBanner: boolean): Found[] {
  // What is sent ahead of the page's first default is judged by that default.
  const [first] = entriesOfKind(entries, 'consent');
  let consent: Pick<EntryOf<'consent'>, 'state' | 'updated'> = {
    state: first?.state ?? {},
    updated: [],
  };
  let choice: Choice | undefined;

  function momentOf(purpose: Purpose | undefined, own = consent.state): string | undefined {
    const types = purpose ? [purpose] : PURPOSES;
    const state = { ...own, ...consent.state };
    if (choice === 'reject') return 'after a refusal';
    const isGiven = (type: string) => consent.updated.includes(type) && state[type] === 'granted';
    if (choice === 'accept' || types.some(isGiven)) return undefined;
    const states = types.map((type) => state[type]);
    const isDenied = states.includes('denied') && !states.includes('granted');
    return hasBanner || isDenied ? 'before consent' : undefined;
  }

  const found: Found[] = [];
  let isTracked = false;
  for (const entry of entries) {
    if (entry.kind === 'consent') consent = entry;
    if (entry.kind === 'choice') choice = entry.choice;
    if (entry.kind === 'hit' && entry.hit.isTracking && !entry.hit.cookieless) {
      const { hit } = entry;
      const moment = momentOf(hit.purpose, hit.tag ? hit.consent : undefined);
      if (moment)
        found.push(
          warning(
            'consent',
            `${vendorTitle(hit.vendor)} got a hit ${moment}.`,
            [`${hitText(hit)}.`],
            entry.step,
          ),
        );
      isTracked = true;
    }
    if (entry.kind === 'cookie' && entry.vendor) {
      const moment = momentOf(entry.purpose);
      if (moment)
        found.push(
          warning(
            'consent',
            `${vendorTitle(entry.vendor)} set a cookie ${moment}.`,
            [`${entry.name}, on ${entry.domain}.`],
            entry.step,
          ),
        );
      isTracked = true;
    }
  }
  if (hasBanner || first || !isTracked || found.length > 0) return found;
  return [
    notChecked('consent', 'Whether tracking waits for consent.', [
      'The page has no banner and no consent state.',
    ]),
  ];
}
