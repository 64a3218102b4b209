// The server APIs in a test, where there is no event, the request is an empty GET, the
// databases are empty, and nothing that is sent gets an answer. Tests mock what they need.
import type { ServerApiName } from '../../../rules/template-code/apis.js';
import type { Grants } from '../../../rules/template-code/permissions.js';
import type { Api, HostServices } from './apis.js';
import { commonApis, orUndefined, outputEncoding } from './common-apis.js';
import { regexes } from './dialect.js';
import type { EventLoop } from './event-loop.js';
import type { Page } from './page.js';
import { copyValue, notify, requireFunction, requireString, type Callable } from './values.js';

const nothing = () => undefined;

// The server's regular expressions are RE2, which has no look-around or back-references.
function createRegex(pattern: unknown, flags: unknown = ''): object | null {
  const source = String(pattern);
  const tokens = source.match(/\\.|\[(?:\\.|[^\]\\])*\]|\(\?<?[=!]/gs) ?? [];
  if (tokens.some((token) => /^(\(|\\[1-9])/.test(token))) return null;
  const [, inline = '', rest = ''] = /^(?:\(\?([ims]+)\))?(.*)$/s.exec(source) ?? [];
  const regex = orUndefined(() => new RegExp(rest, [...new Set(String(flags) + inline)].join('')));
  if (!regex) return null;
  const wrapper = {};
  regexes.set(wrapper, regex);
  return wrapper;
}

function extractEvents(): never {
  throw new Error('The request of a test is not a Measurement Protocol request. Mock this API');
}

export function serverApis(
  page: Page,
  loop: EventLoop,
  grants: Grants,
  host: HostServices,
): Record<ServerApiName, Api> {
  const stored = new Map<string, unknown>();
  const listeners: { type: unknown; listener: Callable }[] = [];
  const unanswered = () => loop.promise(nothing);
  const bindToEvent = (task: unknown) => task;

  return {
    ...commonApis(page, grants, host),
    addMessageListener: (type, listener) =>
      void listeners.push({ type, listener: requireFunction('addMessageListener', listener) }),
    BigQuery: { insert: unanswered },
    claimRequest: nothing,
    computeEffectiveTldPlusOne: (text) =>
      typeof text === 'string' ? host.registrableDomain(text) : text,
    createRegex,
    extractEventsFromMpv1: extractEvents,
    extractEventsFromMpv2: extractEvents,
    Firestore: {
      read: () => loop.rejected({ reason: 'not_found' }),
      query: () => loop.resolved([]),
      write: unanswered,
      runTransaction: (work) =>
        loop
          .resolved('transaction')
          .then(requireFunction('Firestore.runTransaction', work))
          .then(() => []),
    },
    getAllEventData: () => ({}),
    getClientName: () => '',
    getCookieValues: () => [],
    getEventData: nothing,
    getGoogleAuth: () => ({}),
    getGoogleScript: unanswered,
    getRemoteAddress: () => '192.0.2.1',
    getRequestBody: nothing,
    getRequestHeader: nothing,
    getRequestMethod: () => 'GET',
    getRequestPath: () => '/',
    getRequestQueryParameter: nothing,
    getRequestQueryParameters: () => ({}),
    getRequestQueryString: () => '',
    hasMessageListener: (wanted) => listeners.some(({ type }) => type === wanted),
    hmacSha256: (text, keyId, options) =>
      host.hmacSha256(
        requireString('hmacSha256', text),
        String(keyId),
        outputEncoding(options, 'base64url'),
      ),
    isRequestMpv1: () => false,
    isRequestMpv2: () => false,
    Promise: {
      all: (inputs) => loop.all([...(inputs as unknown[])]),
      create: (executor) => loop.promise(requireFunction('Promise.create', executor)),
    },
    returnResponse: nothing,
    runContainer(_event, onComplete, onStart) {
      notify(onStart, bindToEvent);
      loop.defer(() => notify(onComplete, bindToEvent));
    },
    sendEventToGoogleAnalytics: unanswered,
    sendHttpGet: unanswered,
    sendHttpRequest: unanswered,
    sendMessage(wanted, message) {
      for (const { type, listener } of listeners)
        if (type === wanted) listener(type, copyValue(message));
    },
    sendPixelFromBrowser: () => false,
    setCookie: nothing,
    setPixelResponse: nothing,
    setResponseBody: nothing,
    setResponseHeader: nothing,
    setResponseStatus: nothing,
    sha256Sync: (text, options) =>
      host.sha256(requireString('sha256Sync', text), outputEncoding(options, 'base64')),
    templateDataStorage: {
      getItemCopy: (key) => copyValue(stored.get(String(key)) ?? null),
      setItemCopy: (key, value) => void stored.set(String(key), copyValue(value)),
      removeItem: (key) => void stored.delete(String(key)),
      clear: () => stored.clear(),
    },
    testRegex: (regex, text) => regexes.get(regex as object)?.test(String(text)) ?? false,
  };
}
