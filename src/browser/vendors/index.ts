/** Turns a request into hits. A new vendor is a file in this folder, and a line in `VENDORS`. */
import thirdParties from 'third-party-web/nostats-subset.js';
import { own } from '../../model/objects.js';
import type { Hit, Purpose } from '../recording.js';
import { floodlight } from './floodlight.js';
import { ga4 } from './ga4.js';
import { googleAds } from './google-ads.js';
import { linkedin } from './linkedin.js';
import { meta } from './meta.js';
import { microsoft } from './microsoft.js';
import { tiktok } from './tiktok.js';
import { universalAnalytics } from './universal-analytics.js';
import { fieldsOf, queryOf, type Sent } from './vendor.js';

export const VENDORS = [
  ga4,
  googleAds,
  floodlight,
  meta,
  tiktok,
  microsoft,
  linkedin,
  universalAnalytics,
];

export interface Request {
  url: URL;
  type: Hit['type'];
  body?: string;
}

const PURPOSES: Record<string, Purpose> = {
  ad: 'ad_storage',
  marketing: 'ad_storage',
  social: 'ad_storage',
  analytics: 'analytics_storage',
};
const PHOTO = /\.(jpe?g|webp|avif|svg|ico)$/i;
/** Some pixels are PNG files too, so only one whose own name says that it is an icon counts as one. */
const ICON = /\b(icon|logo|close|cross|arrow|sprite)[\w@-]{0,40}\.png$/i;
const IMAGE_OPTION = /^(\d+|v|ver|w|h|q|width|height|quality|fm|format|fit|crop|auto|dpr)$/;
const MULTIPART_FIELD = /; name="([^"]*)"\r\n\r\n([^]*?)\r\n--/g;

/** Under the names that `companyOf` gives, so that a vendor's hits and cookies have one name. */
const OTHER_COOKIES: [vendor: string, Purpose, RegExp][] = [
  ['Hotjar', 'analytics_storage', /^_hj/],
  ['Clarity', 'analytics_storage', /^_cl[cs]k$/],
  ['Matomo', 'analytics_storage', /^_pk_(id|ses)/],
  ['Segment', 'analytics_storage', /^ajs_(anonymous|user)_id$/],
  ['Adobe Experience Cloud', 'analytics_storage', /^(AMCV_|s_vi$|s_ecid$)/],
  ['Hubspot', 'analytics_storage', /^(__hstc|hubspotutk)$/],
  ['Pinterest', 'ad_storage', /^(_pin_unauth|_epik)$/],
  ['Snapchat', 'ad_storage', /^_scid/],
  ['reddit', 'ad_storage', /^_rdt_uuid$/],
  ['Criteo', 'ad_storage', /^cto_bundle$/],
];

export const companyOf = (url: URL) => thirdParties.getEntity(`https://${url.hostname}/`);
export const companyNames = () => thirdParties.entities.map(({ name }) => name);

export function purposeOf(url: URL): Purpose | undefined {
  const { name, category = '' } = companyOf(url) ?? {};
  // The list of companies calls Clarity a utility.
  return OTHER_COOKIES.find(([vendor]) => vendor === name)?.[1] ?? own(PURPOSES, category);
}

export function cookieOwner(name: string): { vendor: string; purpose: Purpose } | undefined {
  const known = VENDORS.find(({ cookies }) => cookies?.test(name));
  if (known) return { vendor: known.id, purpose: known.purpose };
  const other = OTHER_COOKIES.find(([, , pattern]) => pattern.test(name));
  return other && { vendor: other[0], purpose: other[1] };
}

function sentBy({ url, body = '' }: Request): Sent {
  const query = queryOf(url.search);
  try {
    return { url, query, body, json: JSON.parse(body) as unknown };
  } catch {
    const parts = [...body.matchAll(MULTIPART_FIELD)];
    const form = parts.length > 0 ? parts.map(([, name = '', value = '']) => [name, value]) : body;
    const fields = Object.fromEntries(new URLSearchParams(form as string | [string, string][]));
    return { url, query: { ...query, ...fields }, body };
  }
}

const addressOf = ({ protocol, host, pathname }: URL) => `${protocol}//${host}${pathname}`;

/** The hits in a request that one of the decoders knows. */
export function decode(request: Request): Hit[] | undefined {
  const sent = sentBy(request);
  for (const vendor of VENDORS) {
    const { id, purpose } = vendor;
    const hits = vendor.decode(sent)?.map((decoded): Hit => ({
      vendor: id,
      ...decoded,
      url: addressOf(request.url),
      type: request.type,
      isTracking: true,
      purpose,
      cookieless: decoded.consent?.[purpose] === 'denied',
    }));
    if (hits) return hits;
  }
  return undefined;
}

/** A request to another site that no decoder knows. */
export function otherHit(request: Request): Hit {
  const { url, type } = request;
  const { query, json } = sentBy(request);
  const [company, purpose] = [companyOf(url), purposeOf(url)];
  const category = company?.category ?? '';
  // A collector can be on a CDN, or be named like a photo, so an image passes as content only if
  // its query holds nothing but a size or a version.
  const isImage =
    type === 'pixel' &&
    (PHOTO.test(url.pathname) ||
      ICON.test(url.pathname) ||
      ['cdn', 'hosting'].includes(category)) &&
    Object.keys(query).every((key) => IMAGE_OPTION.test(key));
  const isContent = isImage || ['consent-provider', 'tag-manager'].includes(category);
  const params = { ...query, ...(Array.isArray(json) ? { body: json } : fieldsOf(json)) };
  return {
    vendor: company?.name ?? url.hostname,
    params,
    fields: {},
    url: addressOf(url),
    type,
    isTracking: purpose !== undefined || (!isContent && (type === 'pixel' || type === 'beacon')),
    purpose,
  };
}
