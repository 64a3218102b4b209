/** The expectations that only a real page can answer: `pushed`, `hits` and `noTracking`. */
import {
  entriesOfKind,
  type Entry,
  type EntryOf,
  type Hit,
  type Push,
} from '../../../browser/recording.js';
import { isAmong } from '../../../browser/sites.js';
import { companyNames, companyOf, VENDORS } from '../../../browser/vendors/index.js';
import { child, itemsOf, mapEntries, plain, textOf, type Node } from '../../../definition/node.js';
import { isObject } from '../../../model/objects.js';
import { error, type Problem } from '../../../model/problem.js';
import { didYouMean, listOf, plural } from '../../../model/text.js';
import { clip } from '../../../report/format/fit.js';
import { mismatches, mismatchSentence } from '../../../simulate/scenario/judge/subset.js';
import { failure, type Found } from './findings.js';

const squeeze = (name: string) => name.toLowerCase().replace(/[^a-z0-9.]/g, '');
const decoderFor = (name: string) =>
  VENDORS.find(({ id, title }) =>
    [id, title, id.replace('google-', '')].map(squeeze).includes(squeeze(name)),
  );

export const vendorTitle = (vendor: string) =>
  VENDORS.find(({ id }) => id === vendor)?.title ?? vendor;

/** `GA4 purchase to https://…/g/collect` */
export const hitText = ({ vendor, event, type, url, tag }: Hit) =>
  `${event ? `${vendorTitle(vendor)} ${event}` : `A ${type}`} to ${clip(url, 100)}${tag ? `, from "${tag}"` : ''}`;

export const cookieText = ({ name, vendor = '' }: EntryOf<'cookie'>) =>
  `The cookie ${name} of ${vendorTitle(vendor)}`;

/** A misspelt vendor would make `times: 0` pass. */
export function unknownVendor(expected: Node): Problem[] {
  const name = textOf(child(expected, 'vendor')) ?? '';
  const isCompany = () => companyNames().some((one) => squeeze(one) === squeeze(name));
  // Facebook's hits are Meta's, and would never match under the company's name.
  const isDecoded = /^(facebook|google ?analytics|bing( ads)?)$/i.test(name);
  if (decoderFor(name) || name.includes('.') || (!isDecoded && isCompany())) return [];
  const ids = VENDORS.map(({ id }) => id);
  const hint =
    didYouMean(name, ids) ?? `Use one of ${ids.join(', ')}, or the host that gets the hit.`;
  return [error(`No vendor is named "${name}".`, hint, expected.at)];
}

function isFrom(name: string, { vendor, url }: Hit): boolean {
  const address = new URL(url);
  const names = [vendor, companyOf(address)?.name ?? vendor].map(squeeze);
  const decoder = decoderFor(name);
  if (decoder) return decoder.id === vendor;
  return isAmong([name.toLowerCase()], address) || names.includes(squeeze(name));
}

function checkHit(expected: Node, hits: readonly Hit[]): Found[] {
  const [vendor = '', event, start] = ['vendor', 'event', 'url'].map((key) =>
    textOf(child(expected, key)),
  );
  const times = child(expected, 'times');
  const wanted = times && (plain(times) as number);
  const pattern =
    expected.is === 'map'
      ? mapEntries(expected, (one, key) => (key === 'vendor' || key === 'times' ? undefined : one))
      : expected;
  function differencesOf(hit: Hit) {
    // As in `requests`, the start of an address is enough.
    const url = start !== undefined && hit.url.startsWith(start) ? start : hit.url;
    return mismatches(pattern, { ...hit, url, params: { ...hit.fields, ...hit.params } }, '');
  }
  const ofVendor = hits.filter((hit) => isFrom(vendor, hit));
  const matching = ofVendor.filter((hit) => differencesOf(hit).length === 0);
  if (wanted === undefined ? matching.length > 0 : matching.length === wanted) return [];

  const subject = [decoderFor(vendor)?.title ?? vendor, event].filter(Boolean).join(' ');
  const near = ofVendor.filter((hit) => event === undefined || hit.event === event);
  const others = [
    ...new Set(hits.map((hit) => `${vendorTitle(hit.vendor)} ${hit.event ?? hit.type}`)),
  ];
  let found: Found;
  if (matching.length > 0)
    found = failure(
      'expect',
      `The hit ${subject} was sent ${plural(matching.length, 'time')}, not ${wanted}.`,
      matching.map((hit) => `${hitText(hit)}.`),
    );
  else if (near.length > 0)
    found = failure(
      'expect',
      `The hit ${subject} does not hold what is expected.`,
      near.flatMap(differencesOf).map(mismatchSentence),
    );
  else
    found = failure('expect', `No hit ${subject} was sent.`, [
      others.length > 0 ? `The hits were ${listOf(others)}.` : 'There was no hit.',
    ]);
  return [{ ...found, at: expected.at, isMissing: matching.length < (wanted ?? 1) }];
}

export function checkHits(expect: Node | undefined, entries: readonly Entry[]): Found[][] {
  const hits = entriesOfKind(entries, 'hit').map(({ hit }) => hit);
  return itemsOf(child(expect, 'hits')).map((expected) => checkHit(expected, hits));
}

/** A gtag event's parameters match both as they are and under `eventModel`, where GTM puts them. */
function messageOf({ isGtag, event, data }: Push): unknown {
  const params = isGtag && event ? (data as unknown[])[2] : undefined;
  return isGtag && event ? { ...(isObject(params) && params), event, eventModel: params } : data;
}

export function checkPushed(expect: Node | undefined, entries: readonly Entry[]): Found[] {
  const pushes = entriesOfKind(entries, 'push').filter(
    ({ data, event }) => event ?? isObject(data),
  );
  return itemsOf(child(expect, 'pushed')).flatMap((expected) => {
    const differencesOf = (push: Push) => mismatches(expected, messageOf(push), '');
    const matching = pushes.filter((push) => differencesOf(push).length === 0);
    if (matching.some(({ isLost }) => !isLost)) return [];
    const event = textOf(child(expected, 'event'));
    const near = pushes.filter((push) => event !== undefined && push.event === event);
    const events = [...new Set(pushes.flatMap((push) => push.event ?? []))];
    const fail = (message: string, details: string[]) => ({
      ...failure('expect', message, details),
      at: expected.at,
      isMissing: matching.length === 0,
    });
    if (matching.length > 0)
      return fail('The push never reached GTM.', [
        'The data layer had been overwritten, or the container reads another.',
      ]);
    if (near.length > 0)
      return fail(
        `The push "${event}" does not hold what is expected.`,
        near.flatMap(differencesOf).map(mismatchSentence),
      );
    return fail(event ? `"${event}" was not pushed.` : 'No push holds what is expected.', [
      events.length > 0 ? `The events were ${listOf(events)}.` : 'There was no event.',
    ]);
  });
}

/** A sentence for each vendor's script that had no chance to send anything. */
export const failedScriptsIn = (entries: readonly Entry[]) =>
  entriesOfKind(entries, 'scriptFailed').map(
    ({ url, cause }) => `${clip(url, 100)} could not be loaded: ${cause}.`,
  );

/** A sentence for each hit and cookie that tracks. */
export function trackingIn(entries: readonly Entry[]): string[] {
  const hits = entriesOfKind(entries, 'hit').filter(({ hit }) => hit.isTracking && !hit.cookieless);
  const cookies = entriesOfKind(entries, 'cookie').filter(({ vendor }) => vendor);
  return [
    ...hits.map(({ hit }) => `${hitText(hit)}.`),
    ...cookies.map((one) => `${cookieText(one)}.`),
  ];
}
