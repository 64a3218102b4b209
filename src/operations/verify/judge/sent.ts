/** What is wrong with hits, whatever the journey expects: personal data, and hits that are sent twice. */
import stringify from 'fast-json-stable-stringify';
import { entriesOfKind, type Entry, type Hit } from '../../../browser/recording.js';
import { groupBy } from '../../../report/format/group-by.js';
import { looksPersonal } from '../../../rules/privacy/personal-data.js';
import type { Journey } from '../read/journey.js';
import { warning, type Found } from './findings.js';
import { hitText, vendorTitle } from './hits.js';

/** `logo@2x.png` is no address. */
const EMAIL =
  /[\w.+-](?:@|%(?:25)*40)[a-z\d-]{1,63}(?:\.[a-z\d-]{1,63}){0,5}\.(?!(?:png|jpe?g|gif|webp|avif|svg|js|css)\b)[a-z]{2,24}\b/i;
const HASH = /^([a-f\d]{32,}|[\w+/-]{43}=?|tv\.\d.*)$/i;
const NO_VALUE = /^(|true|false|yes|no|null|undefined|\(not set\)|\d)$/i;
/** Meta's short names for an email address, a phone number and a name. */
const SHORT_NAME = /^ud\[(em|ph|fn|ln)\]$/;

function* leavesOf(value: unknown, path: string[] = []): Generator<[path: string, text: string]> {
  if (typeof value === 'string' || typeof value === 'number') yield [path.join('.'), String(value)];
  else if (value && typeof value === 'object')
    for (const [key, inner] of Object.entries(value)) yield* leavesOf(inner, [...path, key]);
}

function personalDataIn(
  { params, fields, url }: Hit,
  typed: readonly [string, string][],
): string[] {
  const seen = new Set<string>();
  const leaves = [
    ...leavesOf(params),
    ...leavesOf(fields),
    ['Its path', new URL(url).pathname] as const,
  ];
  return leaves.flatMap(([path, text]) => {
    // A decoded parameter is also there under the vendor's own name.
    if (seen.has(text)) return [];
    const field = typed.find(
      ([, value]) => text.includes(value) || text.includes(encodeURIComponent(value)),
    );
    const isNamed =
      (looksPersonal(path) || SHORT_NAME.test(path)) && !HASH.test(text) && !NO_VALUE.test(text);
    let what = isNamed && 'is a personal field, and is not hashed';
    if (field) what = `holds what was typed into ${field[0]}`;
    if (EMAIL.test(text)) what = 'holds an email address';
    if (what) seen.add(text);
    return what ? `${path} ${what}.` : [];
  });
}

export function checkPersonalData(entries: readonly Entry[], { steps }: Journey): Found[] {
  const typed = steps
    .flatMap(({ action }) => ('fill' in action ? Object.entries(action.fill) : []))
    .filter(([selector, value]) => value.length >= 5 && looksPersonal(selector));
  const sent = [...entriesOfKind(entries, 'hit'), ...entriesOfKind(entries, 'copy')];
  return sent.flatMap(({ hit, step }) => {
    const details = personalDataIn(hit, typed);
    const message = `Personal data went to ${vendorTitle(hit.vendor)}${hit.event ? `, in ${hit.event}` : ''}.`;
    return details.length > 0 ? warning('personal-data', message, details, step) : [];
  });
}

/** The same event and data on one page in one step, or the same transaction anywhere. */
export function checkDuplicates(entries: readonly Entry[]): Found[] {
  let [page, address] = [0, ''];
  const hits = entries.flatMap((entry) => {
    if (entry.kind === 'page' || (entry.kind === 'history' && entry.url !== address))
      [page, address] = [page + 1, entry.url];
    if (entry.kind !== 'hit' || !entry.hit.isTracking) return [];
    const { vendor, id, event, params, url, cookieless } = entry.hit;
    // With no event and no data, it may be a heartbeat or a different hit.
    if (!event && Object.keys(params).length === 0) return [];
    const what = params.transaction_id || [page, entry.step, params, event ?? url];
    return { ...entry, key: stringify([vendor, id, event, cookieless, params.label, what]) };
  });
  return groupBy(hits, ({ key }) => key).flatMap((same) => {
    const [{ hit }, second] = same;
    const message = `${vendorTitle(hit.vendor)} got ${hit.event ?? `a ${hit.type}`} ${same.length} times, with the same ${hit.params.transaction_id ? 'transaction id' : 'data'}.`;
    const details = [
      `${hitText(hit)}.`,
      'Look for a second push, a second tag, or code on the page that sends it too.',
    ];
    return second ? warning('duplicate-hit', message, details, second.step) : [];
  });
}
