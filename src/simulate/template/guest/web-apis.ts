import type { WebApiName } from '../../../rules/template-code/apis.js';
import type { Grants } from '../../../rules/template-code/permissions.js';
import type { Api, HostServices } from './apis.js';
import { commonApis } from './common-apis.js';
import type { Page } from './page.js';
import { URL_COMPONENTS, urlComponent } from './url.js';
import { copyValue, isPlain, notify, own, requireFunction, requireString } from './values.js';
import { windowApis } from './window-apis.js';

/** The web APIs of one template on one page, with no permission checks. */
export function webApis(page: Page, grants: Grants, host: HostServices): Record<WebApiName, Api> {
  const stored = new Map<string, unknown>();

  const requester = (kind: 'pixel' | 'script' | 'iframe') => (url: unknown, onSuccess: unknown) =>
    page.request(kind, requireString(`A ${kind} URL`, url), () => notify(onSuccess));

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
    getCookieValues(name, decode = true) {
      const value = page.cookies.get(String(name));
      return value === undefined ? [] : [decode ? decodeURIComponent(value) : value];
    },
    getQueryParameters: (key, all) => queryValues(page.url(), key, all),
    getReferrerQueryParameters: (key, all) => queryValues(page.referrer(), key, all),
    getReferrerUrl: (part) => readUrl(page.referrer().replace(/#.*/, ''), part),
    getUrl: (part) => readUrl(page.url(), part),
    gtagSet: (first, value) =>
      page.gtagSet(copyValue(isPlain(first) ? first : { [String(first)]: value })),
    injectHiddenIframe: requester('iframe'),
    injectScript(url, onSuccess, _onFailure, token) {
      const load = (onLoad: unknown) => requester('script')(url, onLoad);
      if (typeof token !== 'string' || !token) return load(onSuccess);
      loadOnce(page, token, () => notify(onSuccess), load);
    },
    isConsentGranted: (type) => page.isConsentGranted(String(type)),
    localStorage: {
      getItem: (key) => page.localStorage.get(String(key)) ?? null,
      setItem: (key, value) => Boolean(page.localStorage.set(String(key), String(value))),
      removeItem: (key) => void page.localStorage.delete(String(key)),
    },
    readAnalyticsStorage(options) {
      const prefix = own(options, 'cookie_prefix');
      const cookie = page.cookies.get(
        typeof prefix === 'string' && prefix ? `${prefix}_ga` : '_ga',
      );
      return { client_id: cookie?.split('.').slice(2).join('.'), sessions: [] };
    },
    readCharacterSet: () => 'UTF-8',
    readTitle: () => page.title(),
    sendPixel: requester('pixel'),
    setCookie(name, value, options, encode = true) {
      const maxAge = own(options, 'max-age');
      const expired =
        maxAge === undefined
          ? Date.parse(String(own(options, 'expires'))) <= page.now()
          : Number(maxAge) <= 0;
      const text = encode ? encodeURIComponent(String(value)) : String(value);
      const key = requireString('setCookie', name);
      if (expired || value === undefined || value === null) page.cookies.delete(key);
      else page.cookies.set(key, text);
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

function consentSettings(settings: unknown) {
  if (!isPlain(settings)) throw new TypeError('Consent settings must be an object');
  return copyValue(settings);
}

type OnLoad = () => void;

// Cache tokens belong to the page, whichever template names them.
const scripts = new WeakMap<Page, Map<string, OnLoad[] | 'loaded'>>();

/** A script with a cache token is requested once. */
function loadOnce(page: Page, token: string, report: OnLoad, start: (report: OnLoad) => void) {
  const byToken = scripts.get(page) ?? new Map<string, OnLoad[] | 'loaded'>();
  scripts.set(page, byToken);
  const state = byToken.get(token);
  if (state === 'loaded') return page.defer(report);
  if (state) return void state.push(report);
  const waiting = [report];
  byToken.set(token, waiting);
  start(() => {
    byToken.set(token, 'loaded');
    for (const each of waiting) each();
  });
}
