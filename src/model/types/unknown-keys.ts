/** Keys and columns that a type or template does not declare. GTM drops a key without an error. */
import { distance } from 'fastest-levenshtein';
import type { Entity } from '../entity.js';
import { KINDS } from '../kinds.js';
import { own } from '../objects.js';
import { didYouMean, listOf } from '../text.js';
import { valueOf } from './dependencies.js';
import type { ParameterInfo } from './parameter-info.js';
import type { SettingProblem } from './setting-problems.js';
import type { TypeInfo } from './type-info.js';

const bare = (key: string) => key.toLowerCase().replace(/[\s_-]/g, '');

/** Stricter than a did-you-mean, because the key may be a real one that we do not know. */
const isNearMiss = (written: string, { key }: ParameterInfo) =>
  distance(bare(written), bare(key)) <= Math.min(2, Math.floor(key.length / 5));

const isGuess = (written: string, { key, guesses = [] }: ParameterInfo) =>
  guesses.some((guess) => bare(guess) === bare(written)) ||
  (written.length > 5 && bare(key).startsWith(bare(written)));

/** The unset parameter that an undeclared key was probably meant to be. */
function meantBy(written: string, entity: Entity, info: TypeInfo) {
  const unset = info.parameters.filter((one) => !one.hidden && !valueOf(entity, one));
  return (
    unset.find((one) => isNearMiss(written, one)) ??
    (info.partial ? undefined : unset.find((one) => isGuess(written, one)))
  );
}

/** The undeclared key that was probably meant to be this parameter. */
export const misspellingOf = (parameter: ParameterInfo, entity: Entity, info: TypeInfo) =>
  Object.keys(entity.parameter ?? {}).find(
    (key) =>
      !info.byKey.has(key) &&
      (meantBy(key, entity, info) === parameter || didYouMean(key, [parameter.key])),
  );

const offered = (declared: readonly ParameterInfo[]) => [
  ...new Set(declared.filter(({ hidden, isField }) => !hidden && !isField).map(({ key }) => key)),
];

const keysHint = (written: string, keys: string[]) =>
  didYouMean(written, keys) ??
  (keys.length > 0 ? `The keys here are: ${listOf(keys, 20)}.` : 'Remove it.');

/** The fields that only some types of trigger have. `dropped-setting` reports the wait settings. */
const TRIGGER_SETTINGS = Object.entries(KINDS.trigger.fields).flatMap(([key, field]) =>
  field.shape === 'parameter' && field.default === undefined ? [key] : [],
);

const isCommonField = ({ kind }: Entity, key: string) =>
  own(KINDS[kind].fields, key) !== undefined && !TRIGGER_SETTINGS.includes(key);

export function* foreignSettings(entity: Entity, info: TypeInfo): Generator<SettingProblem> {
  if (entity.kind !== 'trigger' || info.partial) return;
  for (const key of TRIGGER_SETTINGS) {
    if (!entity[key] || info.parameters.some((one) => one.key === key)) continue;
    yield {
      fault: 'ignored',
      path: [key],
      message: `sets "${key}", which a ${entity.type} trigger does not have`,
      hint: `Remove it. \`gtmctl types trigger:${entity.type}\` shows its settings.`,
    };
  }
}

function hintFor(key: string, meant: ParameterInfo | undefined, entity: Entity, info: TypeInfo) {
  if (meant ? meant.isField : isCommonField(entity, key))
    return `Write \`${meant?.key ?? key}\` beside \`type\`, not under \`parameter\`.`;
  if (meant) return `Did you mean "${meant.key}"?`;
  return info.extrasGoIn
    ? `GTM drops it. To send it, write \`${info.extrasGoIn}: { ${key}: … }\`.`
    : `GTM drops it. ${keysHint(key, offered(info.parameters))}`;
}

export function* unknownKeys(entity: Entity, info: TypeInfo): Generator<SettingProblem> {
  const owner = entity.template === undefined ? 'its type' : 'its template';
  for (const [key, value] of Object.entries(entity.parameter ?? {})) {
    const declared = info.byKey.get(key) ?? [];
    if (declared.length === 0) {
      const meant = meantBy(key, entity, info);
      // A misspelt required key is reported as that key missing.
      if (meant ? meant.required && entity.template === undefined : info.partial) continue;
      yield {
        fault: 'unknown',
        path: ['parameter', key],
        message: `has the parameter "${key}", which ${owner} does not declare`,
        hint: hintFor(key, meant, entity, info),
      };
    }
    if (value.type !== 'list') continue;
    const columns = declared.flatMap((one) => one.columns ?? []).map((column) => column.key);
    if (columns.length === 0) continue;
    for (const [index, row] of value.list.entries()) {
      for (const column of row.type === 'map' ? Object.keys(row.map) : []) {
        if (columns.includes(column)) continue;
        yield {
          // Only of these tables are we sure that we know every column.
          fault: own(info.tables, key) ? 'refused' : 'unknown',
          path: ['parameter', key, index, column],
          message: `has the column "${column}" in ${key}, which ${owner} does not declare`,
          hint: keysHint(column, columns),
        };
      }
    }
  }
}
