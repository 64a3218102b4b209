import type { HostServices } from './apis.js';

export const URL_COMPONENTS = [
  'PROTOCOL',
  'HOST',
  'PORT',
  'PATH',
  'EXTENSION',
  'QUERY',
  'FRAGMENT',
];

interface UrlOptions {
  component?: unknown;
  stripWww?: unknown;
  defaultPages?: unknown;
  queryKey?: unknown;
}

/** A part of a URL, for variables and template APIs. The default is all but the fragment. */
export function urlComponent(
  host: HostServices,
  text: string,
  options: UrlOptions,
): string | undefined {
  const { component, stripWww, defaultPages, queryKey } = options;
  const url = host.parseUrl(text);
  if (!url) return component === 'QUERY' && queryKey ? undefined : '';
  switch (component) {
    case 'PROTOCOL':
      return url.protocol.slice(0, -1);
    case 'HOST':
      return stripWww ? url.hostname.replace(/^www\d*\./, '') : url.hostname;
    case 'PORT':
      return url.port || ({ 'http:': '80', 'https:': '443' }[url.protocol] ?? '');
    case 'PATH': {
      const start = url.pathname.lastIndexOf('/') + 1;
      const isDefault =
        Array.isArray(defaultPages) && defaultPages.includes(url.pathname.slice(start));
      return isDefault ? url.pathname.slice(0, start) : url.pathname;
    }
    case 'EXTENSION':
      return /\.([^./]*)[^.]*$/.exec(url.pathname)?.[1] ?? '';
    case 'QUERY':
      return queryKey ? url.query.find(([key]) => key === queryKey)?.[1] : url.search.slice(1);
    case 'FRAGMENT':
      return url.hash.slice(1);
    default:
      return url.href.replace(/#.*/, '');
  }
}
