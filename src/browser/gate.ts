/** Decides for each request whether it leaves the browser. Whatever is not known to be safe stays. */
import type { Hit } from './recording.js';
import { isAmong } from './sites.js';
import { companyOf, decode, otherHit, purposeOf } from './vendors/index.js';

export interface Policy {
  /** The site's own hosts, and the others that it needs. */
  hosts: string[];
  sendHits: boolean;
  /** Answer every container's script with an empty one. */
  holdsContainers: boolean;
  /** For a container's id, the parameters that make its script an environment's. */
  environments: ReadonlyMap<string, Record<string, string>>;
}

export interface Outgoing {
  url: URL;
  method: string;
  /** As the DevTools protocol names it. */
  resourceType: string;
  body?: string;
  /** For a document: where it is to be shown. */
  place?: 'tab' | 'popup' | 'frame';
}

export interface Verdict {
  hits: Hit[];
  isHeld: boolean;
  /** The container, and the address to ask for in its place. */
  rewrite?: { container: string; url: string };
}

const LOADS = ['Script', 'Stylesheet', 'Font'];
const PASS: Verdict = { hits: [], isHeld: false };

/** A first-party loader has any path, but keeps the id. */
function containerIn({ url, resourceType }: Outgoing): string | undefined {
  const id = url.searchParams.get('id') ?? '';
  const isLoader = resourceType === 'Script' || url.pathname.endsWith('/gtm.js');
  return isLoader && id.startsWith('GTM-') ? id : undefined;
}

function typeOf({ resourceType, method, place }: Outgoing): Hit['type'] {
  if (resourceType === 'Image') return 'pixel';
  if (resourceType === 'Script') return 'script';
  if (resourceType === 'Ping' || (method !== 'GET' && place !== 'tab')) return 'beacon';
  if (place) return place === 'frame' ? 'frame' : 'page';
  return 'fetch';
}

function isNeeded({ url, resourceType, method, place }: Outgoing, policy: Policy): boolean {
  if (isAmong(policy.hosts, url) || LOADS.includes(resourceType)) return true;
  // A link may lead to a payment page, but not through a tracker's redirect.
  if (place === 'tab') return purposeOf(url) === undefined;
  // A banner cannot show without its settings.
  return method === 'GET' && companyOf(url)?.category === 'consent-provider';
}

export function decide(outgoing: Outgoing, policy: Policy): Verdict {
  const container = containerIn(outgoing);
  if (container) {
    const parameters = policy.environments.get(container);
    if (!parameters) return { hits: [], isHeld: policy.holdsContainers };
    const url = new URL(outgoing.url);
    for (const [name, value] of Object.entries(parameters)) url.searchParams.set(name, value);
    return { ...PASS, rewrite: { container, url: url.href } };
  }
  const request = { ...outgoing, type: typeOf(outgoing) };
  const hits = decode(request) ?? (isNeeded(outgoing, policy) ? undefined : [otherHit(request)]);
  if (!hits) return PASS;
  // The browser makes these by itself: a preflight comes ahead of the hit.
  const isBrowsers = outgoing.method === 'OPTIONS' || outgoing.url.pathname === '/favicon.ico';
  return { hits: isBrowsers ? [] : hits, isHeld: !policy.sendHits };
}
