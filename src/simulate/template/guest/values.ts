export type Callable = (...args: unknown[]) => unknown;
export type Fields = Record<string, unknown>;

export const isCallable = (value: unknown): value is Callable => typeof value === 'function';

export function typeOf(value: unknown): string {
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : typeof value;
}

export function isPlain(value: unknown): value is Fields {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** Never reads from a prototype. */
export function own(holder: unknown, key: string): unknown {
  if (holder === undefined || holder === null) return undefined;
  return Object.hasOwn(holder, key) ? (holder as Fields)[key] : undefined;
}

/** An assignment to which `__proto__` is a key like any other, and a frozen object no error. */
export function assign(holder: object, key: string, value: unknown): void {
  if (key !== '__proto__') Reflect.set(holder, key, value);
  else
    Reflect.defineProperty(holder, key, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
}

/** Calls an optional callback. */
export function notify(callback: unknown, ...args: unknown[]): void {
  if (isCallable(callback)) callback(...args);
}

export function requireString(api: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw new TypeError(`${api} needs a string, but got ${typeOf(value)}`);
}

export function requireFunction(api: string, value: unknown): Callable {
  if (isCallable(value)) return value;
  throw new TypeError(`${api} needs a function, but got ${typeOf(value)}`);
}

export const isArguments = (value: unknown): value is IArguments =>
  Object.prototype.toString.call(value) === '[object Arguments]';

/**
 * A value as it is passed between page and template: a deep copy in
 * which functions copy their arguments and results, and elements, dates and the like are undefined.
 */
export function copyValue(value: unknown[]): unknown[];
export function copyValue(value: Fields): Fields;
export function copyValue(value: unknown, seen?: Map<unknown, unknown>): unknown;
export function copyValue(value: unknown, seen = new Map<unknown, unknown>()): unknown {
  if (Object(value) !== value) return value;
  if (seen.has(value)) return seen.get(value);
  const copy = emptyCopy(value);
  if (!copy) return undefined;
  seen.set(value, copy);
  for (const [key, inner] of Object.entries(value as object))
    assign(copy, key, copyValue(inner, seen));
  return copy;
}

function emptyCopy(value: unknown): object | undefined {
  if (isCallable(value)) return (...args: unknown[]) => copyValue(value(...copyValue(args)));
  if (Array.isArray(value) || isArguments(value)) return [];
  return isPlain(value) ? {} : undefined;
}
