// Writes the JSON Schemas for editors, from the zod schemas that gtmctl itself checks files with.
import { writeFileSync } from 'node:fs';
import { z } from 'zod';
import { contractSchemaOf } from '../dist/definition/contract.js';
import { rulesFileSchema } from '../dist/definition/rules-file.js';
import { definitionSchema } from '../dist/definition/schema.js';
import { RULES } from '../dist/rules/registry.js';
import { scenarioFileSchema } from '../dist/simulate/scenario/read/schema.js';

const schemas = {
  definition: definitionSchema,
  rules: rulesFileSchema(RULES),
  scenarios: scenarioFileSchema,
  contract: contractSchemaOf(),
};

for (const [name, schema] of Object.entries(schemas)) {
  // Draft 7 is the newest that every editor reads.
  const json = z.toJSONSchema(schema, { target: 'draft-7', reused: 'ref' });
  // These two leave keys that start with "x-" to the user, for YAML anchors.
  const own = ['definition', 'scenarios'].includes(name)
    ? { patternProperties: { '^x-': {} } }
    : {};
  writeFileSync(
    new URL(`../dist/${name}.schema.json`, import.meta.url),
    `${JSON.stringify({ title: `gtmctl ${name}`, ...json, ...own })}\n`,
  );
}
