/**
 * An unknown is a value that only a real browser could give. Our own code passes it around as a
 * value. In users' code it is thrown instead, and noted first in case that code catches it.
 */
import { assign, isCallable, isPlain } from '../../template/guest/values.js';

export class Unknown {
  constructor(
    readonly reason: string,
    /** For a random id: an example value, which is enough to run a tag with. */
    readonly sample?: string,
    /** The variable that the reason names, if any. */
    readonly variable?: string,
  ) {}

  withoutSample(): Unknown {
    return new Unknown(this.reason, undefined, this.variable);
  }
}

const RANDOM = new Unknown('it draws a random number');
/** A shorter random text may be a choice, such as an A/B variant, that changes what a tag does. */
const SHORTEST_ID = 10;

export type Truth = boolean | Unknown;

export const not = (truth: Truth): Truth => (truth instanceof Unknown ? truth : !truth);

interface UnknownTracker {
  firstUnknown?: Unknown;
  /** A variable that uses `Math.random` is unknown. A tag may use it, as for a cache buster. */
  randomIsUnknown: boolean;
}

let current: UnknownTracker | undefined;

/** Returns the value, or throws it if it is an unknown. */
export function requireKnown<T>(value: T | Unknown): T {
  if (!(value instanceof Unknown)) return value;
  if (current && (current.firstUnknown ?? RANDOM) === RANDOM)
    current.firstUnknown = value.sample ? value.withoutSample() : value;
  // eslint-disable-next-line @typescript-eslint/only-throw-error
  throw value;
}

export const throwUnknown = (reason: string): never => requireKnown<never>(new Unknown(reason));

export function noteRandomUse(): void {
  if (current?.randomIsUnknown) current.firstUnknown ??= RANDOM;
}

/** The result of the work, or the first unknown that it used. Other errors pass through. */
export function catchUnknown<T>(work: () => T, randomIsUnknown = true): T | Unknown {
  const outer = current;
  const tracker: UnknownTracker = (current = { randomIsUnknown });
  try {
    const result = work();
    const isId =
      tracker.firstUnknown === RANDOM &&
      typeof result === 'string' &&
      result.length >= SHORTEST_ID &&
      /\d{3}|[\da-f]{8}/.test(result);
    return isId ? new Unknown(RANDOM.reason, result) : (tracker.firstUnknown ?? result);
  } catch (error) {
    if (tracker.firstUnknown) return tracker.firstUnknown;
    throw error;
  } finally {
    current = outer;
  }
}

/** A browser object that has the given members; reading any other is unknown. */
export function partialObject<T extends object>(label: string, members: T): T {
  // The prototype keeps it from being copied as a plain object.
  Object.setPrototypeOf(members, Object.create(Object.prototype) as object);
  return new Proxy(members, {
    get: (target, key) =>
      typeof key === 'symbol' ||
      key === 'toJSON' ||
      (key === 'toString' ? Object.hasOwn(target, key) : key in target)
        ? (Reflect.get(target, key) as unknown)
        : throwUnknown(`it reads ${label}.${key}, and there is no real page`),
  });
}

/** A copy that can be sent to the host: no cycles, functions or elements. */
export function toData(value: unknown, ancestors: unknown[] = []): unknown {
  if (value instanceof Unknown) return { $unknown: value.reason };
  if (Object(value) !== value) return value;
  if (isCallable(value)) return '[function]';
  if (ancestors.includes(value)) return '[cycle]';
  const inside = [...ancestors, value];
  if (Array.isArray(value)) return value.map((item) => toData(item, inside));
  if (value instanceof Date) return value.toJSON();
  if (!isPlain(value) || value === globalThis) return '[object]';
  const copy = {};
  for (const [key, inner] of Object.entries(value)) assign(copy, key, toData(inner, inside));
  return copy;
}
