/** Checks Custom HTML and Custom JavaScript. Importing this loads the JavaScript parser. */
import type { Program } from 'acorn';
import { lineAt } from '../../model/text.js';
import { nodesOf, parseJavaScript, type CodeProblem } from '../../scripting/javascript.js';
import { maskReferences, referencesInCode } from '../../scripting/references.js';
import { bareScript, codeBesideSrc, functionShape } from './script-shape.js';

export interface ScriptProblem extends CodeProblem {
  kind: 'syntax' | 'es5' | 'comment' | 'shape' | 'inert';
}

/** ES5 allows a function declaration only directly in a script or in another function. */
function functionsInBlocks(program: Program): number[] {
  const nodes = nodesOf(program);
  const bodies = new Set(
    nodes.filter(({ parent }) => parent?.type.includes('Function')).map(({ node }) => node),
  );
  return nodes
    .filter(
      ({ node, parent = program }) =>
        node.type === 'FunctionDeclaration' && parent !== program && !bodies.has(parent),
    )
    .map(({ node }) => node.start)
    .sort((a, b) => a - b);
}

/** Checks the code between two offsets of the text. */
function* checkCode(text: string, from = 0, to = text.length): Generator<ScriptProblem> {
  const problem = (kind: ScriptProblem['kind'], offset: number, message: string) => ({
    kind,
    line: lineAt(text, from + offset),
    message,
  });
  const code = text.slice(from, to);
  const masked = maskReferences(code);
  const es5 = parseJavaScript(masked, { ecmaVersion: 5 });
  const parsed = es5.error ? parseJavaScript(masked) : es5;
  if (parsed.error) {
    yield problem('syntax', parsed.error.offset, `has a syntax error: ${parsed.error.message}`);
    return;
  }
  if (es5.error) yield problem('es5', es5.error.offset, 'uses syntax that is newer than ES5');
  else if (/\bfunction\s+[\w$]/.test(masked)) {
    for (const offset of functionsInBlocks(es5.program))
      yield problem('es5', offset, 'declares a function inside a block, which is newer than ES5');
  }
  for (const { start, end } of parsed.comments) {
    for (const { 0: reference, index } of referencesInCode(code.slice(start, end)))
      yield problem('comment', start + index, `refers to ${reference} inside a comment`);
  }
}

export function functionProblems(code: string): ScriptProblem[] {
  // The loader reports a script that is missing or unreadable.
  if (code === '' || code === '\0') return [];
  const shape = functionShape(code);
  if (shape?.kind === 'shape') return [shape];
  // An anonymous function parses only as an expression.
  return [...(shape ? [shape] : []), ...checkCode(`_=${code.trimEnd()}`)];
}

export async function htmlProblems(html: string): Promise<ScriptProblem[]> {
  const { findLooseText, findScripts } = await import('../../scripting/html.js');
  const bare = bareScript(html, findLooseText);
  if (bare?.isWhole) return [bare];
  const problems = findScripts(html).flatMap(
    ({ type, hasSrc, isClosed, tagStart, codeStart, codeEnd }): ScriptProblem[] => {
      const unrun =
        hasSrc && isClosed && type !== 'data' ? codeBesideSrc(html, codeStart, codeEnd) : [];
      // GTM does not compile JSON, modules or `text/gtmscript`.
      if (type !== 'classic') return unrun;
      if (isClosed) return [...unrun, ...checkCode(html, codeStart, codeEnd)];
      const message = 'has a <script> that is never closed';
      return [{ kind: 'syntax', line: lineAt(html, tagStart), message }];
    },
  );
  return bare ? [bare, ...problems] : problems;
}
