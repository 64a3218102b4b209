/** The definition format, for YAML and JSON alike. The JSON Schema for editors comes from it. */
import { z } from 'zod';
import { BUILT_IN_TRIGGERS, CONSENT_TYPES, USAGE_CONTEXTS } from '../model/built-ins.js';
import { BUILT_IN_VARIABLES } from '../model/built-in-variables.js';
import { typeAliases, typeCode } from '../model/catalogue.js';
import type { Kind } from '../model/entity.js';
import { KIND_NAMES, KINDS, type Field, type Fields } from '../model/kinds.js';
import { OPERATORS, TRIGGER_TYPES } from '../model/types/triggers.js';
import { PARAMETER_TYPES } from '../model/parameter.js';
import { mapValues } from '../model/objects.js';

type Shape = Record<string, z.ZodType>;

/** `expected` finishes the sentence "… must be". */
const either = (expected: string, ...options: z.ZodType[]) => z.union(options, { error: expected });
/** Every key is optional, since any layer may leave it to another, and `null` drops it. */
const allOptional = (shape: Shape) => mapValues(shape, (schema) => schema.nullish());
const object = (shape: Shape, required: Shape = {}) =>
  z.strictObject({ ...required, ...allOptional(shape) });
/** Any text, with these offered by the editor. */
const suggesting = (examples: readonly string[]) => z.string().meta({ examples: [...examples] });

const scalar = either('text', z.string(), z.number(), z.boolean()).meta({ id: 'text' });
const flag = either('true or false', z.boolean(), z.string()).meta({ id: 'flag' });
const names = (item: z.ZodType = scalar) =>
  either(
    'a name or a list of names',
    item,
    z.number(),
    z.array(either('a name', item, z.number())),
  );
const file = object({ substitute: z.boolean() }, { $file: z.string() }).meta({
  id: 'file',
  description: 'The text of a file.',
});
const content = either('text, or { $file: path }', scalar, file);

const value: z.ZodType = z.unknown().meta({
  id: 'value',
  description: 'Text, a boolean, a list, a map, { $file: path } or { $type, value }.',
});
const apiParameter: z.ZodType = z
  .lazy(() =>
    object({
      key: scalar,
      type: suggesting(PARAMETER_TYPES),
      value,
      list: z.array(apiParameter),
      map: z.array(apiParameter),
      isWeakReference: z.boolean(),
    }),
  )
  .meta({ id: 'apiParameter' });
const parameters = either(
  'a map, or a list of { key, value }',
  z.record(z.string(), value),
  z.array(apiParameter),
).meta({ id: 'parameters' });

const comparison = { ...mapValues(OPERATORS, () => scalar), negate: flag, ignoreCase: flag };
const condition = object({
  variable: scalar,
  ...comparison,
  type: z.string(),
  parameter: parameters,
}).meta({
  id: 'condition',
  description: 'A variable and one operator: { variable: Page Path, startsWith: /checkout }.',
});
const consentTypes = z.array(suggesting(CONSENT_TYPES));

function fieldSchema(field: Field): z.ZodType {
  switch (field.shape) {
    case 'text':
      return content;
    case 'integer':
    case 'timestamp':
    case 'reference':
      return scalar;
    case 'texts':
      return names();
    case 'references':
      return names(suggesting(BUILT_IN_TRIGGERS));
    case 'boolean':
      return flag;
    case 'enum':
      return suggesting([...field.values, ...field.defaults.slice(0, 1)]);
    case 'parameter':
      return value;
    case 'parameters':
      return parameters;
    case 'conditions':
      return either('a list of conditions', z.array(condition), condition);
    case 'consent':
      return either(
        'a list of consent types, or notNeeded',
        consentTypes,
        suggesting(['notNeeded']),
      );
    case 'object':
      return object(shapeOf(field.fields));
    case 'objects':
      return z.array(object(shapeOf(field.fields)));
    case 'sequence': {
      const step = object(shapeOf(field.fields));
      return either("a tag's name, or { tagName }", scalar, step, z.array(step).max(1));
    }
  }
}

function shapeOf(fields: Fields): Shape {
  return mapValues(fields, fieldSchema);
}

/** Shorter ways to write a kind's fields, and API spellings that people paste. */
const OTHER_FORMS: Partial<Record<Kind, Shape>> = {
  tag: { consentSettings: object({ consentStatus: z.string(), consentType: value }) },
  trigger: {
    event: either('an event name, or { matchRegex: pattern }', scalar, object(comparison)),
    triggers: names(),
    uniqueTriggerId: value,
  },
  template: { file: z.string(), substitute: z.boolean() },
};

function entityShape(kind: Kind): Shape {
  const { typed, fields } = KINDS[kind];
  return {
    ...(typed && { type: suggesting(kind === 'trigger' ? TRIGGER_TYPES : typeAliases(kind)) }),
    ...(typed === 'template' && {
      template: scalar.describe('A custom template, in place of `type`.'),
    }),
    ...shapeOf(fields),
    ...OTHER_FORMS[kind],
    ignoreChanges: names().describe('Fields, or `parameter.key`, to leave as GTM has them.'),
    exempt: z
      .record(z.string(), z.string().nullable())
      .describe('Rule id → why it does not apply.'),
  };
}

/** The kinds that a definition lists as maps. */
export const LISTED_KINDS = KIND_NAMES.filter((kind) => kind !== 'builtInVariable');

export const kindOfList = (list: string) => LISTED_KINDS.find((kind) => KINDS[kind].list === list);

/** The field that entities of a kind merge by. */
export const identityField = (kind: Kind) => (kind === 'gtagConfig' ? 'type' : 'name');

/** What that field's text stands for. A Google tag config goes by its type's code. */
export const identityOf = (kind: Kind | undefined, written: string) =>
  kind === 'gtagConfig' ? typeCode(kind, written) : written;

const remove = z.boolean().describe('Drop it, and delete it from GTM.');
const shapes = LISTED_KINDS.map((kind) => ({
  kind,
  list: KINDS[kind].list,
  shape: entityShape(kind),
}));
const lists = shapes.map(({ kind, list, shape }) => {
  const { [identityField(kind)]: identity = scalar, ...rest } = shape;
  const renamedFrom = names().describe(
    'Its old name, or its old names from the latest: renames it in place.',
  );
  const entity = object(
    { ...rest, remove, ...(kind !== 'gtagConfig' && { renamedFrom }) },
    { [identityField(kind)]: identity },
  );
  return [list, z.array(entity.meta({ id: kind }))] as const;
});
const inputs = z.record(z.string(), content.nullable());
const variant: z.ZodType = z
  .lazy(() => object({ ...Object.fromEntries(lists), variants }))
  .meta({ id: 'variant' });
const variants = z
  .record(z.string(), z.record(z.string(), variant.nullable()))
  .describe("A value's name, then each text that it may have, then the entities for that text.");

const layer: Shape = {
  name: scalar.describe('The name of this container in plans.'),
  base: names().describe('Files to inherit from, or gtmctl:<name>. A later one wins.'),
  values: inputs.describe('Inputs and their defaults; null means that each container must set it.'),
  overrides: inputs.describe('Sets values.'),
  variants,
  usageContext: z.enum(USAGE_CONTEXTS).describe('The type of container, for offline commands.'),
  ...Object.fromEntries(lists),
  builtInVariables: z
    .array(
      either(
        'a name, or { type, name }',
        suggesting([...new Set(Object.values(BUILT_IN_VARIABLES))]),
        object({ name: z.string() }, { type: z.string() }),
      ),
    )
    .describe('Built-ins to enable beyond those in use.'),
  environments: z.array(
    object({ url: z.string(), description: scalar, remove: z.boolean() }, { name: scalar }),
  ),
  defaults: object(
    Object.fromEntries(shapes.map(({ list, shape }) => [list, object(shape)])),
  ).describe('Per kind, fields that every entity gets unless it says otherwise.'),
  prune: either('true, false or owned', z.boolean(), z.literal('owned')).describe(
    'Delete entities that the definition does not name; with owned, only those that it deployed.',
  ),
  owner: scalar.describe('What version notes call this definition. Not inherited.'),
  syncedWith: z.string().describe('GTM-XXXXXXX@47: a version that git has seen. Not inherited.'),
  path: z.string().describe('accounts/1/containers/2: saves a request. Not inherited.'),
  onDrift: z.enum(['refuse', 'overwrite']).describe('What a deploy does about edits made in GTM.'),
  ignore: names().describe('Entities that prune leaves alone, such as "tag:Agency - *".'),
  serverAdded: z
    .enum(['keep', 'remove'])
    .describe('What to do with entities that GTM adds itself.'),
  importedFaults: names().describe('Entities that already had an error when they were imported.'),
  rules: z.string().describe('The path of the rules file.'),
  baseline: z.string().describe('The path of the list of accepted findings.'),
  contract: z.string().describe('The path of the data layer contract.'),
};

export const definitionSchema = object({
  $schema: z.string(),
  container: scalar.describe('GTM-XXXXXXX, or a label when --container gives the id.'),
  containers: z.array(object(layer, { id: z.string() })),
  ...layer,
});
