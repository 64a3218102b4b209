import type { HostServices, ParsedUrl } from './apis.js';

interface UrlOptions {
  component?: string;
  stripWww?: unknown;
  defaultPages?: unknown;
  queryKey?: unknown;
}

const COMPONENTS: Record<string, (url: ParsedUrl, options: UrlOptions) => string | undefined> = {
  PROTOCOL: ({ protocol }) => protocol.slice(0, -1),
  HOST: ({ hostname }, { stripWww }) => (stripWww ? hostname.replace(/^www\d*\./, '') : hostname),
  PORT: ({ port, protocol }) => port || ({ 'http:': '80', 'https:': '443' }[protocol] ?? ''),
  PATH({ pathname }, { defaultPages }) {
    const start = pathname.lastIndexOf('/') + 1;
    const isDefault = Array.isArray(defaultPages) && defaultPages.includes(pathname.slice(start));
    return isDefault ? pathname.slice(0, start) : pathname;
  },
  EXTENSION: ({ pathname }) => /\.([^./]*)[^.]*$/.exec(pathname)?.[1] ?? '',
  QUERY: ({ query, search }, { queryKey }) =>
    queryKey ? query.find(([key]) => key === queryKey)?.[1] : search.slice(1),
  FRAGMENT: ({ hash }) => hash.slice(1),
};

export const URL_COMPONENTS = Object.keys(COMPONENTS);

/** A part of a URL, for variables and template APIs. The default is all but the fragment. */
export function urlComponent(host: HostServices, text: string, options: UrlOptions) {
  const { component = '', queryKey } = options;
  const url = host.parseUrl(text);
  if (!url) return component === 'QUERY' && queryKey ? undefined : '';
  const read = COMPONENTS[component];
  return read ? read(url, options) : url.href.replace(/#.*/, '');
}
