/**
 * The output of an import, before it is printed. Strings already have `${` escaped. Scripts keep
 * their full text, and get their file names last.
 */

/** A script or a template that goes into a file of its own. */
export class CodeFile {
  constructor(
    /** Its entity's list, which is also its folder. */
    readonly list: string,
    readonly name: string,
    readonly extension: string,
    readonly text: string,
    /** The text holds `${values}`. */
    readonly substitute = false,
  ) {}
}

/** A two-column table: the one map whose order GTM keeps. */
export class Table extends Map<string, Output> {}

/** The entities of one kind by name, in the form in which layers merge them. */
export class EntityList extends Map<string, OutputMap> {}

export type OutputMap = Map<string, Output>;
export type Output = string | number | boolean | null | CodeFile | Output[] | Map<string, Output>;

/** Leaves out the keys that have no value. */
export function mapOf(object: Record<string, Output | undefined>): OutputMap {
  return new Map(
    Object.entries(object).filter((pair): pair is [string, Output] => pair[1] !== undefined),
  );
}

/** A map that merges key by key. `{ $type, value }` is one value. */
export function isMergeable(output: Output | undefined): output is OutputMap {
  return output instanceof Map && !output.has('$type');
}

export function escape(text: string): string {
  return text.replaceAll('${', () => '$${');
}

/** The `substitute` for a file that is deployed as it is. `false` says that its `${…}` is meant. */
export const literalMark = (text: string) => (text.includes('${') ? false : undefined);

/** Equal for values that are printed the same. */
export function serialise(output: Output | undefined): string {
  return JSON.stringify(output ?? null, (_, value: unknown) =>
    value instanceof Map ? { entries: [...value] } : value,
  );
}

/** Alphabetical, and the same in every locale. */
export function compareNames(a: string, b: string): number {
  const order = (x: string, y: string) => (x < y ? -1 : x > y ? 1 : 0);
  return order(a.toLowerCase(), b.toLowerCase()) || order(a, b);
}

/** The most frequent item; the first of those that tie. */
export function mostCommon<T extends Output>(items: readonly T[]): { item: T; count: number } {
  const tally = new Map<string, { item: T; count: number }>();
  for (const item of items) {
    const id = serialise(item);
    tally.set(id, { item, count: (tally.get(id)?.count ?? 0) + 1 });
  }
  return [...tally.values()].reduce((best, one) => (one.count > best.count ? one : best));
}
