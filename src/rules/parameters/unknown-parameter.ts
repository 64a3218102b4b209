/** GTM drops unknown keys without an error. */
import { distance } from 'fastest-levenshtein';
import { knownKeys, typeInfo } from '../../model/catalogue.js';
import type { TypeInfo } from '../../model/types/type-info.js';
import type { Entity } from '../../model/entity.js';
import { getOrAdd, objectsIn, own } from '../../model/objects.js';
import { parseTemplate } from '../../model/template.js';
import { didYouMean, listOf } from '../../model/text.js';
import { rule, type Findings } from '../rule.js';

interface Declared {
  /** Each key, with its columns if it is a table. */
  keys: Map<string, readonly string[] | undefined>;
  /** No other key exists. */
  complete?: boolean;
  required?: string[];
}

function declaredByTemplate(text: string): Declared | undefined {
  const { parameters, sections } = parseTemplate(text);
  if (parameters.length === 0 && sections.get('TEMPLATE_PARAMETERS')?.text.trim() !== '[]')
    return undefined;
  const keys: Declared['keys'] = new Map();
  // The list grows as groups and radio buttons are opened.
  const fields = [...parameters];
  for (const field of fields) {
    fields.push(...objectsIn(field.subParams), ...objectsIn(field.radioItems));
    if (typeof field.name !== 'string') continue;
    const columns = [
      ...objectsIn(field.simpleTableColumns),
      ...objectsIn(objectsIn(field.paramTableColumns).map(({ param }) => param)),
    ].map(({ name }) => String(name));
    keys.set(field.name, columns.length > 0 ? columns : undefined);
  }
  return { keys, complete: true };
}

const declaredCache = new Map<TypeInfo, Declared>();

function declaredByType(info: TypeInfo): Declared {
  return getOrAdd(declaredCache, info, () => ({
    ...info,
    keys: new Map(knownKeys(info).map((key) => [key, own(info.tables, key)])),
  }));
}

/** Stricter than a did-you-mean, because the key may be a real one that we do not know. */
function isNearMiss(written: string, known: string): boolean {
  const bare = (key: string) => key.toLowerCase().replace(/[\s_-]/g, '');
  return distance(bare(written), bare(known)) <= Math.min(2, Math.floor(known.length / 5));
}

function* undeclared(entity: Entity, { keys, complete, required = [] }: Declared): Findings {
  const { parameter = {} } = entity;
  const owner = entity.template === undefined ? 'its type' : 'its template';
  const hintFor = (key: string, known: readonly string[]) =>
    didYouMean(key, known) ?? `GTM drops it. The keys here are: ${listOf(known, 20) || 'none'}.`;

  for (const [key, value] of Object.entries(parameter)) {
    if (!keys.has(key)) {
      const unset = [...keys.keys()].filter((known) => !Object.hasOwn(parameter, known));
      const meant = unset.find((known) => isNearMiss(key, known));
      // The loader already reports a misspelt required key.
      if (meant ? required.includes(meant) : !complete) continue;
      yield {
        entity,
        path: ['parameter', key],
        message: `has the parameter "${key}", which ${owner} does not declare`,
        hint: meant ? `Did you mean "${meant}"?` : hintFor(key, [...keys.keys()]),
      };
    }
    const columns = keys.get(key);
    if (!columns || value.type !== 'list') continue;
    for (const [index, row] of value.list.entries()) {
      for (const column of row.type === 'map' ? Object.keys(row.map) : []) {
        if (columns.includes(column)) continue;
        yield {
          entity,
          path: ['parameter', key, index, column],
          message: `has the column "${column}" in ${key}, which ${owner} does not declare`,
          hint: hintFor(column, columns),
        };
      }
    }
  }
}

export const unknownParameter = rule({
  id: 'unknown-parameter',
  severity: 'warning',
  summary: 'A parameter or column is not one that the type or the custom template declares.',
  *check(scope) {
    for (const entity of scope.entities.values()) {
      if (!entity.parameter) continue;
      const info = typeInfo(entity);
      const text = scope.get('template', entity.template)?.templateData;
      const declared = text ? scope.once(declaredByTemplate, text) : info && declaredByType(info);
      if (declared) yield* undeclared(entity, declared);
    }
  },
});
