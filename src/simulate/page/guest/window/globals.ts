/**
 * The realm's global object is the page's window, so that scripts share globals as in a browser.
 * Between pages it is put back as it was, with the built-in objects that a script may have patched.
 */
const { getOwnPropertyDescriptors, defineProperty } = Object;
const { ownKeys, deleteProperty } = Reflect;

type Descriptors = Record<PropertyKey, PropertyDescriptor>;

const snapshotOf = (object: object) => ({
  object,
  descriptors: Object.setPrototypeOf(getOwnPropertyDescriptors(object), null) as Descriptors,
});

const ORIGINALS = [globalThis, JSON, Math, Object, Array, String, Number, Function, Date, RegExp]
  .flatMap((object) => ('prototype' in object ? [object, object.prototype as object] : [object]))
  .map(snapshotOf);

export function resetGlobals(): void {
  for (const { object, descriptors } of ORIGINALS) {
    for (const key of ownKeys(object)) if (!descriptors[key]) deleteProperty(object, key);
  }
  for (const { object, descriptors } of ORIGINALS) {
    for (const key of ownKeys(descriptors)) {
      const original = descriptors[key] as PropertyDescriptor;
      if (original.configurable) defineProperty(object, key, original);
    }
  }
}

export function defineGlobal(name: string, value: unknown): void {
  defineProperty(globalThis, name, { value, writable: true, enumerable: true, configurable: true });
}

/** A global that is worked out when read, until a script assigns its own. */
export function defineGetter(name: string, get: () => unknown): void {
  const set = (value: unknown) => defineGlobal(name, value);
  defineProperty(globalThis, name, { get, set, configurable: true });
}
