import type { Api } from './apis.js';
import { assign, copyValue, isCallable, requireString, type Fields } from './values.js';

/** The APIs that reach the page's globals, each by a dotted path. */
export function windowApis(window: Fields) {
  /** What holds the last key of a path, if the path leads that far. */
  function locate(path: unknown): { holder?: Fields; key: string } {
    const keys = requireString('A path in the window', path).split('.');
    const key = keys.pop() ?? '';
    let holder: unknown = window;
    for (const step of keys) holder = read(holder, step);
    return { holder: Object(holder) === holder ? (holder as Fields) : undefined, key };
  }

  // Inherited methods such as `dataLayer.push` are allowed, but prototypes are hidden.
  function read(holder: unknown, key: string): unknown {
    if (holder === undefined || holder === null) return undefined;
    const hidden = key === 'prototype' || (key in Object.prototype && !Object.hasOwn(holder, key));
    return hidden ? undefined : (holder as Fields)[key];
  }

  function get(path: unknown): unknown {
    const { holder, key } = locate(path);
    return read(holder, key);
  }

  function set(path: unknown, value: unknown, override: boolean): boolean {
    const { holder, key } = locate(path);
    if (!holder || (!override && read(holder, key) !== undefined)) return false;
    assign(holder, key, value);
    return true;
  }

  function queue(path: unknown): unknown[] {
    set(path, [], false);
    const found = get(path) as Fields | null | undefined;
    if (!isCallable(found?.push)) throw new Error(`window.${String(path)} cannot be made a queue`);
    return found as unknown as unknown[];
  }

  return {
    aliasInWindow(to, from) {
      const value = get(from);
      return value !== undefined && set(to, value, true);
    },
    callInWindow(path, ...args) {
      const { holder, key } = locate(path);
      const target = read(holder, key);
      return isCallable(target) ? copyValue(target.apply(holder, copyValue(args))) : undefined;
    },
    copyFromWindow: (path) => copyValue(get(path)),
    createArgumentsQueue(name, path) {
      const existing = get(name);
      if (existing) return isCallable(existing) ? copyValue(existing) : null;
      // gtag recognises a command because it is an arguments object.
      function push() {
        // eslint-disable-next-line prefer-rest-params
        items.push(arguments);
      }
      // The function comes first, since the queue may be a property of it.
      if (!set(name, push, true)) throw new Error(`window.${String(name)} has no parent object`);
      const items = queue(path);
      return (...values: unknown[]) => void Reflect.apply(push, undefined, copyValue(values));
    },
    createQueue(path) {
      const items = queue(path);
      return (...values: unknown[]) => void items.push(...copyValue(values));
    },
    setInWindow: (path, value, override) => set(path, copyValue(value), Boolean(override)),
  } satisfies Record<string, Api>;
}
