import { getDomain } from 'tldts';

/** The registered domain. An IP address or `localhost` has none, and each port is then a site. */
export const siteOf = ({ hostname, host }: URL) =>
  getDomain(hostname, { allowPrivateDomains: true }) ?? host;

/** `hosts` are names, each with its subdomains, and with a port or for any. */
export function isAmong(hosts: readonly string[], url: URL): boolean {
  return hosts.some((one) =>
    [url.host, url.hostname].some((name) => `.${name}`.endsWith(`.${one}`)),
  );
}
