/**
 * Variables and the parameters that refer to them. Nothing is cached, as in GTM. This file and
 * ./types.ts import each other because a variable's parameters can refer to other variables.
 */
import { EVENT_VARIABLE } from '../../../../model/built-ins.js';
import { typeInfo } from '../../../../model/catalogue.js';
import type { Entity, Parameter } from '../../../../model/entity.js';
import { mapValues, own } from '../../../../model/objects.js';
import { VARIABLE_REFERENCE } from '../../../../model/references.js';
import type { Fields } from '../../../template/guest/values.js';
import { isUnknown } from '../../visit.js';
import { copyData } from '../data-layer/data-model.js';
import { builtInValue, underlyingType } from './built-in.js';
import { formatValue } from './format-value.js';
import type { PageState } from '../state.js';
import { noteError } from '../code/run.js';
import { catchUnknown, requireKnown, Unknown } from '../unknown.js';
import { variableValue } from './types.js';

const open = new Set<Entity>();

function rawValue(page: PageState, variable: Entity): unknown {
  const { answers } = page.visitor;
  const answer = own(answers, variable.name);
  if (isUnknown(answer)) return new Unknown(answer.$unknown);
  // A DOM Element variable is the one that gives null when it finds nothing.
  if (Object.hasOwn(answers, variable.name))
    return answer ?? (variable.type === 'd' ? null : undefined);
  return (variable.kind === 'builtInVariable' ? builtInValue : variableValue)(page, variable);
}

/** May give an unknown. */
export function evaluate(page: PageState, name: string): unknown {
  const stubs = page.visitor.stubs?.variables ?? {};
  if (Object.hasOwn(stubs, name)) return stubs[name];
  if (name === EVENT_VARIABLE)
    return page.event.forbids({ type: 'e' }) ? undefined : page.event.name;
  const variable = page.container.variables.get(name);
  if (!variable) return new Unknown(`the container has no variable {{${name}}}`);
  if (open.has(variable)) return undefined;
  open.add(variable);
  try {
    const value = catchUnknown(() => {
      const isBuiltIn = variable.kind === 'builtInVariable';
      const type = isBuiltIn ? { type: underlyingType(variable) } : variable;
      if (requireKnown(page.event.forbids(type))) return undefined;
      // What a script does to a variable's value never reaches the data layer.
      const raw = copyData(requireKnown(rawValue(page, variable)));
      return formatValue(raw, variable.formatValue ?? {}, (one) =>
        requireKnown(resolve(page, one)),
      );
    });
    if (!(value instanceof Unknown) || value.variable !== undefined) return value;
    return new Unknown(`{{${name}}} is unknown: ${value.reason}`, value.sample, name);
  } catch (error) {
    noteError(page, `{{${name}}}`, error);
    return false;
  } finally {
    open.delete(variable);
  }
}

/** A lone reference keeps its value's type. May give an unknown. */
export function resolveText(page: PageState, text: string): unknown {
  if (!text.includes('{{')) return text;
  // Texts and names alternate.
  const parts = text.split(VARIABLE_REFERENCE);
  const values = parts.map((part, index) => (index % 2 ? evaluate(page, part) : part));
  if (parts.length === 3 && !parts[0] && !parts[2]) return values[1];
  const cause = values.find((value) => value instanceof Unknown);
  return cause ? cause.withoutSample() : values.join('');
}

/** Unknowns stay where they are, inside lists and maps. */
function resolveParts(page: PageState, parameter: Parameter): unknown {
  if (parameter.type === 'list') return parameter.list.map((item) => resolveParts(page, item));
  if (parameter.type === 'map') return mapValues(parameter.map, (item) => resolveParts(page, item));
  if (parameter.value.includes('{{')) return resolveText(page, parameter.value);
  if (parameter.type === 'boolean') return parameter.value === 'true';
  return parameter.type === 'integer' ? Number(parameter.value) : parameter.value;
}

/** The first unknown in what a parameter resolved to, going only as deep as the parameter does. */
function unknownIn(parameter: Parameter, value: unknown): Unknown | undefined {
  if (value instanceof Unknown) return value;
  const inner = parameter.type === 'list' ? parameter.list : 'map' in parameter && parameter.map;
  return Object.entries(inner || {})
    .map(([key, item]) => unknownIn(item, (value as Fields)[key]))
    .find(Boolean);
}

/** Unknown as a whole when any part is. */
export function resolve(page: PageState, parameter: Parameter | undefined): unknown {
  const value = parameter && resolveParts(page, parameter);
  return (parameter && unknownIn(parameter, value)) ?? value;
}

/** An entity's parameters, and the first unknown among them. */
export function resolveFields(page: PageState, { parameter = {} }: Entity) {
  const fields = mapValues(parameter, (one) => resolveParts(page, one));
  return { fields, unknown: unknownIn({ type: 'map', map: parameter }, fields) };
}

function withSamples(parameter: Parameter, value: unknown): unknown {
  if (value instanceof Unknown) return value.sample ?? requireKnown(value);
  if (parameter.type === 'list')
    return parameter.list.map((item, index) => withSamples(item, (value as unknown[])[index]));
  if (parameter.type !== 'map') return value;
  return mapValues(parameter.map, (item, key) => withSamples(item, own(value as Fields, key)));
}

/** The fields that a tag's template runs with. Throws any unknown but a random id. */
export const dataOf = ({ parameter = {} }: Entity, fields: Fields) =>
  withSamples({ type: 'map', map: parameter }, fields) as Fields;

/** The fields with each known two-column table as a map, the way a definition writes it. */
export function withTables(entity: Entity, fields: Fields): Fields {
  return mapValues(fields, (value, key) => {
    const columns = own(typeInfo(entity)?.tables, key);
    if (!columns || !Array.isArray(value)) return value;
    const rows = (value as Fields[]).map((row) => columns.map((column) => own(row, column)));
    const unnamed = rows.find(([name]) => name instanceof Unknown);
    return unnamed ? unnamed[0] : (Object.fromEntries(rows) as Fields);
  });
}
