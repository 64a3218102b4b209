/**
 * An unknown is a value that only a real browser could give. Our own code passes it around as a
 * value. Users' code cannot hold one, so there it is thrown, and noted first in case it is caught.
 */
import { assign, isCallable, isPlain } from '../../template/guest/values.js';

export class Unknown {
  constructor(
    readonly reason: string,
    /** For an id drawn at random: one that it might have been, which serves a tag as well. */
    readonly sample?: string,
    /** The variable that the reason names, if any. */
    readonly variable?: string,
  ) {}

  withoutSample(): Unknown {
    return new Unknown(this.reason, undefined, this.variable);
  }
}

const CHANCE = new Unknown('it draws a random number');
/** Shorter texts may be the toss of a coin, on which a tag's course can depend. */
const SHORTEST_ID = 10;

export type Truth = boolean | Unknown;

interface Attempt {
  touched?: Unknown;
  /** Chance spoils a variable's value. A tag merely uses it, as for a cache buster. */
  isValue: boolean;
}

let current: Attempt | undefined;

export function known<T>(value: T | Unknown): T {
  if (!(value instanceof Unknown)) return value;
  if (current && (current.touched ?? CHANCE) === CHANCE)
    current.touched = value.sample ? value.withoutSample() : value;
  // eslint-disable-next-line @typescript-eslint/only-throw-error
  throw value;
}

export const unknown = (reason: string): never => known<never>(new Unknown(reason));

export function noteChance(): void {
  if (current?.isValue) current.touched ??= CHANCE;
}

/** The result of the work, or the first unknown that it touched. Other errors pass through. */
export function attempt<T>(work: () => T, isValue = true): T | Unknown {
  const outer = current;
  const own: Attempt = (current = { isValue });
  try {
    const result = work();
    const isId =
      own.touched === CHANCE &&
      typeof result === 'string' &&
      result.length >= SHORTEST_ID &&
      /\d{3}|[\da-f]{8}/.test(result);
    return isId ? new Unknown(CHANCE.reason, result) : (own.touched ?? result);
  } catch (error) {
    if (own.touched) return own.touched;
    throw error;
  } finally {
    current = outer;
  }
}

/** An object of the browser's that has the given members; reading any other is unknown. */
export function partial<T extends object>(label: string, members: T): T {
  // The prototype keeps it from being copied as a plain object.
  Object.setPrototypeOf(members, Object.create(Object.prototype) as object);
  return new Proxy(members, {
    get: (target, key) =>
      typeof key === 'symbol' ||
      key === 'toJSON' ||
      (key === 'toString' ? Object.hasOwn(target, key) : key in target)
        ? (Reflect.get(target, key) as unknown)
        : unknown(`it reads ${label}.${key}, and there is no real page`),
  });
}

/** A copy that can cross to the host: no cycles, functions or elements. */
export function toData(value: unknown, trail: unknown[] = []): unknown {
  if (value instanceof Unknown) return { $unknown: value.reason };
  if (Object(value) !== value) return value;
  if (isCallable(value)) return '[function]';
  if (trail.includes(value)) return '[cycle]';
  const inside = [...trail, value];
  if (Array.isArray(value)) return value.map((item) => toData(item, inside));
  if (value instanceof Date) return value.toJSON();
  if (!isPlain(value) || value === globalThis) return '[object]';
  const copy = {};
  for (const [key, inner] of Object.entries(value)) assign(copy, key, toData(inner, inside));
  return copy;
}
