// The APIs that web and server templates share.
import { mapValues } from '../../../model/objects.js';
import { permits, type Grants } from '../../../rules/template-code/permissions.js';
import type { Api, Encoding, HostServices } from './apis.js';
import type { Page } from './page.js';
import {
  assign,
  copyValue,
  isPlain,
  notify,
  own,
  requireFunction,
  requireString,
  typeOf,
  type Fields,
} from './values.js';

/** Where JavaScript throws on bad input, GTM gives undefined. */
export function orUndefined<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Error && error.name === 'InternalError') throw error;
    return undefined;
  }
}

export function outputEncoding(options: unknown, otherwise: Encoding): Encoding {
  const wanted = own(options, 'outputEncoding');
  return wanted === 'hex' || wanted === 'base64' || wanted === 'base64url' ? wanted : otherwise;
}

/** A repeated name has a list of values. */
function groupQuery(query: [string, string][]): Fields {
  const grouped: Fields = {};
  for (const [name, value] of query) {
    const before = own(grouped, name);
    assign(grouped, name, before === undefined ? value : [before, value].flat());
  }
  return grouped;
}

function makeTableMap(table: unknown, keyColumn: unknown, valueColumn: unknown): Fields | null {
  if (!Array.isArray(table))
    throw new TypeError(`makeTableMap needs an array, but got ${typeOf(table)}`);
  const [key, value] = [String(keyColumn), String(valueColumn)];
  const entries = table
    .filter(isPlain)
    .filter((row) => own(row, key) !== undefined && Object.hasOwn(row, value))
    .map((row) => [String(row[key]), row[value]] as const);
  return entries.length > 0 ? Object.fromEntries(entries) : null;
}

const coder = (code: (text: string) => string) => (text: unknown) =>
  orUndefined(() => code(String(text)));

const numeric =
  (work: (...values: number[]) => number) =>
  (...args: unknown[]) =>
    work(...args.map(Number));
const { abs, ceil, floor, max, min, pow, round, sqrt } = Math;
const MATH = mapValues({ abs, ceil, floor, max, min, pow, round, sqrt }, numeric);

const OBJECT: Api = {
  keys: (value) => Object.keys(value ?? {}),
  values: (value) => Object.values(value ?? {}) as unknown[],
  entries: (value) => Object.entries(value ?? {}),
  freeze: (value) => Object.freeze(value),
  delete: (value, key) =>
    isPlain(value) && !Object.isFrozen(value) && Reflect.deleteProperty(value, String(key)),
};

const BASE64 = /^[\w+/-]*={0,2}$/;

export function commonApis(page: Page, grants: Grants, host: HostServices) {
  const logs = () => grants.get('logging')?.environments === 'all' || page.container().debugMode;
  return {
    addEventCallback(callback) {
      const listener = requireFunction('addEventCallback', callback);
      page.addEventCallback((tags) => listener(page.container().containerId, copyValue({ tags })));
    },
    callLater: (task) => page.defer(requireFunction('callLater', task)),
    decodeUri: coder(decodeURI),
    decodeUriComponent: coder(decodeURIComponent),
    encodeUri: coder(encodeURI),
    encodeUriComponent: coder(encodeURIComponent),
    fromBase64(text) {
      const valid =
        typeof text === 'string' && BASE64.test(text) && text.replace(/=+$/, '').length % 4 !== 1;
      return valid ? host.fromBase64(text) : undefined;
    },
    generateRandom: (min, max) =>
      Math.floor(page.random() * (Number(max) - Number(min) + 1) + Number(min)),
    getContainerVersion() {
      const { containerId, version, debugMode } = page.container();
      const environment = { environmentName: '', environmentMode: false };
      return { containerId, version, ...environment, debugMode, previewMode: false };
    },
    getTimestamp: () => page.now(),
    getTimestampMillis: () => page.now(),
    getType: typeOf,
    JSON: {
      parse: (text) => orUndefined((): unknown => JSON.parse(String(text))),
      stringify: (value) => orUndefined(() => JSON.stringify(value)),
    },
    logToConsole(...values) {
      if (logs()) page.log(copyValue(values));
    },
    makeInteger: (value) => Math.round(Number(value)) || 0,
    makeNumber: (value) => Number(value),
    makeString: (value) => String(value),
    makeTableMap,
    Math: MATH,
    Object: OBJECT,
    parseUrl(text) {
      const parsed = typeof text === 'string' ? host.parseUrl(text) : undefined;
      if (!parsed) return undefined;
      const { query, ...parts } = parsed;
      return { ...parts, searchParams: groupQuery(query) };
    },
    queryPermission: (permission, ...args) =>
      permits(grants, String(permission), args) && (permission !== 'logging' || logs()),
    sha256(text, onSuccess, third, fourth) {
      // The web's third argument is a failure callback; the server has none.
      const encoding = outputEncoding(fourth ?? third, 'base64');
      const digest = host.sha256(requireString('sha256', text), encoding);
      page.defer(() => notify(onSuccess, digest));
    },
    toBase64: (text, options) =>
      host.toBase64(
        requireString('toBase64', text),
        own(options, 'urlEncoding') ? 'base64url' : 'base64',
      ),
  } satisfies Record<string, Api>;
}
