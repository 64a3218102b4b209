/** What a decoder is, and the parts that decoders share. */
import { isObject } from '../../model/objects.js';
import type { ConsentState, Fields, Hit, Purpose } from '../recording.js';

export type Query = Record<string, string>;

export interface Sent {
  url: URL;
  /** Of the address, and of a body that is a form. */
  query: Query;
  body: string;
  /** The body, if it is JSON. */
  json?: unknown;
}

export type Decoded = Pick<Hit, 'id' | 'event' | 'params' | 'fields' | 'consent'>;

export interface Vendor {
  /** What a journey calls it. */
  id: string;
  title: string;
  purpose: Purpose;
  cookies?: RegExp;
  /** It sends each event to several addresses, which counts as one hit. These fields tell two apart. */
  mirrors?: string[];
  /** Goes by path and parameters, never by host alone, so that first-party endpoints count. */
  decode(request: Sent): Decoded[] | undefined;
}

export const queryOf = (text: string): Query => Object.fromEntries(new URLSearchParams(text));

export const fieldsOf = (value: unknown): Fields => (isObject(value) ? value : {});

export const textIn = (value: unknown) =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;

/** The fields that `names` lists, under their new names. */
export function renamed(fields: Fields, names: Record<string, string>): Fields {
  const present = Object.entries(names).filter(([from]) => fields[from] !== undefined);
  return Object.fromEntries(present.map(([from, to]) => [to, fields[from]]));
}

/** The fields whose names match, each under the pattern's first group. */
export function matching(query: Query, pattern: RegExp): Query {
  const pairs = Object.entries(query).flatMap(([key, value]) => {
    const name = pattern.exec(key)?.[1];
    return name === undefined ? [] : [[name, value] as const];
  });
  return Object.fromEntries(pairs);
}

const GCD_TYPES = ['ad_storage', 'analytics_storage', 'ad_user_data', 'ad_personalization'];

/** Google's signals: `gcs=G1xy` has a digit for two types, and `gcd` a letter for four. */
export function googleConsent({ gcs = '', gcd = '' }: Query): ConsentState | undefined {
  const letters = gcd.match(/[a-z]/g) ?? [];
  const digits = /^G1(.)(.)/.exec(gcs)?.slice(1) ?? [];
  const state: ConsentState = {};
  for (const [index, type] of GCD_TYPES.entries()) {
    const signal = digits[index] ?? letters[index] ?? '';
    if (/[0mpqu]/.test(signal)) state[type] = 'denied';
    if (/[1nrtv]/.test(signal)) state[type] = 'granted';
  }
  return Object.keys(state).length > 0 ? state : undefined;
}
