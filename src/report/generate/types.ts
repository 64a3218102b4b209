/** A contract as TypeScript types. What types cannot say, such as a minimum, is left to the validators. */
import type { Contract, JsonSchema } from '../../model/contract.js';
import { isObject, objectsIn } from '../../model/objects.js';
import { docComment, quoted } from './source-text.js';

const ANY = 'unknown';
const SCALARS: Record<string, string> = {
  string: 'string',
  number: 'number',
  integer: 'number',
  boolean: 'boolean',
  null: 'null',
};

const listOf = (value: unknown): unknown[] => (value === undefined ? [] : [value].flat());

function joined(types: readonly string[], operator: '|' | '&'): string {
  if (operator === '|' && types.includes(ANY)) return ANY;
  const distinct = [...new Set(types)].filter((type) => type !== ANY);
  return distinct.length > 1 ? `(${distinct.join(` ${operator} `)})` : (distinct[0] ?? ANY);
}

function valueType(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  return typeof value === 'object' && value !== null ? 'object' : JSON.stringify(value);
}

/** `$defs` names as identifiers: `item` is `ItemData`. */
export function definitionNames({ common }: Contract): Map<string, string> {
  const names = new Map<string, string>();
  for (const name of Object.keys(isObject(common.$defs) ? common.$defs : {})) {
    const words = name.match(/[A-Za-z]+\d*/g) ?? ['def'];
    const base = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
    names.set(name, [...names.values()].includes(base) ? `${base}_${names.size}` : base);
  }
  return names;
}

export const referencedName = (reference: unknown) => String(reference).slice('#/$defs/'.length);

export function contractTypes(contract: Contract): string {
  const names = definitionNames(contract);
  const used = new Set<string>();

  /** Keys that the schema does not name are refused unless it asks for them, so that a typo does not compile. */
  function objectType(schema: JsonSchema, indent: string): string | undefined {
    const properties = new Map(
      Object.entries(isObject(schema.properties) ? schema.properties : {}),
    );
    const required = listOf(schema.required).map(String);
    const inner = `${indent}  `;
    const fields = [...new Set([...properties.keys(), ...required])].map((key) => {
      const field = properties.get(key);
      const type = typeOf(field ?? true, inner);
      const comment = docComment(isObject(field) && field.description, inner);
      return required.includes(key)
        ? `${comment}${inner}${quoted(key)}: ${type === ANY ? '{} | null' : type};\n`
        : `${comment}${inner}${quoted(key)}?: ${joined([type, 'undefined'], '|')};\n`;
    });
    const { additionalProperties: extra, patternProperties } = schema;
    if (extra || patternProperties) {
      const isAlone = fields.length === 0 && !patternProperties;
      fields.push(`${inner}[key: string]: ${isAlone ? typeOf(extra, inner) : ANY};\n`);
    }
    return fields.length > 0 ? `{\n${fields.join('')}${indent}}` : undefined;
  }

  function typeOf(schema: unknown, indent: string): string {
    if (!isObject(schema)) return schema === false ? 'never' : ANY;
    const each = (list: unknown) => listOf(list).map((one) => typeOf(one, indent));
    const conditional =
      objectsIn([schema.then, schema.else]).length > 0
        ? [schema.then ?? {}, schema.else ?? {}]
        : undefined;
    const object = objectType(schema, indent);
    const isComposed = ['$ref', 'allOf', 'anyOf', 'oneOf'].some((keyword) => keyword in schema);
    const ofType = (type: unknown) => {
      if (type === 'object') return object ?? (isComposed ? 'object' : 'Record<string, unknown>');
      if (type !== 'array') return SCALARS[String(type)] ?? ANY;
      return `ReadonlyArray<${Array.isArray(schema.items) ? ANY : typeOf(schema.items, indent)}>`;
    };
    const implied = object ? 'object' : schema.items ? 'array' : undefined;
    const values =
      'const' in schema ? [schema.const] : Array.isArray(schema.enum) ? schema.enum : undefined;
    if (schema.$ref !== undefined) used.add(referencedName(schema.$ref));
    // A branch may name further keys, and which one applies is known only at run time.
    const optional = objectsIn(conditional).map((one) =>
      objectType({ properties: one.properties }, indent),
    );
    return joined(
      [
        joined(values ? values.map(valueType) : listOf(schema.type ?? implied).map(ofType), '|'),
        schema.$ref === undefined ? ANY : `${names.get(referencedName(schema.$ref))}Data`,
        ...each(schema.allOf),
        joined(each(schema.anyOf), '|'),
        joined(each(schema.oneOf), '|'),
        optional.some(Boolean)
          ? joined(
              optional.map((one) => one ?? '{}'),
              '|',
            )
          : ANY,
      ],
      '&',
    );
  }

  const common = typeOf(contract.common, '');
  const events = Array.from(contract.events, ([name, { version, description = '', schema }]) => {
    const type = joined([common === ANY ? ANY : 'CommonFields', typeOf(schema, '  ')], '&');
    return `${docComment(`${description} Version ${version}.`, '  ')}  ${quoted(name)}: ${type === ANY ? 'Record<string, unknown>' : type};\n`;
  });
  const definitions = new Map(
    Object.entries(isObject(contract.common.$defs) ? contract.common.$defs : {}),
  );
  const aliases = [];
  // A definition may refer to another, which adds to the set.
  for (const name of used)
    aliases.push(`export type ${names.get(name)}Data = ${typeOf(definitions.get(name), '')};`);
  return [
    ...aliases,
    ...(common === ANY ? [] : [`export type CommonFields = ${common};`]),
    `export interface Events {\n${events.join('')}}`,
  ].join('\n\n');
}
