/** Parses, and never runs, Custom HTML and Custom JavaScript. Loading this loads acorn. */
import { parse, type Comment, type Program } from 'acorn';
import { simple } from 'acorn-walk';
import { VARIABLE_REFERENCE } from '../../model/references.js';

export interface ScriptFault {
  is: 'syntax' | 'newer' | 'comment';
  line: number;
  cause: string;
}

type Located = Omit<ScriptFault, 'line'> & { offset: number };
type Parsed = { program: Program; comments: Comment[] } | { offset: number; message: string };

const isReference = (text: string) => !/[:;]/.test(text);

/** Variables and secrets become names of the same length, so that offsets hold. */
function withStandIns(code: string): string {
  const standIn = (text: string) => '_'.repeat(text.length);
  return code
    .replace(/\$\{env:\w+\}/g, standIn)
    .replace(VARIABLE_REFERENCE, (text) => (isReference(text) ? standIn(text) : text));
}

function tryParse(code: string, ecmaVersion: 5 | 'latest'): Parsed {
  const comments: Comment[] = [];
  try {
    return { program: parse(code, { ecmaVersion, onComment: comments }), comments };
  } catch (cause) {
    const { message, pos = 0 } = cause as Error & { pos?: number };
    return { offset: pos, message: message.replace(/ \(\d+:\d+\)$/, '') };
  }
}

/** ES5 allows a function declaration only directly in a script or in another function. */
function functionsInBlocks(program: Program): Located[] {
  const declared: number[] = [];
  const allowed = new Set(program.body.map(({ start }) => start));
  simple(program, {
    FunctionDeclaration: ({ start }) => void declared.push(start),
    Function({ body }) {
      if (body.type === 'BlockStatement') body.body.forEach(({ start }) => allowed.add(start));
    },
  });
  const cause = 'declares a function inside a block, which is newer than ES5';
  return declared
    .filter((start) => !allowed.has(start))
    .map((offset) => ({ is: 'newer', offset, cause }));
}

function* faultsIn(code: string): Generator<Located> {
  const plain = withStandIns(code);
  const old = tryParse(plain, 5);
  const parsed = 'program' in old ? old : tryParse(plain, 'latest');
  if ('message' in parsed) {
    yield { is: 'syntax', offset: parsed.offset, cause: `has a syntax error: ${parsed.message}` };
    return;
  }
  if ('message' in old)
    yield { is: 'newer', offset: old.offset, cause: 'uses syntax that is newer than ES5' };
  else if (/\bfunction\s+[\w$]/.test(plain)) yield* functionsInBlocks(old.program);
  for (const { start, end } of parsed.comments) {
    for (const { 0: text, index } of code.slice(start, end).matchAll(VARIABLE_REFERENCE)) {
      if (isReference(text))
        yield { is: 'comment', offset: start + index, cause: `refers to ${text} inside a comment` };
    }
  }
}

function withLines(text: string, faults: Iterable<Located>, start = 0): ScriptFault[] {
  return Array.from(faults, ({ offset, ...fault }) => ({
    ...fault,
    line: text.slice(0, start + offset).split('\n').length,
  }));
}

export function functionFaults(code: string): ScriptFault[] {
  // The loader reports a script that is missing or unreadable.
  if (code === '' || code === '\0') return [];
  // A function with no name is no statement.
  const assigned = `_=${code.trimEnd()}`;
  return withLines(assigned, faultsIn(assigned));
}

const COMMENT_OR_SCRIPT =
  /<!--[^]*?(?:-->|$)|(<script(?=[\s>/])(?:[^>"']|"[^"]*"|'[^']*')*>?)([^]*?)(<\/script|$)/gi;

/** GTM compiles plain scripts only: it leaves JSON, modules and `text/gtmscript` alone. */
function isCompiled(openingTag: string): boolean {
  const type = /\stype\s*=\s*["']?([^\s"'>]*)/i.exec(openingTag)?.[1];
  return !type || /^(text|application)\/(x-)?(java|ecma)script/i.test(type);
}

export function htmlFaults(html: string): ScriptFault[] {
  return [...html.matchAll(COMMENT_OR_SCRIPT)].flatMap(
    ({ 1: tag, 2: code = '', 3: end, index }) => {
      if (tag === undefined || !isCompiled(tag)) return [];
      if (end) return withLines(html, faultsIn(code), index + tag.length);
      return withLines(html, [
        { is: 'syntax', offset: index, cause: 'has a <script> that is never closed' },
      ]);
    },
  );
}
