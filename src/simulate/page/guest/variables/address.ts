/** Addresses as GTM's own variables and conditions read them: the way a link's `href` is parsed. */
import { own } from '../../../../model/objects.js';
import { orUndefined } from '../../../template/guest/common-apis.js';
import { URL_COMPONENTS, urlComponent } from '../../../template/guest/url.js';
import { requireString } from '../../../template/guest/values.js';
import type { PageState } from '../state.js';
import { Unknown } from '../unknown.js';

/** Resolves one parameter of a variable. */
export type Field = (key: string) => unknown;

export const withoutFragment = (url: string) => url.replace(/#[^]*/, '');

/** An empty address is not resolved against the page. */
const absolute = ({ container, tab }: PageState, text: string) =>
  text && container.host.resolveUrl(text, tab.url);

const decode = (text: string) => orUndefined(() => decodeURIComponent(text.replaceAll('+', ' ')));

/** The first value of the key. One with a bad escape is undefined. */
function queryValue(query: string, key: string): string | undefined {
  const pairs = query.split('&').map((pair) => pair.split('='));
  const found = pairs.find(([name = '']) => decode(name) === key);
  return found && decode(found.slice(1).join('='));
}

function readQuery(query: string, field: Field): string | undefined {
  const written = String((field('queryKey') as string | undefined) ?? '');
  const keys = field('multiQueryKeys') ? written.replace(/\s/g, '').split(',') : [written];
  const values = written ? keys.map((key) => queryValue(query, key)) : [query];
  const skipsEmpty = field('ignoreEmptyQueryParam');
  return values.find((value) => value !== undefined && !(skipsEmpty && value === ''));
}

/** The part that a variable's `component` names. Throws when it has to parse what is not text. */
export function addressPart(page: PageState, address: unknown, field: Field): unknown {
  const component = (field('component') as string | undefined) ?? 'URL';
  if (component === 'URL') return withoutFragment(String(address));
  if (!URL_COMPONENTS.includes(component))
    return new Unknown(`the URL component ${component} is not simulated`);
  const url = absolute(page, requireString('A URL variable', address));
  const options = { component, stripWww: field('stripWww'), defaultPages: field('defaultPages') };
  const part = urlComponent(page.container.host, url, options) ?? '';
  if (component === 'QUERY') return readQuery(part, field);
  return component === 'PATH' && !part.startsWith('/') ? `/${part}` : part;
}

export const componentField =
  (component: string, stripWww = false): Field =>
  (key) =>
    own<unknown>({ component, stripWww }, key);

/** A page can stand in another address or referrer, under `gtm.url` or `gtm.referrer`. */
export function pageAddress({ model, tab }: PageState, which: 'url' | 'referrer'): unknown {
  const pushed = model.get(`gtm.${which}`, 1);
  return pushed && !(pushed instanceof Unknown) ? pushed : tab[which];
}

export function referrerPart(page: PageState, field: Field): unknown {
  const referrer = pageAddress(page, 'referrer');
  return referrer ? addressPart(page, referrer, field) : '';
}

/** Ignores the query, the fragment, `www`, the path's case, a last slash, and http against https. */
export function urlsMatch(page: PageState, left: string, right: string): boolean {
  const [a, b] = [left, right].map((text) => {
    const part = (name: string, of = text) =>
      addressPart(page, of, componentField(name, true)) as string;
    // What an address lacks is the page's.
    const origin = part('HOST') ? text : page.tab.url;
    const scheme = `${part('PROTOCOL') || part('PROTOCOL', origin)}:${part('PORT', origin)}`;
    const path = part('PATH').toLowerCase().replace(/\/$/, '');
    return [scheme.replace('https:443', 'http:80'), part('HOST', origin), path].join(' ');
  });
  return a === b;
}

/** Whether a link leads off the page's domain, its subdomains and the listed ones. */
export function isOutbound(page: PageState, link: string, affiliates: string): boolean {
  const domainOf = (text: string) =>
    urlComponent(page.container.host, /^https?:\/\//i.test(text) ? text : `http://${text}`, {
      component: 'HOST',
      stripWww: true,
    }) ?? '';
  const target = domainOf(link);
  const isAt = (domain: string) =>
    domain !== '' && (target.includes(domain) || `.${target}`.endsWith(`.${domainOf(domain)}`));
  return link !== '' && ![page.tab.url, ...affiliates.replace(/\s/g, '').split(',')].some(isAt);
}
