export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A look-up by a user's key, which may be `constructor` or `__proto__`. */
export function own<T>(
  object: Readonly<Record<string, T>> | undefined,
  key: string,
): T | undefined {
  return object && Object.hasOwn(object, key) ? object[key] : undefined;
}

export function mapValues<T, U>(
  object: Readonly<Record<string, T>>,
  change: (value: T, key: string) => U,
): Record<string, U> {
  // A spread makes `__proto__` an own key, so assigning to it is safe. It also keeps the shape.
  const result: Record<string, unknown> = { ...object };
  for (const key of Object.keys(object)) result[key] = change(object[key] as T, key);
  return result as Record<string, U>;
}

/** The maps in a list. Anything else gives none. */
export const objectsIn = (value: unknown) => (Array.isArray(value) ? value.filter(isObject) : []);

/** The map's value for the key, which is made and stored on first use. */
export function getOrAdd<K, V>(
  map: Pick<Map<K, V>, 'has' | 'get'> & { set(key: K, value: V): unknown },
  key: K,
  make: () => NoInfer<V>,
): V {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as V;
}
