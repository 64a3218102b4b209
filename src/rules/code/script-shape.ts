/** Custom JavaScript must be one function, and Custom HTML must be HTML. */
import { parseExpressionAt, type AnyNode, type Expression } from 'acorn';
import { lineAt } from '../../model/text.js';
import { nodesOf, parseJavaScript } from '../../scripting/javascript.js';
import { maskReferences } from '../../scripting/references.js';
import type { ScriptProblem } from './script-problems.js';

/** White space, comments and semicolons. */
const FILLER = /(?:[\s;]|\/\/.*|\/\*[^]*?\*\/)*/y;

function skipFiller(code: string, offset: number): number {
  FILLER.lastIndex = offset;
  FILLER.test(code);
  return FILLER.lastIndex;
}

function firstExpression(code: string): Expression | undefined {
  try {
    return parseExpressionAt(code, 0, { ecmaVersion: 'latest', preserveParens: true });
  } catch {
    return undefined;
  }
}

const unwrapped = (node: AnyNode): AnyNode =>
  node.type === 'ParenthesizedExpression' ? unwrapped(node.expression) : node;

/** A call of a function that is written in place, and whose result cannot be a function. */
function isCalledForValue(node: AnyNode): boolean {
  const callee = node.type === 'CallExpression' ? unwrapped(node.callee) : undefined;
  if (callee?.type !== 'FunctionExpression') return false;
  const result = callee.body.body.findLast((one) => one.type === 'ReturnStatement')?.argument;
  return Boolean(result && !/Function|Identifier/.test(result.type));
}

export function functionShape(text: string): ScriptProblem | undefined {
  const code = maskReferences(text);
  const problem = (offset: number, message: string): ScriptProblem => ({
    kind: 'shape',
    line: lineAt(code, offset),
    message: `${message}, which GTM cannot compile`,
  });
  const start = skipFiller(code, 0);
  const expression = firstExpression(code);
  if (!expression) {
    // A function with a syntax error inside is for script-syntax to report.
    if (/^(async\b|function\b|\()/.test(code.slice(start, start + 9))) return undefined;
    const isHtml = code[start] === '<';
    return problem(start, isHtml ? 'has HTML around its function' : 'has code outside a function');
  }
  const rest = skipFiller(code, expression.end);
  if (rest < code.length) {
    return unwrapped(expression).type.includes('Function')
      ? problem(rest, 'has code after its function')
      : problem(start, 'has code outside a function');
  }
  if (!isCalledForValue(unwrapped(expression))) return undefined;
  return {
    kind: 'inert',
    line: lineAt(code, expression.end),
    message: 'calls its own function, so GTM gets no function to call and the value is undefined',
    hint: 'Take away the () at the end.',
  };
}

/** Prose can parse as JavaScript too, but then it has no statement with an effect. */
function isScript(text: string): boolean {
  if (!/[;={]|\w\(/.test(text)) return false;
  const parsed = parseJavaScript(text);
  const hasEffect = (type: string) => /^(Call|Assignment)Expression$|Declaration$/.test(type);
  return !parsed.error && nodesOf(parsed.program).some(({ node }) => hasEffect(node.type));
}

/** Some vendors' scripts read settings from their own element, so only statements are reported. */
export function codeBesideSrc(html: string, from: number, to: number): ScriptProblem[] {
  const code = maskReferences(html.slice(from, to));
  if (!isScript(code)) return [];
  return [
    {
      kind: 'inert',
      line: lineAt(html, from + code.search(/\S/)),
      message: 'has JavaScript inside a <script> with a src, so the browser never runs it',
      hint: 'Move it into a second <script>.',
    },
  ];
}

/** `isWhole`: all of it is JavaScript, so any tags in it are only inside its strings. */
export function bareScript(
  html: string,
  findLooseText: (html: string) => { text: string; offset: number }[],
): (ScriptProblem & { isWhole: boolean }) | undefined {
  const masked = maskReferences(html);
  // JavaScript takes `<!--` for the start of a comment, which hides the rest of its line.
  const isWhole = !/^\s*</.test(masked) && isScript(masked);
  const found = isWhole
    ? { text: masked, offset: 0 }
    : findLooseText(masked).find(({ text }) => isScript(text));
  return (
    found && {
      kind: 'inert',
      isWhole,
      line: lineAt(html, found.offset + found.text.search(/\S/)),
      message: 'has JavaScript outside a <script>, so the page gets it as text and never runs it',
      hint: 'Put <script> and </script> around it.',
    }
  );
}
