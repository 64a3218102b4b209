import type { WebApiName } from '../../../rules/template-code/apis.js';
import type { Grants } from '../../../rules/template-code/permissions.js';
import type { Api, HostServices } from './apis.js';
import { commonApis, decodeCookie } from './common-apis.js';
import type { Page, PageRequest } from './page.js';
import { URL_COMPONENTS, urlComponent } from './url.js';
import {
  copyValue,
  isPlain,
  notify,
  own,
  requireFunction,
  requireString,
  type Fields,
} from './values.js';
import { windowApis } from './window-apis.js';

/** The web APIs of one template on one page, with no permission checks. */
export function webApis(page: Page, grants: Grants, host: HostServices): Record<WebApiName, Api> {
  const stored = new Map<string, unknown>();

  function request(
    kind: PageRequest['kind'],
    url: unknown,
    onSuccess: unknown,
    onFailure: unknown,
  ) {
    const wanted = { kind, url: requireString(`A ${kind} URL`, url) };
    page.request(
      wanted,
      () => notify(onSuccess),
      () => notify(onFailure),
    );
  }

  // The APIs name components in lower case, and their whole URL keeps its fragment.
  function readUrl(url: string, name: unknown) {
    const component = URL_COMPONENTS.find((one) => one.toLowerCase() === name);
    return component ? urlComponent(host, url, { component }) : (host.parseUrl(url)?.href ?? '');
  }

  function queryValues(url: string, key: unknown, all: unknown) {
    const values = (host.parseUrl(url)?.query ?? [])
      .filter(([name]) => name === key)
      .map(([, value]) => value);
    return all ? values : values[0];
  }

  return {
    ...commonApis(page, grants, host),
    ...windowApis(page.window),
    addConsentListener(type, callback) {
      const listener = requireFunction('addConsentListener', callback);
      page.addConsentListener(String(type), (granted) => listener(type, granted));
    },
    copyFromDataLayer: (key, version) =>
      copyValue(page.readDataLayer(requireString('copyFromDataLayer', key), version === 1 ? 1 : 2)),
    getCookieValues: (name, decode = true) =>
      page.cookies(String(name)).map((value) => (decode ? decodeCookie(value) : value)),
    getQueryParameters: (key, all) => queryValues(page.url(), key, all),
    getReferrerQueryParameters: (key, all) => queryValues(page.referrer(), key, all),
    getReferrerUrl: (part) => readUrl(page.referrer().replace(/#.*/, ''), part),
    getUrl: (part) => readUrl(page.url(), part),
    gtagSet: (first, value) =>
      page.gtagSet(copyValue(isPlain(first) ? first : { [String(first)]: value }) as Fields),
    injectHiddenIframe: (url, onSuccess) => request('iframe', url, onSuccess, undefined),
    injectScript(url, onSuccess, onFailure, token) {
      if (typeof token !== 'string' || !token) return request('script', url, onSuccess, onFailure);
      loadOnce(
        page,
        token,
        (loaded) => notify(loaded ? onSuccess : onFailure),
        (report) =>
          request(
            'script',
            url,
            () => report(true),
            () => report(false),
          ),
      );
    },
    isConsentGranted: (type) => page.isConsentGranted(String(type)),
    localStorage: {
      getItem: (key) => page.localStorage.get(String(key)) ?? null,
      setItem: (key, value) => Boolean(page.localStorage.set(String(key), String(value))),
      removeItem: (key) => void page.localStorage.delete(String(key)),
    },
    readAnalyticsStorage(options) {
      const prefix = own(options, 'cookie_prefix');
      const [cookie] = page.cookies(typeof prefix === 'string' && prefix ? `${prefix}_ga` : '_ga');
      return { client_id: cookie?.split('.').slice(2).join('.'), sessions: [] };
    },
    readCharacterSet: () => 'UTF-8',
    readTitle: () => page.title(),
    sendPixel: (url, onSuccess, onFailure) => request('pixel', url, onSuccess, onFailure),
    setCookie(name, value, options, encode = true) {
      const maxAge = own(options, 'max-age');
      const expired =
        maxAge === undefined
          ? Date.parse(String(own(options, 'expires'))) <= page.now()
          : Number(maxAge) <= 0;
      const text = encode ? encodeURIComponent(String(value)) : String(value);
      page.setCookie(
        requireString('setCookie', name),
        expired || value === undefined || value === null ? undefined : text,
      );
      return true;
    },
    setDefaultConsentState: (settings) => page.setConsent('default', consentSettings(settings)),
    templateStorage: {
      getItem: (key) => (stored.has(String(key)) ? stored.get(String(key)) : null),
      setItem: (key, value) => void stored.set(String(key), value),
      removeItem: (key) => void stored.delete(String(key)),
      clear: () => stored.clear(),
    },
    updateConsentState: (settings) => page.setConsent('update', consentSettings(settings)),
  };
}

function consentSettings(settings: unknown): Fields {
  if (!isPlain(settings)) throw new TypeError('Consent settings must be an object');
  return copyValue(settings) as Fields;
}

type OnLoad = (loaded: boolean) => void;

// Cache tokens belong to the page, whichever template names them.
const scripts = new WeakMap<Page, Map<string, OnLoad[] | 'loaded'>>();

/** A script with a cache token is requested once, and again only after a failure. */
function loadOnce(page: Page, token: string, report: OnLoad, start: (report: OnLoad) => void) {
  const byToken = scripts.get(page) ?? new Map<string, OnLoad[] | 'loaded'>();
  scripts.set(page, byToken);
  const state = byToken.get(token);
  if (state === 'loaded') return page.defer(() => report(true));
  if (state) {
    state.push(report);
    return;
  }
  const waiting = [report];
  byToken.set(token, waiting);
  start((loaded) => {
    if (loaded) byToken.set(token, 'loaded');
    else byToken.delete(token);
    for (const each of waiting) each(loaded);
  });
}
