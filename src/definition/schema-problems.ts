/** Validates a file with a zod schema, and turns zod's issues into problems with a line. */
import type { z } from 'zod';
import { error, UserError, type Problem } from '../model/problem.js';
import { didYouMean, listOf } from '../model/text.js';
import { nodeAt, plain, type Node } from './node.js';
import { LIMITS } from './read/structure.js';

type Issue = z.core.$ZodIssue;
type Schema = z.core.$ZodType;

const NOUNS: Record<string, string> = {
  string: 'text',
  boolean: 'true or false',
  number: 'a number',
  int: 'a whole number',
  array: 'a list',
  list: 'a list',
  object: 'a map',
  record: 'a map',
  map: 'a map',
};

/** The object schemas that could apply at a path, to suggest their keys. */
function keysAt(schema: Schema, path: readonly PropertyKey[]): string[] {
  const def = (schema as z.core.$ZodTypes)._zod.def;
  const [step, ...rest] = path;
  if ('innerType' in def) return keysAt(def.innerType, path);
  if (def.type === 'lazy') return keysAt(def.getter(), path);
  if (def.type === 'pipe') return keysAt(def.in, path);
  if (def.type === 'union') return def.options.flatMap((option) => keysAt(option, path));
  if (def.type === 'array') return step === undefined ? [] : keysAt(def.element, rest);
  if (def.type === 'record') return step === undefined ? [] : keysAt(def.valueType, rest);
  if (def.type !== 'object') return [];
  if (step === undefined) return Object.keys(def.shape);
  const next = def.shape[String(step)];
  return next ? keysAt(next, rest) : [];
}

const isWrongType = (issue: Issue): boolean =>
  issue.path.length === 0 &&
  (issue.code === 'invalid_type' ||
    (issue.code === 'invalid_union' && issue.errors.every((branch) => branch.some(isWrongType))));

/** For a union, keeps only the issues of the branch whose type matches the value. */
function flatten(issue: Issue, prefix: PropertyKey[]): Issue[] {
  const path = [...prefix, ...issue.path];
  const meant =
    issue.code === 'invalid_union' && issue.errors.find((branch) => !branch.some(isWrongType));
  return meant ? meant.flatMap((inner) => flatten(inner, path)) : [{ ...issue, path }];
}

/** Gives a union its default wording, and stops the check before its issues fill the memory. */
function errorMap({ at }: Node): z.core.$ZodErrorMap {
  let count = 0;
  return ({ code }) => {
    if (++count > LIMITS.schemaIssues)
      throw new UserError(
        'The file has thousands of errors, which is too many to list.',
        'Check that it is the right file, or try a small part of it first.',
        at,
      );
    return code === 'invalid_union' ? 'in another form' : undefined;
  };
}

function issueProblem(issue: Issue, root: Node): Problem {
  const node = nodeAt(root, issue.path);
  const last = issue.path.at(-1);
  const field = String(issue.path.findLast((step) => typeof step === 'string') ?? '');
  const subject =
    field === '' ? 'The file' : typeof last === 'number' ? `Each item of "${field}"` : `"${field}"`;
  if (last !== undefined && node === nodeAt(root, issue.path.slice(0, -1))) {
    return error(`${subject} is missing.`, `Add "${field}".`, node.at);
  }
  const found =
    node.is === 'null' ? 'empty' : 'text' in node ? `"${node.text.slice(0, 60)}"` : NOUNS[node.is];
  if (issue.code === 'invalid_value') {
    const values = issue.values.map(String);
    const hint =
      didYouMean('text' in node ? node.text : '', values) ?? `Use one of: ${listOf(values, 20)}.`;
    return error(`${subject} cannot be ${found}.`, hint, node.at);
  }
  if (issue.code !== 'invalid_type' && issue.code !== 'invalid_union') {
    return error(`${subject} is not valid: ${issue.message}.`, 'Correct the value.', node.at);
  }
  const expected =
    issue.code === 'invalid_type' ? (NOUNS[issue.expected] ?? issue.expected) : issue.message;
  return error(
    `${subject} must be ${expected}, not ${found}.`,
    'Check its indentation and brackets.',
    node.at,
  );
}

/**
 * Every schema violation in a file. A union's `error` must finish the sentence "… must be".
 * `hintFor` can replace the did-you-mean hint for an unknown key.
 */
export function checkSchema(
  schema: z.ZodType,
  root: Node,
  hintFor?: (key: string) => string | undefined,
): { problems: Problem[]; invalidPaths: PropertyKey[][] } {
  // Generating a parser for each schema costs a small file more than it saves a large one.
  const issues =
    schema.safeParse(plain(root), { jitless: true, error: errorMap(root) }).error?.issues ?? [];
  const problems: Problem[] = [];
  const invalidPaths: PropertyKey[][] = [];
  for (const issue of issues.flatMap((one) => flatten(one, []))) {
    if (issue.code !== 'unrecognized_keys') {
      problems.push(issueProblem(issue, root));
      invalidPaths.push(issue.path);
      continue;
    }
    const known = [...new Set(keysAt(schema, issue.path))];
    for (const key of issue.keys) {
      const path = [...issue.path, key];
      const hint =
        hintFor?.(key) ?? didYouMean(key, known) ?? `The keys here are ${listOf(known, 30)}.`;
      problems.push(error(`Unknown key "${key}".`, hint, nodeAt(root, path).at));
      invalidPaths.push(path);
    }
  }
  return { problems, invalidPaths };
}
