import { badRequest } from '../errors.js';
import { ENUMS, MESSAGES } from './messages.js';
import type { Switches } from '../switches.js';

const MAX_DEPTH = 100;

const snake = (name: string) => name.replace(/(?<=[a-z])[A-Z0-9]/g, '_$&').toLowerCase();

const SPELLINGS = new Map(
  Object.entries(ENUMS).map(([type, values]) => [
    type,
    new Map(values.flatMap((v) => [[v, v] as const, [snake(v).toUpperCase(), v] as const])),
  ]),
);

/**
 * Reads JSON as Google's front end does: nulls and default values are dropped, and enums come out in
 * camelCase. With the switches it reads a request and refuses what the message does not allow;
 * without them it reads a seed and keeps whatever it does not understand.
 */
export function decode<T>(type: string, json: unknown, root: string, switches?: Switches): T {
  function invalid(path: string, expected: string, value: unknown): unknown {
    if (!switches) return value;
    const shown = typeof value === 'object' ? 'a nested value' : JSON.stringify(value);
    throw badRequest(`Invalid value at '${path}' (${expected}), ${shown}`);
  }

  function read(type: string, value: unknown, path: string, depth: number): unknown {
    if (depth > MAX_DEPTH) throw badRequest('Invalid JSON payload received. Message too deep.');
    if (type.endsWith('[]')) {
      if (!Array.isArray(value)) return invalid(path, 'repeated field', value);
      return value.map((item, i) => read(type.slice(0, -2), item, `${path}[${i}]`, depth));
    }
    const fields = MESSAGES[type];
    if (!fields) {
      return scalar(type, value, switches) ?? invalid(path, `TYPE_${protoType(type)}`, value);
    }
    if (typeof value !== 'object' || value === null || Array.isArray(value)) {
      return invalid(path, `type.googleapis.com/tagmanager.v2.${type}`, value);
    }
    const entries: [string, unknown][] = [];
    for (const [name, given] of Object.entries(value)) {
      const fieldType = fields.get(name);
      if (!fieldType && switches) {
        throw badRequest(
          `Invalid JSON payload received. Unknown name "${name}" at '${path}': Cannot find field.`,
        );
      }
      if (given === null || given === undefined) continue;
      const field: unknown = fieldType
        ? read(fieldType, given, `${path}.${snake(name)}`, depth + 1)
        : given;
      if (!switches || !isDefault(name, field)) entries.push([name, field]);
    }
    return Object.fromEntries(entries);
  }

  return read(type, json, root, 0) as T;
}

const protoType = (type: string) => (SPELLINGS.has(type) ? 'ENUM' : type.toUpperCase());

function scalar(type: string, value: unknown, switches?: Switches): unknown {
  if (type === 'string' || type === 'boolean') return typeof value === type ? value : undefined;
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  const spellings = SPELLINGS.get(type);
  if (spellings) {
    const known = spellings.get(String(value));
    const camelOnly = switches?.refuseUpperSnake && ['EventType', 'ConditionType'].includes(type);
    return camelOnly && known !== value ? undefined : known;
  }
  if (!/^-?\d+$/.test(String(value))) return undefined;
  if (type === 'int64') return String(value);
  return Math.abs(Number(value)) < 2 ** 31 ? Number(value) : undefined;
}

function isDefault(name: string, value: unknown): boolean {
  // Exports show that these two keep an empty or false value.
  if (name === 'value' || name === 'isWeakReference') return false;
  return value === '' || value === false || (Array.isArray(value) && value.length === 0);
}
