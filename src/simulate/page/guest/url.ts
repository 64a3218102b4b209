import { urlComponent } from '../../template/guest/url.js';
import type { Host } from './state.js';

/** Whether a link leads off the page's domain, its subdomains and the listed ones. */
export function isOutbound(host: Host, link: string, page: string, affiliates: string): boolean {
  const domainOf = (text: string) =>
    urlComponent(host, /^https?:\/\//i.test(text) ? text : `http://${text}`, {
      component: 'HOST',
      stripWww: true,
    }) ?? '';
  const target = domainOf(link);
  const isAt = (domain: string) =>
    domain !== '' && (target.includes(domain) || `.${target}`.endsWith(`.${domainOf(domain)}`));
  return link !== '' && ![page, ...affiliates.replace(/\s/g, '').split(',')].some(isAt);
}

/** The `urlMatches` operator. */
export function urlsMatch(host: Host, left: string, right: string): boolean {
  const [a, b] = [left, right].map((text) => {
    const url = host.parseUrl(text);
    if (!url) return undefined;
    const scheme = url.port ? url.protocol : url.protocol.replace('https:', 'http:');
    const path = url.pathname.toLowerCase().replace(/\/$/, '');
    return `${scheme}//${url.hostname.replace(/^www\d*\./, '')}:${url.port}${path}`;
  });
  return a !== undefined && a === b;
}
