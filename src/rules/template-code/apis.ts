// Google's documented template APIs, and the permission that each needs. The static checks and
// the sandbox both read this table, so it imports nothing that the sandbox cannot load.
import { isRecord } from '../../model/objects.js';

export type Context = 'web' | 'server';

interface Need {
  permission: string;
  /** What a call asks of the permission, each in the form that `queryPermission` takes. */
  asks: (args: unknown[], method?: string) => unknown[][];
}

const need = (permission: string, asks: Need['asks'] = () => [[]]): Need => ({ permission, asks });
const onFirst = (permission: string) => need(permission, ([first]) => [[first]]);
const onPart = (permission: string, part: string) => need(permission, () => [[part]]);
const onNamed = (permission: string, part: string) => need(permission, ([name]) => [[part, name]]);

const readConsent = need('access_consent', ([type]) => [[type, 'read']]);
const writeConsent = need('access_consent', ([settings]) =>
  Object.keys(isRecord(settings) ? settings : {})
    .filter((key) => key !== 'region' && key !== 'wait_for_update')
    .map((type) => [type, 'write']),
);

function leafPaths(value: unknown, path: string[]): string[] {
  if (!isRecord(value)) return [path.join('.')];
  return Object.entries(value).flatMap(([key, inner]) => leafPaths(inner, [...path, key]));
}

const COMMON = {
  addEventCallback: need('read_event_metadata'),
  callLater: null,
  decodeUri: null,
  decodeUriComponent: null,
  encodeUri: null,
  encodeUriComponent: null,
  fromBase64: null,
  generateRandom: null,
  getContainerVersion: need('read_container_data'),
  getCookieValues: onFirst('get_cookies'),
  getTimestamp: null,
  getTimestampMillis: null,
  getType: null,
  JSON: null,
  logToConsole: need('logging'),
  makeInteger: null,
  makeNumber: null,
  makeString: null,
  makeTableMap: null,
  Math: null,
  Object: null,
  parseUrl: null,
  queryPermission: null,
  setCookie: need('set_cookies', ([name, , options]) => [[name, options]]),
  sha256: null,
  toBase64: null,
};

const WEB = {
  ...COMMON,
  addConsentListener: readConsent,
  aliasInWindow: need('access_globals', ([to, from]) => [
    ['write', to],
    ['read', from],
  ]),
  callInWindow: onNamed('access_globals', 'execute'),
  copyFromDataLayer: onFirst('read_data_layer'),
  copyFromWindow: onNamed('access_globals', 'read'),
  createArgumentsQueue: need('access_globals', ([name, queue]) => [
    ['readwrite', name],
    ['readwrite', queue],
  ]),
  createQueue: onNamed('access_globals', 'readwrite'),
  getQueryParameters: onNamed('get_url', 'query'),
  getReferrerQueryParameters: onNamed('get_referrer', 'query'),
  getReferrerUrl: onFirst('get_referrer'),
  getUrl: onFirst('get_url'),
  gtagSet: need('write_data_layer', ([first, value]) =>
    (isRecord(first) ? leafPaths(first, []) : leafPaths(value, [String(first)])).map((key) => [
      key,
    ]),
  ),
  injectHiddenIframe: onFirst('inject_hidden_iframe'),
  injectScript: onFirst('inject_script'),
  isConsentGranted: readConsent,
  localStorage: need('access_local_storage', ([key], method) => [
    [method === 'getItem' ? 'read' : 'write', key],
  ]),
  readAnalyticsStorage: need('read_analytics_storage'),
  readCharacterSet: need('read_character_set'),
  readTitle: need('read_title'),
  sendPixel: onFirst('send_pixel'),
  setDefaultConsentState: writeConsent,
  setInWindow: onNamed('access_globals', 'readwrite'),
  templateStorage: need('access_template_storage'),
  updateConsentState: writeConsent,
};

const readHit = need('read_request', () => [['body'], ['query']]);

const SERVER = {
  ...COMMON,
  addMessageListener: need('use_message'),
  BigQuery: need('access_bigquery', ([table]) => [['write', table]]),
  claimRequest: null,
  computeEffectiveTldPlusOne: null,
  createRegex: null,
  extractEventsFromMpv1: readHit,
  extractEventsFromMpv2: readHit,
  Firestore: need('access_firestore', ([path, second, third], method) =>
    method === 'runTransaction'
      ? []
      : [[method === 'write' ? 'write' : 'read', path, method === 'read' ? second : third]],
  ),
  getAllEventData: need('read_event_data'),
  getClientName: need('read_container_data'),
  getEventData: onFirst('read_event_data'),
  getGoogleAuth: need('use_google_credentials', ([options]) =>
    [isRecord(options) ? options.scopes : []].flat().map((scope) => [scope]),
  ),
  getGoogleScript: need('send_http', () => [['https://www.googletagmanager.com/']]),
  getRemoteAddress: onPart('read_request', 'remote_address'),
  getRequestBody: onPart('read_request', 'body'),
  getRequestHeader: onNamed('read_request', 'header'),
  getRequestMethod: null,
  getRequestPath: onPart('read_request', 'path'),
  getRequestQueryParameter: onNamed('read_request', 'query'),
  getRequestQueryParameters: onPart('read_request', 'query'),
  getRequestQueryString: onPart('read_request', 'query'),
  hasMessageListener: null,
  hmacSha256: need('use_custom_private_keys'),
  isRequestMpv1: null,
  isRequestMpv2: null,
  Promise: null,
  returnResponse: need('return_response'),
  runContainer: need('run_container'),
  sendEventToGoogleAnalytics: need('send_http', () => [
    ['https://www.google-analytics.com/g/collect'],
  ]),
  sendHttpGet: onFirst('send_http'),
  sendHttpRequest: onFirst('send_http'),
  sendMessage: need('use_message'),
  sendPixelFromBrowser: onFirst('send_pixel_from_browser'),
  setPixelResponse: need('access_response', () => [
    ['write', 'status'],
    ['write', 'body'],
  ]),
  setResponseBody: need('access_response', () => [['write', 'body']]),
  setResponseHeader: need('access_response', ([name]) => [['write', 'header', name]]),
  setResponseStatus: need('access_response', () => [['write', 'status']]),
  sha256Sync: null,
  templateDataStorage: need('access_template_storage'),
  testRegex: null,
};

export type WebApiName = keyof typeof WEB;
export type ServerApiName = keyof typeof SERVER;

/** Null marks an API that needs no permission. */
export const APIS: Record<Context, ReadonlyMap<string, Need | null>> = {
  web: new Map(Object.entries(WEB)),
  server: new Map(Object.entries(SERVER)),
};
