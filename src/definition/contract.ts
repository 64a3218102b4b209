/** Reads a data layer contract. Its schemas are checked here, so that this needs no ajv. */
import { z } from 'zod';
import { referencedSchema, type Contract, type JsonSchema } from '../model/contract.js';
import { isObject } from '../model/objects.js';
import { regexError } from '../model/text.js';
import { child, entriesOf, plain, textOf, textsOf, type Node } from './node.js';
import { readChecked } from './read/checked.js';

const typeName = z.enum(['object', 'array', 'string', 'number', 'integer', 'boolean', 'null']);
const count = z.int().min(0);
const compiles = (source: string) => regexError(source, 'u') === undefined;
const pattern = z.string().refine(compiles, 'it is not a regular expression');

/** Draft 7's keywords. Validators ignore a misspelt keyword, which would accept any data. */
function jsonSchemaOf(root: JsonSchema): z.ZodType {
  const isKnown = (reference: string) => referencedSchema(root, reference) !== undefined;
  const inner: z.ZodType = z.lazy(() => z.union([schema, z.boolean()], { error: 'a schema' }));
  const [list, named] = [z.array(inner).min(1), z.record(z.string(), inner)];
  const each = (keywords: string, type: z.ZodType) =>
    Object.fromEntries(keywords.split(' ').map((keyword) => [keyword, type]));
  const schema: z.ZodType = z
    .strictObject({
      type: z.union([z.string().pipe(typeName), z.array(typeName)], {
        error: 'a type or a list of types',
      }),
      $ref: z.string().refine(isKnown, 'write #/$defs/NAME, with a name from "$defs"'),
      properties: named,
      patternProperties: z.record(pattern, inner),
      required: z.array(z.string()),
      dependencies: z.record(z.string(), z.union([z.array(z.string()), inner])),
      items: z.union([list, inner], { error: 'a schema' }),
      enum: z.array(z.unknown()).min(1),
      examples: z.array(z.unknown()),
      pattern,
      ...each('allOf anyOf oneOf', list),
      ...each('additionalProperties additionalItems propertyNames contains', inner),
      ...each('not if then else', inner),
      ...each('const default', z.unknown()),
      ...each('title description format $comment', z.string()),
      ...each('uniqueItems deprecated', z.boolean()),
      ...each('minimum maximum exclusiveMinimum exclusiveMaximum multipleOf', z.number()),
      ...each('minLength maxLength minItems maxItems minProperties maxProperties', count),
    })
    .partial();
  return schema;
}

const dataOf = (node: Node | undefined): JsonSchema => {
  const data = node && plain(node);
  return isObject(data) ? data : {};
};

export function contractSchemaOf(root?: Node): z.ZodType {
  const schema = jsonSchemaOf({ $defs: dataOf(child(root, '$defs')) });
  const event = z.strictObject({
    version: z.union([z.string().min(1), z.number()], { error: 'a number or text' }),
    description: z.string().nullish(),
    schema: schema.nullish(),
  });
  return z.strictObject({
    $schema: z.string().optional(),
    formatVersion: z.literal(1).optional(),
    events: z.record(z.string(), event),
    common: schema.nullish(),
    forbidden: z.array(z.string().min(1)).nullish(),
    $defs: z.record(z.string(), schema).nullish(),
  });
}

/** Throws a UserError with every problem in the file. */
export async function loadContract(file: string): Promise<Contract> {
  const root = await readChecked(file, contractSchemaOf);
  const $defs = child(root, '$defs') && dataOf(child(root, '$defs'));
  const standalone = (node: Node | undefined) => ({ ...dataOf(node), ...($defs && { $defs }) });
  const events = entriesOf(child(root, 'events')).map(([name, event]) => {
    const version = textOf(child(event, 'version')) ?? '';
    const description = textOf(child(event, 'description'));
    const schema = standalone(child(event, 'schema'));
    return [name, { version, description, line: event.at.line, schema }] as const;
  });
  return {
    file,
    events: new Map(events),
    common: standalone(child(root, 'common')),
    forbidden: textsOf(child(root, 'forbidden')),
  };
}
