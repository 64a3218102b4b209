/**
 * Keeps secrets out of changes. The new side shows the definition's `${env:NAME}`. The old side
 * may hold an earlier secret that we cannot recognise, so it is hidden by its path.
 */
import { keyOf, type Entities, type Key } from '../model/entity.js';
import { literalSecretValues } from '../model/looks-secret.js';
import { own } from '../model/objects.js';
import {
  concealer,
  HIDDEN,
  reveal,
  SHORTEST_TO_SEARCH_FOR,
  type Secrets,
} from '../model/secrets.js';
import type { Target } from '../model/target.js';
import { toChange, type Change, type Difference, type FieldChange } from './diff.js';
import type { Value } from './leaf.js';
import { leafId, leavesOf, rowOrderPath } from './leaves.js';
import { convertPath } from './legacy-forms.js';

/**
 * Entity key → the dotted paths that hold secrets, each once for every line of it that holds one.
 * Version notes carry this, never the values.
 */
export type SensitiveFields = Readonly<Record<string, readonly string[]>>;

/** What the record says of the versions on either side. */
export interface KnownSecrets {
  fields: SensitiveFields;
  /** What those fields hold. A colleague may have copied it anywhere. */
  values: readonly string[];
}

export interface Masking {
  /** The definitions on either side. */
  targets?: readonly Target[];
  secrets?: Secrets;
  known?: KnownSecrets;
}

const hasPlaceholder = (line: string) => line.includes('${env:');
const countIn = (paths: readonly string[], path: string) =>
  paths.filter((one) => one === path).length;
const linesOf = (value: Value) => (typeof value === 'string' ? value.split('\n') : value);

export function sensitiveFields({ entities, declarations }: Target): SensitiveFields {
  const fields = [...declarations].flatMap(([key, { secrets }]) => {
    const entity = secrets && entities.get(key);
    const leaves = entity ? [...leavesOf(entity).values()] : [];
    const paths = leaves.flatMap(({ path, value }) =>
      [...new Set(linesOf(value))].filter(hasPlaceholder).map(() => path.join('.')),
    );
    return paths.length > 0 ? [[key, paths] as const] : [];
  });
  return Object.fromEntries(fields);
}

/** The values of those fields that are one line. In a script or a list it is not known where the secret is. */
export function valuesIn(entities: Entities, fields: SensitiveFields): string[] {
  return Object.entries(fields).flatMap(([key, paths]) => {
    const entity = entities.get(key as Key);
    return (entity ? [...leavesOf(entity).values()] : []).flatMap(({ path, value }) => {
      const isText = typeof value === 'string' && value.length >= SHORTEST_TO_SEARCH_FOR;
      return isText && paths.includes(path.join('.')) && !/\n|^\{\{[^{}]+\}\}$/.test(value)
        ? [value]
        : [];
    });
  });
}

/** Each path as many times as in the list that has it most often. */
export function mergeSensitive(lists: readonly SensitiveFields[]): SensitiveFields {
  const joined = new Map<string, string[]>();
  for (const [key, paths] of lists.flatMap((fields) => Object.entries(fields))) {
    const all = joined.get(key) ?? [];
    for (const path of paths) if (countIn(all, path) < countIn(paths, path)) all.push(path);
    joined.set(key, all.sort());
  }
  return Object.fromEntries(joined);
}

/**
 * Lines that are in the definition stay readable, so that a script can still be reviewed.
 * `secretCount` is the number of lines that are known to hold a secret.
 */
function maskValue(value: Value, secretCount: number, written?: Value, revealed?: Value): Value {
  if (written === undefined || revealed === undefined) return HIDDEN;
  const [lines, safe, real] = [linesOf(value), linesOf(written), linesOf(revealed)];
  if (JSON.stringify(lines) === JSON.stringify(real)) return written;
  if (safe.length !== real.length) return HIDDEN;
  const asWritten = new Map(real.map((line, index) => [line, safe[index] ?? HIDDEN]));
  // While each secret's line is still there, no other line can hold an old secret.
  const secretLines = real.filter((_, index) => hasPlaceholder(safe[index] ?? ''));
  const present = new Set(lines);
  const secretsAreUnchanged =
    new Set(secretLines).size >= Math.max(secretCount, 1) &&
    secretLines.every((line) => present.has(line));
  const masked = lines.map((line) => asWritten.get(line) ?? (secretsAreUnchanged ? line : HIDDEN));
  return typeof value === 'string' ? masked.join('\n') : masked;
}

export function maskedChanges(differences: readonly Difference[], masking: Masking): Change[] {
  const { targets = [], secrets = new Map<string, string>(), known: recorded } = masking;
  const sensitive = mergeSensitive([recorded?.fields ?? {}, ...targets.map(sensitiveFields)]);
  const sides = targets.map((target) => ({ target, revealed: reveal(target, secrets) }));
  const entities = differences.flatMap(({ before, after, fields }) =>
    fields.length > 0 ? [before ?? [], after ?? []].flat() : [],
  );
  const unnamed = [...(recorded?.values ?? []), ...entities.flatMap(literalSecretValues)];
  const hide = concealer(secrets, unnamed);
  const concealed = (value: Value) => (typeof value === 'string' ? hide(value) : value.map(hide));

  function maskField(field: FieldChange, key: Key, paths: readonly string[]): FieldChange {
    const path = field.path.map(hide);
    const isWritten = ({ entities }: Target) => {
      const entity = entities.get(key);
      return entity !== undefined && leavesOf(entity).has(leafId(path));
    };
    // In a table with a secret for a row key, a row that is in no definition may have one too.
    const hidesKey =
      paths.includes(rowOrderPath(path.slice(0, 2)).join('.')) && !targets.some(isWritten);
    if (hidesKey && path.length > 2) path[2] = HIDDEN;
    const secretCount = countIn(paths, path.join('.'));
    // A field that is dropped beside a secret may have held that secret before.
    const isSensitive =
      hidesKey ||
      secretCount > 0 ||
      (paths.length > 0 && field.after === undefined && path[0] === 'parameter');
    const known = sides.flatMap(({ target, revealed }) => {
      const [written, real] = isSensitive ? [target.entities.get(key), revealed.get(key)] : [];
      return written && real
        ? [
            [
              leavesOf(written).get(leafId(path))?.value,
              leavesOf(real).get(leafId(field.path))?.value,
            ] as const,
          ]
        : [];
    });
    const mask = (value: Value) => {
      const match =
        known.find(([, real]) => JSON.stringify(real) === JSON.stringify(value)) ??
        known.at(-1) ??
        [];
      return concealed(isSensitive ? maskValue(value, secretCount, ...match) : value);
    };
    const masked = {
      ...field,
      path,
      ...(field.before !== undefined && { before: mask(field.before) }),
      ...(field.after !== undefined && { after: mask(field.after) }),
    };
    const hasHidden =
      JSON.stringify(masked).includes(HIDDEN) && !JSON.stringify(field).includes(HIDDEN);
    return isSensitive || hasHidden ? { ...masked, sensitive: true } : masked;
  }

  return differences.map((difference) => {
    const { key, before, fields } = difference;
    const keys = before ? [key, keyOf(before)] : [key];
    // A secret moves with its parameter when GTM converts a legacy tag.
    const lists = keys
      .map((one) => own(sensitive, one) ?? [])
      .flatMap((list) => [{ [key]: list }, { [key]: list.map(convertPath) }]);
    const paths = mergeSensitive(lists)[key] ?? [];
    if (paths.length + secrets.size + unnamed.length === 0) return toChange(difference);
    const change = toChange(difference);
    return {
      ...change,
      name: hide(change.name),
      ...(change.renamedFrom !== undefined && { renamedFrom: hide(change.renamedFrom) }),
      fields: fields.map((field) => maskField(field, key, paths)),
    };
  });
}

export const hasHiddenValues = (changes: readonly Change[]) =>
  changes.some(({ fields }) => fields.some(({ sensitive }) => sensitive));
