// Sandboxed JavaScript is ES5.1 with arrows, `let`, `const` and `for…of`, without the syntax listed below.
import type { AnyNode, Options, Program } from 'acorn';
import { full } from 'acorn-walk';
import type { Section } from '../../model/template.js';
import { parseJavaScript, type CodeProblem } from '../../scripting/javascript.js';

interface TemplateCode {
  /** Empty when the text is not JavaScript at all. */
  program: Program;
  problems: CodeProblem[];
  lineOf: (node: AnyNode) => number;
}

type Unsupported = [feature: string, hint: string];

const CALLBACKS = 'Use callbacks.';
const FACTORY = 'Build the object in a plain function.';
const DESTRUCTURING: Unsupported = ['Destructuring', 'Read each member by itself.'];

const NODES: Partial<Record<AnyNode['type'], Unsupported>> = {
  ArrayPattern: DESTRUCTURING,
  AssignmentPattern: ['A default value', 'Test for undefined in the body.'],
  ChainExpression: ['The ?. operator', 'Use && instead.'],
  ClassDeclaration: ['A class', FACTORY],
  ClassExpression: ['A class', FACTORY],
  DebuggerStatement: ['The debugger statement', 'Use logToConsole.'],
  ImportExpression: ['A module import', 'APIs come from require().'],
  LabeledStatement: ['A label', 'Return from a function, or use a flag.'],
  MetaProperty: ['The new keyword', FACTORY],
  NewExpression: ['The new keyword', 'Use a literal, or an API from require().'],
  ObjectPattern: DESTRUCTURING,
  RestElement: ['A rest parameter', 'Use arguments.'],
  SpreadElement: ['Spreading', 'Use a loop, or concat.'],
  TemplateLiteral: ['A template literal', 'Join strings with +.'],
  ThisExpression: ['The this keyword', 'Pass the object as an argument.'],
  ThrowStatement: ['The throw statement', 'Call data.gtmOnFailure() and return.'],
  WithStatement: ['The with statement', 'Name the object each time.'],
};

const OPERATORS = new Map([
  ['delete', "Use require('Object').delete."],
  ['in', 'Use hasOwnProperty.'],
  ['instanceof', 'Use getType.'],
  ['**', "Use require('Math').pow."],
  ['**=', "Use require('Math').pow."],
  ['??', 'Use || or a conditional.'],
  ['??=', 'Use an if statement.'],
  ['||=', 'Use an if statement.'],
  ['&&=', 'Use an if statement.'],
]);

function unsupportedSyntax(node: AnyNode): Unsupported | undefined {
  if (NODES[node.type]) return NODES[node.type];
  if ('operator' in node) {
    const hint = OPERATORS.get(node.operator);
    return hint ? [`The ${node.operator} operator`, hint] : undefined;
  }
  if ('async' in node && node.async) return ['An async function', CALLBACKS];
  if ('generator' in node && node.generator) return ['A generator', CALLBACKS];
  if (node.type === 'Literal' && node.regex) {
    const hint = 'Pass a string to match or search; on the server, use createRegex.';
    return ['A regular expression literal', hint];
  }
  if (node.type === 'Literal' && node.bigint) return ['A BigInt', 'Use a number or a string.'];
  if (node.type !== 'Property') return undefined;
  if (node.computed) return ['A computed key', 'Assign it afterwards: object[key] = value.'];
  const plain = node.kind === 'init' && !node.shorthand && !node.method;
  return plain ? undefined : ['A shorthand property or accessor', 'Write it as key: value.'];
}

const OPTIONS: Options = {
  ecmaVersion: 2023,
  allowReturnOutsideFunction: true,
  allowHashBang: false,
  locations: true,
};

/** Parses the body of a template or of a test, and reports syntax that the dialect lacks. */
export function parseTemplateCode(code: Section): TemplateCode {
  const lineOf = (node: AnyNode) => code.line - 1 + (node.loc?.start.line ?? 1);
  const parsed = parseJavaScript(code.text, OPTIONS);
  if (parsed.error) {
    const { line, message } = parsed.error;
    return {
      program: { type: 'Program', sourceType: 'script', body: [], start: 0, end: 0 },
      problems: [{ line: code.line - 1 + line, message: `Syntax error: ${message}` }],
      lineOf,
    };
  }
  const problems: CodeProblem[] = [];
  full(parsed.program, (node) => {
    const [feature, hint] = unsupportedSyntax(node) ?? [];
    const message = `${feature} is not part of sandboxed JavaScript`;
    if (feature) problems.push({ line: lineOf(node), message, hint });
  });
  return { program: parsed.program, problems: uniqueByLine(problems), lineOf };
}

export function uniqueByLine(problems: CodeProblem[]): CodeProblem[] {
  const unique = new Map(problems.map((found) => [`${found.line} ${found.message}`, found]));
  return [...unique.values()].sort((a, b) => a.line - b.line);
}
