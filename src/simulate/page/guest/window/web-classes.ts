/** The browser's functions and classes whose answers need no real page. */
import type { Fields } from '../../../template/guest/values.js';
import type { PageState } from '../state.js';
import { partialObject, throwUnknown } from '../unknown.js';

/** An item is also a property: `sessionStorage.seen = 1`. */
export function storageOf(items: Map<string, string>): object {
  const methods = {
    getItem: (key: unknown) => items.get(String(key)) ?? null,
    setItem: (key: unknown, value: unknown) => void items.set(String(key), String(value)),
    removeItem: (key: unknown) => void items.delete(String(key)),
    clear: () => items.clear(),
    key: (index: number) => [...items.keys()][index] ?? null,
    get length() {
      return items.size;
    },
  };
  const item = (key: PropertyKey) => items.get(String(key));
  return new Proxy(Object.create(methods) as object, {
    get: (target, key) => (Reflect.get(target, key) as unknown) ?? item(key),
    has: (target, key) => key in target || items.has(String(key)),
    set: (_target, key, value) => Boolean(items.set(String(key), String(value))),
    deleteProperty: (_target, key) => items.delete(String(key)) || true,
    ownKeys: () => [...items.keys()],
    getOwnPropertyDescriptor: (_target, key) =>
      items.has(String(key))
        ? { value: item(key), enumerable: true, configurable: true }
        : undefined,
  });
}

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const bitsOf = (numbers: number[], width: number) =>
  numbers.map((number) => number.toString(2).padStart(width, '0')).join('');

export function btoa(given: unknown): string {
  const bytes = Array.from(String(given), (character) => character.charCodeAt(0));
  if (bytes.some((byte) => byte > 255)) throw new Error('btoa takes only Latin-1 text');
  const text = bitsOf(bytes, 8).replace(/.{1,6}/g, (bits) =>
    DIGITS.charAt(parseInt(bits.padEnd(6, '0'), 2)),
  );
  return text.padEnd(Math.ceil(text.length / 4) * 4, '=');
}

export function atob(given: unknown): string {
  const padded = String(given).replace(/[\t\n\f\r ]/g, '');
  const text = padded.length % 4 === 0 ? padded.replace(/==?$/, '') : padded;
  const digits = Array.from(text, (character) => DIGITS.indexOf(character));
  if (digits.includes(-1) || digits.length % 4 === 1) throw new Error('atob takes only base64');
  const bytes = bitsOf(digits, 6).match(/.{8}/g) ?? [];
  return bytes.map((bits) => String.fromCharCode(parseInt(bits, 2))).join('');
}

const formEncoded = (text: string) =>
  encodeURIComponent(text)
    .replace(/[!'()~]/g, (one) => `%${one.charCodeAt(0).toString(16).toUpperCase()}`)
    .replaceAll('%20', '+');

export function urlClassesOf({ container: { host } }: PageState): Fields {
  function URLSearchParams(search: unknown = '') {
    if (typeof search !== 'string') return throwUnknown('it builds a URLSearchParams');
    const query = host.parseUrl(`https://a/?${search.replace(/^\?/, '')}`)?.query ?? [];
    const getAll = (key: string) => query.filter(([name]) => name === key).map((pair) => pair[1]);
    return partialObject('URLSearchParams', {
      getAll,
      forEach: (visit: (value: string, key: string) => void) =>
        query.forEach(([key, value]) => visit(value, key)),
      toString: () => query.map((pair) => pair.map(formEncoded).join('=')).join('&'),
      get: (key: string) => getAll(key)[0] ?? null,
      has: (key: string) => getAll(key).length > 0,
    });
  }
  function URL(text: unknown, base?: string) {
    const url = host.parseUrl(base ? host.resolveUrl(String(text), String(base)) : String(text));
    if (!url) throw new TypeError('Invalid URL');
    const members = { ...url, searchParams: URLSearchParams(url.search), toString: () => url.href };
    return new Proxy(partialObject('URL', members), {
      set: () => throwUnknown('it changes a URL object'),
    });
  }
  return { URL, URLSearchParams };
}
