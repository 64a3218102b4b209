/** One entity's fields, from the API's spelling or a UI export's to the model's. */
import type { Condition, Consent, Kind, Parameter, ParameterMap } from '../../model/entity.js';
import { isDefault, type Field, type Fields } from '../../model/kinds.js';
import { isScalar, PARAMETER_TYPES } from '../../model/parameter.js';
import { isObject, objectsIn } from '../../model/objects.js';
import { camelCase } from '../../model/text.js';
import { text, type Wire } from './wire.js';

export interface Reading {
  /** The name behind an id. */
  nameOf(kind: Kind, id: string): string;
  leaveOut(what: string): void;
}

const enumOf = (value: unknown) => camelCase(text(value) ?? '');

function readParameter(wire: Wire, reading: Reading): Parameter {
  const stated = PARAMETER_TYPES.find((type) => type === enumOf(wire.type));
  if (!stated && !['', 'typeUnspecified'].includes(enumOf(wire.type)))
    reading.leaveOut(`the unknown parameter type "${text(wire.type)}"`);
  const type = stated ?? (wire.list ? 'list' : wire.map ? 'map' : 'template');
  if (type === 'list')
    return { type, list: objectsIn(wire.list).map((item) => readParameter(item, reading)) };
  if (type === 'map') return { type, map: readMap(wire.map, reading) };
  const value = text(wire.value) ?? '';
  return {
    type,
    value: type === 'triggerReference' && value !== '' ? reading.nameOf('trigger', value) : value,
    ...(wire.isWeakReference === true && { isWeakReference: true }),
  };
}

function readMap(list: unknown, reading: Reading): ParameterMap {
  const entries = new Map<string, Parameter>();
  for (const wire of objectsIn(list)) {
    const key = text(wire.key) ?? '';
    if (entries.has(key)) reading.leaveOut(`the first of two parameters "${key}"`);
    entries.set(key, readParameter(wire, reading));
  }
  return Object.fromEntries(entries);
}

const valueOf = (parameter?: Parameter) =>
  parameter && isScalar(parameter) ? parameter.value : '';

function readCondition(wire: Wire, reading: Reading): Condition {
  const {
    arg0,
    arg1,
    negate,
    ignore_case: ignoreCase,
    ...others
  } = readMap(wire.parameter, reading);
  for (const key of Object.keys(others)) reading.leaveOut(`the condition parameter "${key}"`);
  return {
    type: enumOf(wire.type),
    arg0: valueOf(arg0),
    arg1: valueOf(arg1),
    ...(valueOf(negate) === 'true' && { negate: true }),
    ...(valueOf(ignoreCase) === 'true' && { ignoreCase: true }),
  };
}

function readConsent({ consentStatus, consentType }: Wire, reading: Reading): Consent | undefined {
  const status = enumOf(consentStatus);
  if (!['', 'notSet', 'needed', 'notNeeded'].includes(status))
    reading.leaveOut(`the unknown consent status "${text(consentStatus)}"`);
  if (status !== 'needed') return status === 'notNeeded' ? status : undefined;
  // People who edit an export write a plain list.
  const items: unknown[] = [isObject(consentType) ? consentType.list : consentType].flat();
  const types = items.flatMap((item) => text(isObject(item) ? item.value : item) ?? []);
  return [...new Set(types)];
}

/** What the gallery says of a template besides its repository and version. */
const GALLERY_FIELDS = ['host', 'templateDeveloperId'];

function readInner(fields: Fields, wire: Wire, reading: Reading): Record<string, unknown> {
  const known = Object.entries(fields).map(([name, { api }]) => api ?? name);
  for (const key of Object.keys(wire)) {
    if (wire[key] !== null && !known.includes(key) && !GALLERY_FIELDS.includes(key))
      reading.leaveOut(`the unknown field "${key}"`);
  }
  return readFields(fields, wire, reading);
}

function readField(field: Field, value: unknown, reading: Reading): unknown {
  const record = isObject(value) ? value : {};
  const texts = () => (Array.isArray(value) ? value : [value]).flatMap((item) => text(item) ?? []);
  switch (field.shape) {
    case 'text':
      return text(value);
    case 'timestamp':
      return Number(value) === 0 ? undefined : text(value);
    case 'texts':
      return texts();
    case 'boolean':
      return text(value) === 'true' || undefined;
    case 'integer':
      return Number(value) || undefined;
    case 'enum':
      return enumOf(value);
    case 'reference': {
      // The API points at tags by name, and folder 0 is no folder.
      const [id] = texts();
      return field.to === 'tag' ? id : id && id !== '0' ? reading.nameOf(field.to, id) : undefined;
    }
    case 'references':
      return [...new Set(texts().map((id) => reading.nameOf(field.to, id)))];
    case 'parameter':
      return readParameter(isObject(value) ? value : { value, type: field.type }, reading);
    case 'parameters':
      return readMap(value, reading);
    case 'conditions':
      return objectsIn(value).map((condition) => readCondition(condition, reading));
    case 'consent':
      return readConsent(record, reading);
    case 'object':
      return readInner(field.fields, record, reading);
    case 'objects':
      return objectsIn(value).map((item) => readInner(field.fields, item, reading));
    case 'sequence': {
      const [first = {}, ...others] = objectsIn(value);
      if (others.length > 0) reading.leaveOut('a second setup or teardown tag');
      return readInner(field.fields, first, reading);
    }
  }
}

export function readFields(fields: Fields, wire: Wire, reading: Reading): Record<string, unknown> {
  const result: Record<string, unknown> = {};
  for (const [name, field] of Object.entries(fields)) {
    const stored = wire[field.api ?? name];
    const value =
      stored === undefined || stored === null ? undefined : readField(field, stored, reading);
    if (!isDefault(field, value)) result[name] = value;
  }
  return result;
}
