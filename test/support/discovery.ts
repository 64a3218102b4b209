import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Exchange } from '../../src/emulator/index.js';

interface Schema {
  $ref?: string;
  type?: string;
  format?: string;
  enum?: string[];
  items?: Schema;
  properties?: Record<string, Schema>;
  location?: string;
  repeated?: boolean;
}

interface Method {
  id: string;
  httpMethod: string;
  flatPath: string;
  parameters?: Record<string, Schema>;
  request?: Schema;
  response?: Schema;
  scopes: string[];
}

interface Resource {
  methods?: Record<string, Method>;
  resources?: Record<string, Resource>;
}

interface Document extends Resource {
  parameters: Record<string, Schema>;
  schemas: Record<string, Schema>;
}

const corpus = process.env.GTMCTL_CORPUS;
const file = corpus && join(corpus, 'reference', 'tagmanager-v2-discovery.json');

/** Google's description of the API, when GTMCTL_CORPUS names a folder that has it. */
export const discovery: Document | undefined =
  file && existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;

export const discoveryAvailable = discovery !== undefined;

const methodsOf = (resource: Resource): Method[] => [
  ...Object.values(resource.methods ?? {}),
  ...Object.values(resource.resources ?? {}).flatMap(methodsOf),
];

export const discoveryMethods = methodsOf(discovery ?? {}).map((method) => ({
  ...method,
  pattern: new RegExp(`^/${method.flatPath.replace(/\{\w+\}/g, '[^/:]+')}$`),
}));

const own = (map: Record<string, Schema> | undefined, key: string) =>
  map && Object.hasOwn(map, key) ? map[key] : undefined;

function* check(declared: Schema, value: unknown, path: string): Generator<string> {
  const schema = declared.$ref ? discovery!.schemas[declared.$ref]! : declared;
  const actual = Array.isArray(value) ? 'array' : value === null ? 'null' : typeof value;
  if (schema.type === 'integer' ? !Number.isInteger(value) : schema.type !== actual) {
    yield `${path}: expected ${schema.type}, found ${actual}`;
  } else if (Array.isArray(value)) {
    for (const [i, item] of value.entries()) yield* check(schema.items!, item, `${path}[${i}]`);
  } else if (actual === 'object') {
    for (const [key, item] of Object.entries(value as object)) {
      const property = own(schema.properties, key);
      if (property) yield* check(property, item, `${path}.${key}`);
      // Other revisions of the document have `compilerErrors`.
      else if (key !== 'compilerErrors') yield `${path}.${key}: unknown field`;
    }
  } else if (schema.enum && !schema.enum.includes(value as string)) {
    yield `${path}: ${JSON.stringify(value)} is not in the enum`;
  } else if (schema.format === 'int64' && !/^-?\d+$/.test(value as string)) {
    yield `${path}: ${JSON.stringify(value)} is not an int64`;
  }
}

function* checkQuery(method: Method, query: URLSearchParams): Generator<string> {
  for (const name of new Set(query.keys())) {
    const parameter = own(method.parameters, name) ?? own(discovery!.parameters, name);
    if (parameter?.location !== 'query') {
      yield `query.${name}: unknown parameter`;
      continue;
    }
    const values = query.getAll(name);
    if (values.length > 1 && !parameter.repeated) yield `query.${name}: repeated`;
    for (const value of values) {
      const isBoolean = parameter.type === 'boolean' && ['true', 'false'].includes(value);
      if (!isBoolean) yield* check(parameter, value, `query.${name}`);
    }
  }
}

type Traffic = Pick<Exchange, 'verb' | 'url' | 'body' | 'status' | 'response'>;

/** How an exchange departs from the discovery document. Without the document: nothing. */
export function discoveryViolations({ verb, url, body, status, response }: Traffic): string[] {
  if (!discovery) return [];
  const { pathname, searchParams } = new URL(url, 'http://127.0.0.1');
  const method = discoveryMethods.find((m) => m.httpMethod === verb && m.pattern.test(pathname));
  if (!method) return [`${verb} ${pathname}: no such method`];
  const nothing = { type: 'object' };
  return [
    ...checkQuery(method, searchParams),
    ...(body === undefined ? [] : check(method.request ?? nothing, body, 'request')),
    ...(status === 200 ? check(method.response ?? nothing, response, 'response') : []),
  ].map((violation) => `${method.id}: ${violation}`);
}
