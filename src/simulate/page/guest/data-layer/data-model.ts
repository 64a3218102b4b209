/** The values that pushes have set. Version 1 keeps each key's last value; version 2 merges them all. */
import { assign, isCallable, isPlain, own, type Fields } from '../../../template/guest/values.js';
import type { Effects } from '../../effects.js';
import type { Unknown } from '../unknown.js';

function merge(from: object, into: object): void {
  for (const [key, value] of Object.entries(from) as [string, unknown][]) {
    const isList = Array.isArray(value);
    if (!isList && !isPlain(value)) {
      assign(into, key, value);
      continue;
    }
    const old = own(into, key);
    if (isList ? !Array.isArray(old) : !isPlain(old)) assign(into, key, isList ? [] : {});
    merge(value, own(into, key) as object);
  }
}

/** Plain objects and arrays are copied. Anything else, such as an element, is held by reference. */
export function copyData(value: unknown, copies = new Map<unknown, object>()): unknown {
  if (!Array.isArray(value) && (!isPlain(value) || value === globalThis)) return value;
  if (copies.has(value)) return copies.get(value);
  const copy = Array.isArray(value) ? new Array<unknown>(value.length) : {};
  copies.set(value, copy);
  for (const [key, inner] of Object.entries(value)) assign(copy, key, copyData(inner, copies));
  return copy;
}

export class DataModel {
  private flat = new Map<string, unknown>();
  private nested: Fields = {};
  /** Keys that unfinished code may have set, each with what has been pushed since. */
  private uncertainties: {
    tag: string;
    keys: Effects['keys'];
    cause: Unknown;
    since: DataModel;
  }[] = [];

  set(key: string, value: unknown, replace = false): void {
    if (replace) this.set(key, undefined);
    this.flat.set(key, value);
    const expanded = key.split('.').reduceRight((inner, step) => ({ [step]: inner }), value);
    merge(expanded as object, this.nested);
    for (const { since } of this.uncertainties) since.set(key, value);
  }

  /** May give an unknown. */
  get(key: string, version: 1 | 2 = 2): unknown {
    const top = key.split('.')[0] ?? key;
    const uncertainty = this.uncertainties.find(
      ({ keys, since }) =>
        (keys === 'any' || keys.includes(top)) && since.get(key, version) === undefined,
    );
    if (uncertainty) return uncertainty.cause;
    if (version === 1) return this.flat.get(key);
    let value: unknown = this.nested;
    for (const step of key.split('.')) {
      if (value === null) return false;
      if (value === undefined) break;
      const isData = isPlain(value) || Array.isArray(value) || Object(value) !== value;
      value = isData ? own(value, step) : (value as Fields)[step];
    }
    return value;
  }

  /** `['a.push', 2]` */
  command([path, ...args]: unknown[]): void {
    const steps = String(path).split('.');
    const method = steps.pop() ?? '';
    const holder = this.get(steps.join('.')) as Fields | undefined;
    const target = holder?.[method];
    if (isCallable(target)) target.apply(holder, args);
  }

  reset(): void {
    this.flat = new Map();
    this.nested = {};
  }

  markUnknown(tag: string, keys: Effects['keys'], cause: Unknown): void {
    this.uncertainties = this.uncertainties.filter((uncertainty) => uncertainty.tag !== tag);
    if (keys.length > 0) this.uncertainties.push({ tag, keys, cause, since: new DataModel() });
  }
}
