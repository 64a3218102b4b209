// Writes the JSON Schemas for editors, from the zod schemas that gtmctl itself checks files with.
import { writeFileSync } from 'node:fs';
import { z } from 'zod';
import { contractSchemaOf } from '../dist/definition/contract.js';
import { rulesFileSchema } from '../dist/definition/rules-file.js';
import { definitionSchema } from '../dist/definition/schema.js';
import { journeyFileSchema } from '../dist/operations/verify/read/schema.js';
import { typeCode, typeInfo, TYPES } from '../dist/model/catalogue.js';
import { describeParameters, sentencesOf } from '../dist/model/types/description.js';
import { RULES } from '../dist/rules/registry.js';
import { scenarioFileSchema } from '../dist/simulate/scenario/read/schema.js';

const schemas = {
  definition: definitionSchema,
  rules: rulesFileSchema(RULES),
  scenarios: scenarioFileSchema,
  journeys: journeyFileSchema,
  contract: contractSchemaOf(),
};

/** Only offers and explains: any value may be a {{variable}}, and any key may be new to us. */
function parameterSchema(parameter) {
  const { type, choices, required, columns } = parameter;
  const row = columns && { properties: propertiesOf(columns) };
  return {
    description:
      [...(required ? ['Required.'] : []), ...sentencesOf(parameter)].join(' ') || undefined,
    examples:
      type === 'boolean' ? [true, false] : type === 'integer' ? choices?.map(Number) : choices,
    items: row,
  };
}

const propertiesOf = (parameters) =>
  Object.fromEntries(parameters.map((one) => [one.key, parameterSchema(one)]));

/** So that an editor completes `parameter` by `type`. */
function addCatalogue({ definitions }) {
  for (const [kind, types] of Object.entries(TYPES)) {
    definitions[kind].allOf = Object.keys(types).flatMap((code) => {
      const { alias = code, title, names = [], parameters } = typeInfo({ kind, type: code });
      const described = describeParameters(parameters);
      if (described.length === 0) return [];
      const written = [alias, code, title, ...names].filter(
        (name) => typeCode(kind, name) === code,
      );
      const properties = {
        ...propertiesOf(described.filter(({ isField }) => isField)),
        parameter: { properties: propertiesOf(described.filter(({ isField }) => !isField)) },
      };
      const isOfType = {
        properties: { type: { enum: [...new Set(written)] } },
        required: ['type'],
      };
      return { if: isOfType, then: { properties } };
    });
  }
}

for (const [name, schema] of Object.entries(schemas)) {
  // Draft 7 is the newest that every editor reads.
  const json = z.toJSONSchema(schema, { target: 'draft-7', reused: 'ref' });
  if (name === 'definition') addCatalogue(json);
  // These leave keys that start with "x-" to the user, for YAML anchors.
  const own = ['definition', 'scenarios', 'journeys'].includes(name)
    ? { patternProperties: { '^x-': {} } }
    : {};
  writeFileSync(
    new URL(`../dist/${name}.schema.json`, import.meta.url),
    `${JSON.stringify({ title: `gtmctl ${name}`, ...json, ...own })}\n`,
  );
}
