import { createHash, createHmac } from 'node:crypto';
import { getDomain } from 'tldts';
import { URL_FIELDS, type HostServices, type ParsedUrl } from './guest/apis.js';

// Signatures in tests must be the same on every machine, and a real key has no place there.
const TEST_KEY = 'gtmctl';

/** Pure functions that QuickJS lacks. They are all that a template can make the host do. */
export const hostServices: HostServices = {
  parseUrl(text) {
    if (!URL.canParse(text)) return undefined;
    const url = new URL(text);
    const parts = Object.fromEntries(URL_FIELDS.map((field) => [field, url[field]]));
    return { ...parts, query: [...url.searchParams] } as ParsedUrl;
  },
  registrableDomain: (text) => getDomain(text, { allowPrivateDomains: true }) ?? '',
  toBase64: (text, encoding) => Buffer.from(text).toString(encoding),
  fromBase64: (text) => Buffer.from(text, 'base64').toString(),
  sha256: (text, encoding) => createHash('sha256').update(text).digest(encoding),
  hmacSha256: (text, keyId, encoding) =>
    createHmac('sha256', `${TEST_KEY}:${keyId}`).update(text).digest(encoding),
};
