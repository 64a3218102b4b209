/** Compares an entity's settings with what its type, or its custom template, declares. */
import { typeName } from '../catalogue.js';
import type { Entities, Entity, Parameter, Path } from '../entity.js';
import { own } from '../objects.js';
import { isEmpty, isLiteral, isScalar, parameterText } from '../parameter.js';
import { didYouMean, listOf } from '../text.js';
import { dependencyText, pathOf, Settings, valueOf, type Values } from './dependencies.js';
import type { ParameterInfo } from './parameter-info.js';
import { declaredFor } from './template-info.js';
import type { TypeInfo } from './type-info.js';
import { foreignSettings, misspellingOf, unknownKeys } from './unknown-keys.js';

export interface SettingProblem {
  /** GTM refuses the write for `refused`, and takes the others. */
  fault: 'refused' | 'unknown' | 'missing' | 'ignored' | 'invalid';
  path: Path;
  /** Follows the entity's name. */
  message: string;
  hint: string;
}

type Problems = Generator<SettingProblem>;

/** One list of declared parameters with their values: an entity's, or a row's. */
class Form {
  readonly likely: Settings;
  readonly certain: Settings;

  constructor(declared: readonly ParameterInfo[], values: Values) {
    this.likely = new Settings(declared, values);
    this.certain = new Settings(declared, values, true);
  }
}

const isSet = (value: Parameter | undefined): value is Parameter =>
  value !== undefined && !isEmpty(value);
const isOn = (value: Parameter | undefined) =>
  isSet(value) && !(isScalar(value) && value.value === 'false');

const hasRules = ({ required, choices, formats, type }: ParameterInfo) =>
  Boolean(required) || Boolean(choices) || Boolean(formats?.length) || type !== 'template';

/** Why a fixed text does not fit, if it does not. */
export function misfit(text: string, info: ParameterInfo, settings?: Settings) {
  const { choices, formats = [], type } = info;
  const format = formats.find(
    (one) => (!one.when?.length || settings?.hold(one.when)) && !one.accepts(text),
  );
  if (format) return { hint: `It must be ${format.wanted}.`, format };
  if (type === 'boolean' && !/^(true|false)$/.test(text)) return { hint: 'Write true or false.' };
  if (!choices || choices.includes(text)) return undefined;
  return { hint: didYouMean(text, choices) ?? `The choices are: ${listOf(choices, 20)}.` };
}

function* absence(
  info: ParameterInfo,
  value: Parameter | undefined,
  path: Path,
  form: Form,
): Problems {
  const { key, required, needed, when, requiredWhen = [], meaning, default: usual } = info;
  const conditions = [...when, ...requiredWhen];
  if (!(required || needed) || !form.likely.hold(conditions)) return;
  // GTM may let a default stand in when it checks, but it does not store one.
  const isRefused = required && form.certain.hold(conditions) && (value ?? !usual);
  const why = conditions.length > 0 ? ` when ${dependencyText(conditions)}` : '';
  const example = usual ?? info.example;
  const shown = typeof example === 'string' || typeof example === 'number';
  yield {
    fault: isRefused ? 'refused' : 'missing',
    path,
    message: required
      ? `lacks the required parameter "${key}"`
      : `lacks "${key}", which it needs${why}`,
    hint: required
      ? `Set ${path.join('.')}${why && `: it is required${why}`}.`
      : `Set ${path.join('.')}${shown ? `, such as ${example}` : ''}. ${meaning}.`,
  };
}

function* repeats({ key }: ParameterInfo, rows: readonly Parameter[], path: Path): Problems {
  const seen = new Set<string>();
  for (const [index, row] of rows.entries()) {
    const cell = row.type === 'map' ? own(row.map, key) : undefined;
    if (!isSet(cell) || !isScalar(cell)) continue;
    if (seen.has(cell.value)) {
      const message = `repeats a value of "${key}" in row ${index + 1} of ${path.at(-1)}, where each must be unique`;
      yield { fault: 'invalid', path: [...path, index, key], message, hint: 'Keep one row.' };
    }
    seen.add(cell.value);
  }
}

function* presence(info: ParameterInfo, value: Parameter, path: Path, form: Form): Problems {
  const { key, type, columns } = info;
  const text = isScalar(value) ? value.value : undefined;
  if (info.isGroup && text === undefined) {
    const message = `has values under "${key}", which is only a group in its template's form`;
    yield { fault: 'invalid', path, message, hint: 'Write them directly under `parameter`.' };
  }
  if (info.hidden || !isLiteral(text ?? '') || form.likely.hold(info.when) === false) return;
  if (type === 'list' ? value.type === 'map' || (columns && text) : text === undefined) {
    const shape = columns && `a list of rows with ${columns.map((one) => one.key).join(', ')}`;
    const wanted = type === 'list' ? (shape ?? 'a list') : 'one value';
    const message = `has ${text ? 'text' : `a ${value.type}`} in "${key}", which takes ${wanted}`;
    yield { fault: 'invalid', path, message, hint: `Write it as ${wanted}.` };
    return;
  }
  const rows = value.type === 'list' ? value.list : [];
  const wrong = misfit(text ?? String(rows.length), info, form.likely);
  if (wrong) {
    const { format, hint } = wrong;
    const isRefused = format?.enforced && form.certain.hold([...info.when, ...(format.when ?? [])]);
    const message = text
      ? `has the invalid ${key} "${text.replace(/(?<=^.{80}).+/su, '…')}"`
      : `has the wrong number of rows in "${key}"`;
    yield { fault: isRefused ? 'refused' : 'invalid', path, message, hint };
  }
  for (const column of columns ?? []) if (column.isUnique) yield* repeats(column, rows, path);
  if (!columns?.some(hasRules)) return;
  for (const [index, row] of rows.entries()) {
    if (row.type !== 'map') continue;
    const cells = new Form(columns, row.map);
    for (const column of columns) {
      for (const problem of check(
        column,
        own(row.map, column.key),
        [...path, index, column.key],
        cells,
      )) {
        const isUnsure = problem.fault === 'refused' && !form.certain.hold(info.when);
        const message = `${problem.message} in row ${index + 1} of ${key}`;
        yield { ...problem, message, ...(isUnsure && { fault: 'invalid' }) };
      }
    }
  }
}

const check = (info: ParameterInfo, value: Parameter | undefined, path: Path, form: Form) =>
  isSet(value) ? presence(info, value, path, form) : absence(info, value, path, form);

function* ignored(info: ParameterInfo, value: Parameter | undefined, { likely }: Form): Problems {
  // The UI saves the defaults of fields that it does not show.
  const isDefault = value && isScalar(value) && value.value === info.default;
  const isOff = info.type === 'boolean' && !isOn(value);
  if (info.hidden || isOff || isDefault || likely.isActive(info.key) !== false) return;
  const unmet = info.when.filter((group) => likely.hold([group]) === false);
  const fixes = unmet.map(([first, second]) =>
    first?.operator === 'equals' && !second ? `\`${first.key}: ${first.value}\`` : undefined,
  );
  yield {
    fault: 'ignored',
    path: pathOf(info),
    message: `sets "${info.key}", which has no effect unless ${dependencyText(unmet)}`,
    hint: fixes.every(Boolean)
      ? `Set ${fixes.join(' and ')}, or remove "${info.key}".`
      : `Change that, or remove "${info.key}".`,
  };
}

function* idle(entity: Entity, { needsOneOf, parameters }: TypeInfo, form: Form): Problems {
  if (!needsOneOf) return;
  const options = parameters.filter(({ key }) => needsOneOf.includes(key));
  if (options.some((one) => isOn(valueOf(entity, one)))) return;
  // That one is reported as missing.
  if (options.some(({ needed, when }) => needed && form.likely.hold(when))) return;
  const what = entity.kind === 'trigger' ? 'never fires' : 'has no value';
  const keys = options.map(
    (one) => pathOf(one).join('.') + (one.type === 'boolean' ? ': true' : ''),
  );
  yield {
    fault: 'missing',
    path: ['parameter'],
    message: `${what}, since it has no ${options.map(({ key }) => key).join(' or ')}`,
    hint: `Set \`${keys.join('` or `')}\`. \`gtmctl types ${entity.kind}:${typeName(entity)}\` has an example.`,
  };
}

/** Version 1 looks for one key with dots in it, as the keys of GTM's own events have. */
function* unversioned(entity: Entity): Problems {
  if (entity.kind !== 'variable' || entity.type !== 'v' || entity.parameter?.dataLayerVersion)
    return;
  const name = parameterText(entity, 'name') ?? '';
  if (!/[^\\]\./.test(name) || /^gtm\.\w+$/.test(name)) return;
  yield {
    fault: 'missing',
    path: ['parameter', 'dataLayerVersion'],
    message: `has no dataLayerVersion, so it reads "${name}" as one key, not as a path`,
    hint: 'Set `dataLayerVersion: 2`.',
  };
}

/** A GA4 event may name a configuration tag in place of an id. */
function isExcused(entity: Entity, { key }: ParameterInfo): boolean {
  if (entity.type !== 'gaawe' || key !== 'measurementIdOverride') return false;
  const tag = entity.parameter?.measurementId;
  return tag?.type === 'tagReference' && tag.value !== '' && !/^G-[A-Z0-9]+$/.test(tag.value);
}

function* problemsOf(entity: Entity, info: TypeInfo): Problems {
  const form = new Form(info.parameters, entity.parameter);
  for (const parameter of info.parameters) {
    const value = valueOf(entity, parameter);
    if (isSet(value)) {
      if (parameter.when.length > 0) yield* ignored(parameter, value, form);
      // Most values are plain text, and a fleet has tens of thousands.
      if (hasRules(parameter) || !isScalar(value))
        yield* presence(parameter, value, pathOf(parameter), form);
    } else if ((parameter.required || parameter.needed) && !isExcused(entity, parameter)) {
      for (const problem of absence(parameter, value, pathOf(parameter), form)) {
        const misspelt = !value && misspellingOf(parameter, entity, info);
        const hint = `Did you mean "${parameter.key}" for "${misspelt}"?`;
        const isMisspelt = misspelt && misspelt !== parameter.key;
        yield isMisspelt ? { ...problem, hint, path: ['parameter', misspelt] } : problem;
      }
    }
  }
  yield* unknownKeys(entity, info);
  yield* foreignSettings(entity, info);
  yield* idle(entity, info, form);
  yield* unversioned(entity);
}

/** Containers share most entities, and the loader and several rules each take their part. */
const cache = new WeakMap<Entity, { info: TypeInfo; problems: SettingProblem[] }>();

export function settingProblems(entity: Entity, entities: Entities): readonly SettingProblem[] {
  const info = declaredFor(entity, entities);
  if (!info) return [];
  const known = cache.get(entity);
  if (known?.info === info) return known.problems;
  // A key that is declared twice would be reported twice.
  const byPlace = new Map(
    [...problemsOf(entity, info)].map((one) => [`${one.fault} ${one.path.join('.')}`, one]),
  );
  const problems = [...byPlace.values()];
  cache.set(entity, { info, problems });
  return problems;
}
