/**
 * The fields that a contract's schema names. A value is described by a set of schemas: the one
 * written for it, and all that this one reaches through `$ref`, `allOf`, `anyOf` and the like.
 */
import { referencedSchema, type JsonSchema } from './contract.js';
import { isObject, own } from './objects.js';

export interface ContractField {
  /** `ecommerce.items[].item_id` */
  path: string;
  /** Whenever the object around it is there. */
  required: boolean;
  schemas: JsonSchema[];
  /** The schemas of its items, when it is a list. */
  items: JsonSchema[];
}

const asList = (value: unknown): unknown[] => (value === undefined ? [] : [value].flat());
const BRANCHES = ['allOf', 'anyOf', 'oneOf', 'then', 'else'];

function expand(schemas: unknown[], root: JsonSchema, through = BRANCHES): JsonSchema[] {
  const found = new Set(schemas.filter(isObject));
  for (const schema of found) {
    const referenced = typeof schema.$ref === 'string' && referencedSchema(root, schema.$ref);
    for (const more of [referenced, ...through.flatMap((keyword) => asList(schema[keyword]))]) {
      if (isObject(more)) found.add(more);
    }
  }
  return [...found];
}

const propertiesOf = ({ properties }: JsonSchema) =>
  isObject(properties) ? properties : undefined;
const itemSchemas = (schemas: JsonSchema[]) => schemas.flatMap(({ items }) => asList(items));

/** `false` says that a key must be absent; `true` and a bare mention in `required` say no more. */
function schemasOfKey(schemas: JsonSchema[], key: string): unknown[] {
  return schemas
    .map((schema) => own(propertiesOf(schema), key) ?? asList(schema.required).includes(key))
    .filter(Boolean);
}

/** Whether a schema declares a data layer variable's path, such as `items.0.id`. */
export function declaresPath(root: JsonSchema, path: string): boolean {
  const steps = path.split('.');
  // By the number of steps taken. A key may hold dots, and so take several.
  const reached: unknown[][] = [[root], ...steps.map(() => [])];
  for (const [index, step] of steps.entries()) {
    if (reached[index]?.length === 0) continue;
    const schemas = expand(reached[index] ?? [], root);
    // Patterns are the user's, and are not run: any key may match one.
    if (schemas.some((one) => one.additionalProperties === true || one.patternProperties))
      return true;
    const isList = schemas.some(
      ({ type, items }) => items !== undefined || asList(type).includes('array'),
    );
    if (isList && /^(\d+|length)$/.test(step))
      reached[index + 1]?.push(true, ...(step === 'length' ? [] : itemSchemas(schemas)));
    reached[index + 1]?.push(...schemas.map((one) => one.additionalProperties).filter(isObject));
    for (let end = index + 1; end <= steps.length; end++)
      reached[end]?.push(...schemasOfKey(schemas, steps.slice(index, end).join('.')));
  }
  return Boolean(reached.at(-1)?.length);
}

/** Nested `$defs` can describe exponentially many fields. */
const MAX_FIELDS = 1000;

/** Every field, each after the object that holds it. A schema that holds itself is opened once. */
export function fieldsOf(root: JsonSchema): ContractField[] {
  const fields: ContractField[] = [];
  function open(written: unknown[], prefix: string, around: readonly JsonSchema[]) {
    const schemas = expand(written, root).filter((schema) => !around.includes(schema));
    const required = expand(written, root, ['allOf']).flatMap((one) => asList(one.required));
    const keys = schemas.flatMap((one) => [
      ...Object.keys(propertiesOf(one) ?? {}),
      ...asList(one.required).map(String),
    ]);
    const inside = [...around, ...schemas.filter((one) => propertiesOf(one) ?? one.items)];
    for (const key of new Set(keys)) {
      const inner = schemasOfKey(schemas, key);
      if (inner.length === 0 || fields.length >= MAX_FIELDS) continue;
      const path = prefix === '' ? key : `${prefix}.${key}`;
      const described = expand(inner, root);
      const items = expand(itemSchemas(described), root);
      fields.push({ path, required: required.includes(key), schemas: described, items });
      open(inner, path, inside);
    }
    if (itemSchemas(schemas).length > 0) open(itemSchemas(schemas), `${prefix}[]`, inside);
  }
  open([root], '', []);
  return fields;
}
