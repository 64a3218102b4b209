/** What changed between two editions of a data layer contract, and whether that needs a new version. */
import type { Contract, JsonSchema } from '../model/contract.js';
import { fieldsOf, type ContractField } from '../model/contract-fields.js';
import { warning, type Problem } from '../model/problem.js';
import { listOf } from '../model/text.js';
import type { ContractChange } from './plan.js';

type Found = Pick<ContractChange, 'field' | 'change' | 'breaks'>;

/** Keywords that only describe, or whose effect shows in the list of fields. */
const IGNORED =
  /^(properties|required|items|allOf|anyOf|oneOf|then|else|\$\w+|description|title|examples|default|deprecated|format)$/;

function stated({ schemas }: Pick<ContractField, 'schemas'>, keyword: string): string[] {
  const values = schemas.flatMap((schema) => (keyword in schema ? [schema[keyword]].flat() : []));
  return [
    ...new Set(values.map((value) => (keyword === 'type' ? String(value) : JSON.stringify(value)))),
  ].sort();
}

/** Whether every value that was allowed still is. */
function isLooser(keyword: string, was: string[], is: string[]): boolean {
  if (is.length === 0) return true;
  if (was.length === 0) return false;
  if (keyword === 'enum') return was.every((value) => is.includes(value));
  if (/^(min|exclusiveMin)/.test(keyword)) return Number(is[0]) < Number(was[0]);
  return /^(max|exclusiveMax)/.test(keyword) && Number(is[0]) > Number(was[0]);
}

function* keywordChanges(
  field: string | undefined,
  old: Pick<ContractField, 'schemas'>,
  now: typeof old,
): Generator<Found> {
  const keywords = new Set(
    [...old.schemas, ...now.schemas].flatMap((schema) => Object.keys(schema)),
  );
  for (const keyword of [...keywords].filter((one) => !IGNORED.test(one))) {
    const [was, is] = [stated(old, keyword), stated(now, keyword)];
    if (was.join() === is.join()) continue;
    const change = `${keyword}: ${was.join(', ') || 'none'} → ${is.join(', ') || 'none'}`;
    // What reads the field relies on its type, so a wider one breaks it too.
    yield { field, change, breaks: keyword === 'type' || !isLooser(keyword, was, is) };
  }
}

function* schemaChanges(before: JsonSchema, after: JsonSchema): Generator<Found> {
  const [was, is] = [before, after].map(
    (schema) => new Map(fieldsOf(schema).map((one) => [one.path, one])),
  ) as [Map<string, ContractField>, Map<string, ContractField>];
  const parentOf = (path: string) => path.replace(/(\[\])*\.[^.]*$|^[^.]*$/, '');
  // The fields of an object come and go with it.
  const isInKept = (path: string) => was.has(parentOf(path)) === is.has(parentOf(path));
  yield* keywordChanges(
    undefined,
    { schemas: [{ ...before, type: 'object' }] },
    { schemas: [{ ...after, type: 'object' }] },
  );
  for (const field of was.keys())
    if (!is.has(field) && isInKept(field)) yield { field, change: 'removed', breaks: true };
  for (const [field, now] of is) {
    const old = was.get(field);
    if (!old) {
      if (isInKept(field))
        yield {
          field,
          change: now.required ? 'added, and required' : 'added',
          breaks: now.required,
        };
      continue;
    }
    if (old.required !== now.required)
      yield { field, change: now.required ? 'now required' : 'no longer required', breaks: true };
    yield* keywordChanges(field, old, now);
    yield* keywordChanges(`${field}[]`, { schemas: old.items }, { schemas: now.items });
  }
}

/** A breaking change without a new `version` also gives a warning. */
export function compareContracts(
  before: Contract,
  after: Contract,
): { changes: ContractChange[]; warnings: Problem[] } {
  const changes: ContractChange[] = [];
  const warnings: Problem[] = [];
  const common = [...schemaChanges(before.common, after.common)];
  const unversioned: string[] = [];
  const named = (found: readonly Found[]) =>
    listOf(
      found
        .filter(({ breaks }) => breaks)
        .map(({ field = 'the push', change }) => `${field} (${change})`),
    );
  const hint = 'Give it a new `version`, and tell whoever pushes or reads it.';

  for (const event of before.events.keys()) {
    if (after.events.has(event)) continue;
    changes.push({ event, change: 'removed', breaks: true });
    const message = `The contract no longer has the event "${event}", which breaks whatever reads it.`;
    warnings.push(
      warning(message, 'Check that no report depends on it.', { file: after.file, line: 1 }),
    );
  }
  for (const [event, { version, schema, line }] of after.events) {
    const old = before.events.get(event);
    const own = old ? [...schemaChanges(old.schema, schema)] : [{ change: 'added', breaks: false }];
    if (old && old.version !== version)
      changes.push({ event, change: `version ${old.version} → ${version}`, breaks: false });
    changes.push(...own.map((one) => ({ event, ...one })));
    if (old?.version !== version) continue;
    unversioned.push(event);
    const message = `The event "${event}" is still version ${version}, but has a breaking change: ${named(own)}.`;
    if (named(own)) warnings.push(warning(message, hint, { file: after.file, line }));
  }
  changes.push(...common);
  if (named(common) && unversioned.length > 0) {
    const message = `The fields of every event have a breaking change, ${named(common)}, but these have no new version: ${listOf(unversioned)}.`;
    warnings.push(warning(message, hint, { file: after.file, line: 1 }));
  }
  for (const [from, to, change] of [
    [before, after, 'now forbidden'],
    [after, before, 'no longer forbidden'],
  ] as const)
    for (const field of to.forbidden)
      if (!from.forbidden.includes(field)) changes.push({ field, change, breaks: false });
  return { changes, warnings };
}
