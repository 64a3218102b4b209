// Google's documented template APIs, and the permission that each needs. The static checks and
// the sandbox both read this table, so it imports nothing that the sandbox cannot load.
import { isObject } from '../../model/objects.js';

export type Context = 'web' | 'server';

interface Requirement {
  permission: string;
  /** The permission checks for a call, each in the form that `queryPermission` takes. */
  queries: (args: unknown[], method?: string) => unknown[][];
}

const requirement = (
  permission: string,
  queries: Requirement['queries'] = () => [[]],
): Requirement => ({ permission, queries });
const onFirst = (permission: string) => requirement(permission, ([first]) => [[first]]);
const onPart = (permission: string, part: string) => requirement(permission, () => [[part]]);
const onNamed = (permission: string, part: string) =>
  requirement(permission, ([name]) => [[part, name]]);

const readConsent = requirement('access_consent', ([type]) => [[type, 'read']]);
const writeConsent = requirement('access_consent', ([settings]) =>
  Object.keys(isObject(settings) ? settings : {})
    .filter((key) => key !== 'region' && key !== 'wait_for_update')
    .map((type) => [type, 'write']),
);

function leafPaths(value: unknown, path: string[]): string[] {
  if (!isObject(value)) return [path.join('.')];
  return Object.entries(value).flatMap(([key, inner]) => leafPaths(inner, [...path, key]));
}

const COMMON = {
  addEventCallback: requirement('read_event_metadata'),
  callLater: null,
  decodeUri: null,
  decodeUriComponent: null,
  encodeUri: null,
  encodeUriComponent: null,
  fromBase64: null,
  generateRandom: null,
  getContainerVersion: requirement('read_container_data'),
  getCookieValues: onFirst('get_cookies'),
  getTimestamp: null,
  getTimestampMillis: null,
  getType: null,
  JSON: null,
  logToConsole: requirement('logging'),
  makeInteger: null,
  makeNumber: null,
  makeString: null,
  makeTableMap: null,
  Math: null,
  Object: null,
  parseUrl: null,
  queryPermission: null,
  setCookie: requirement('set_cookies', ([name, , options]) => [[name, options]]),
  sha256: null,
  toBase64: null,
};

const WEB = {
  ...COMMON,
  addConsentListener: readConsent,
  aliasInWindow: requirement('access_globals', ([to, from]) => [
    ['write', to],
    ['read', from],
  ]),
  callInWindow: onNamed('access_globals', 'execute'),
  copyFromDataLayer: onFirst('read_data_layer'),
  copyFromWindow: onNamed('access_globals', 'read'),
  createArgumentsQueue: requirement('access_globals', ([name, queue]) => [
    ['readwrite', name],
    ['readwrite', queue],
  ]),
  createQueue: onNamed('access_globals', 'readwrite'),
  getQueryParameters: onNamed('get_url', 'query'),
  getReferrerQueryParameters: onNamed('get_referrer', 'query'),
  getReferrerUrl: onFirst('get_referrer'),
  getUrl: onFirst('get_url'),
  gtagSet: requirement('write_data_layer', ([first, value]) =>
    (isObject(first) ? leafPaths(first, []) : leafPaths(value, [String(first)])).map((key) => [
      key,
    ]),
  ),
  injectHiddenIframe: onFirst('inject_hidden_iframe'),
  injectScript: onFirst('inject_script'),
  isConsentGranted: readConsent,
  localStorage: requirement('access_local_storage', ([key], method) => [
    [method === 'getItem' ? 'read' : 'write', key],
  ]),
  readAnalyticsStorage: requirement('read_analytics_storage'),
  readCharacterSet: requirement('read_character_set'),
  readTitle: requirement('read_title'),
  sendPixel: onFirst('send_pixel'),
  setDefaultConsentState: writeConsent,
  setInWindow: onNamed('access_globals', 'readwrite'),
  templateStorage: requirement('access_template_storage'),
  updateConsentState: writeConsent,
};

const readHit = requirement('read_request', () => [['body'], ['query']]);

const SERVER = {
  ...COMMON,
  addMessageListener: requirement('use_message'),
  BigQuery: requirement('access_bigquery', ([table]) => [['write', table]]),
  claimRequest: null,
  computeEffectiveTldPlusOne: null,
  createRegex: null,
  extractEventsFromMpv1: readHit,
  extractEventsFromMpv2: readHit,
  Firestore: requirement('access_firestore', ([path, second, third], method) =>
    method === 'runTransaction'
      ? []
      : [[method === 'write' ? 'write' : 'read', path, method === 'read' ? second : third]],
  ),
  getAllEventData: requirement('read_event_data'),
  getClientName: requirement('read_container_data'),
  getEventData: onFirst('read_event_data'),
  getGoogleAuth: requirement('use_google_credentials', ([options]) =>
    [isObject(options) ? options.scopes : []].flat().map((scope) => [scope]),
  ),
  getGoogleScript: requirement('send_http', () => [['https://www.googletagmanager.com/']]),
  getRemoteAddress: onPart('read_request', 'remote_address'),
  getRequestBody: onPart('read_request', 'body'),
  getRequestHeader: onNamed('read_request', 'header'),
  getRequestMethod: null,
  getRequestPath: onPart('read_request', 'path'),
  getRequestQueryParameter: onNamed('read_request', 'query'),
  getRequestQueryParameters: onPart('read_request', 'query'),
  getRequestQueryString: onPart('read_request', 'query'),
  hasMessageListener: null,
  hmacSha256: requirement('use_custom_private_keys'),
  isRequestMpv1: null,
  isRequestMpv2: null,
  Promise: null,
  returnResponse: requirement('return_response'),
  runContainer: requirement('run_container'),
  sendEventToGoogleAnalytics: requirement('send_http', () => [
    ['https://www.google-analytics.com/g/collect'],
  ]),
  sendHttpGet: onFirst('send_http'),
  sendHttpRequest: onFirst('send_http'),
  sendMessage: requirement('use_message'),
  sendPixelFromBrowser: onFirst('send_pixel_from_browser'),
  setPixelResponse: requirement('access_response', () => [
    ['write', 'status'],
    ['write', 'body'],
  ]),
  setResponseBody: requirement('access_response', () => [['write', 'body']]),
  setResponseHeader: requirement('access_response', ([name]) => [['write', 'header', name]]),
  setResponseStatus: requirement('access_response', () => [['write', 'status']]),
  sha256Sync: null,
  templateDataStorage: requirement('access_template_storage'),
  testRegex: null,
};

export type WebApiName = keyof typeof WEB;
export type ServerApiName = keyof typeof SERVER;

/** Null marks an API that needs no permission. */
export const APIS: Record<Context, ReadonlyMap<string, Requirement | null>> = {
  web: new Map(Object.entries(WEB)),
  server: new Map(Object.entries(SERVER)),
};
