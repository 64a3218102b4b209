export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A look-up by a user's key, which may be `constructor` or `__proto__`. */
export function own<T>(
  record: Readonly<Record<string, T>> | undefined,
  key: string,
): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

export function mapValues<T, U>(
  record: Readonly<Record<string, T>>,
  change: (value: T, key: string) => U,
): Record<string, U> {
  // A spread makes `__proto__` an own key, so assigning to it is safe. It also keeps the shape.
  const result: Record<string, unknown> = { ...record };
  for (const key of Object.keys(record)) result[key] = change(record[key] as T, key);
  return result as Record<string, U>;
}

/** The maps in a list. Anything else gives none. */
export const records = (value: unknown) => (Array.isArray(value) ? value.filter(isRecord) : []);
