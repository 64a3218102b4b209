/** Parses, and never runs, JavaScript. */
import { parse, tokenizer, tokTypes } from 'acorn';
import type { AnyNode, Comment, Options, Program } from 'acorn';
import { isObject } from '../model/objects.js';
import type { Problem } from '../model/problem.js';

/** A problem at a line of some text. The caller knows the file and the severity. */
export type CodeProblem = Pick<Problem, 'message' | 'hint'> & { line: number };

type ParseResult =
  | { program: Program; comments: Comment[]; error?: undefined }
  | { error: CodeProblem & { offset: number } };

export function parseJavaScript(code: string, options: Partial<Options> = {}): ParseResult {
  const comments: Comment[] = [];
  try {
    const program = parse(code, { ecmaVersion: 'latest', ...options, onComment: comments });
    return { program, comments };
  } catch (cause) {
    const { message, pos = 0, loc } = cause as Error & { pos?: number; loc?: { line: number } };
    const withoutPosition = message.replace(/ \(\d+:\d+\)$/, '');
    return { error: { message: withoutPosition, offset: pos, line: loc?.line ?? 1 } };
  }
}

const QUOTED = [tokTypes.string, tokTypes.template, tokTypes.regexp];

/** Where the strings and regular expressions are, up to the first invalid token. */
export function quotedRanges(code: string): { start: number; end: number }[] {
  const ranges = [];
  try {
    for (const token of tokenizer(code, { ecmaVersion: 'latest' }))
      if (QUOTED.includes(token.type)) ranges.push(token);
  } catch {
    // The syntax error is reported when the code is parsed or run.
  }
  return ranges;
}

/** The name in `a.name`, `a['name']` or `{ name: 1 }`. Undefined when it is known only at run time. */
export function propertyName(key: AnyNode, computed: boolean): string | undefined {
  if (key.type === 'Literal') return String(key.value);
  return key.type === 'Identifier' && !computed ? key.name : undefined;
}

const isNode = (value: unknown): value is AnyNode =>
  isObject(value) && typeof value.type === 'string';

/** Every node, with its parent. It does not recurse: generated code can nest deeper than the stack. */
export function nodesOf(program: Program): { node: AnyNode; parent?: AnyNode }[] {
  const found: { node: AnyNode; parent?: AnyNode }[] = [{ node: program }];
  for (const { node: parent } of found) {
    for (const node of Object.values(parent).flat()) if (isNode(node)) found.push({ node, parent });
  }
  return found;
}
