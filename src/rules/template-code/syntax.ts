// Sandboxed JavaScript is ES5.1 with arrows, `let`, `const` and `for…of`, less what is below.
import { parse, type AnyNode, type Options, type Program } from 'acorn';
import { full } from 'acorn-walk';
import type { Section } from '../../model/template.js';

export interface Finding {
  line: number;
  message: string;
  hint?: string;
}

interface Script {
  /** Empty when the text is not JavaScript at all. */
  program: Program;
  findings: Finding[];
  lineOf: (node: AnyNode) => number;
}

type Refusal = [feature: string, hint: string];

const CALLBACKS = 'Use callbacks.';
const FACTORY = 'Build the object in a plain function.';
const DESTRUCTURING: Refusal = ['Destructuring', 'Read each member by itself.'];

const NODES: Partial<Record<AnyNode['type'], Refusal>> = {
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

function refusals(node: AnyNode): Refusal[] {
  const known = NODES[node.type];
  if (known) return [known];
  if ('operator' in node) {
    const hint = OPERATORS.get(node.operator);
    return hint ? [[`The ${node.operator} operator`, hint]] : [];
  }
  if ('async' in node && node.async) return [['An async function', CALLBACKS]];
  if ('generator' in node && node.generator) return [['A generator', CALLBACKS]];
  if (node.type === 'Literal' && node.regex) {
    return [
      [
        'A regular expression literal',
        'Pass a string to match or search; on the server, use createRegex.',
      ],
    ];
  }
  if (node.type === 'Literal' && node.bigint) return [['A BigInt', 'Use a number or a string.']];
  if (node.type !== 'Property') return [];
  if (node.computed) return [['A computed key', 'Assign it afterwards: object[key] = value.']];
  const plain = node.kind === 'init' && !node.shorthand && !node.method;
  return plain ? [] : [['A shorthand property or accessor', 'Write it as key: value.']];
}

const OPTIONS: Options = {
  ecmaVersion: 2023,
  allowReturnOutsideFunction: true,
  allowHashBang: false,
  locations: true,
};

/** Parses the body of a template or of a test, and reports syntax that the dialect lacks. */
export function parseScript(code: Section): Script {
  const lineOf = (node: AnyNode) => code.line - 1 + (node.loc?.start.line ?? 1);
  try {
    const program = parse(code.text, OPTIONS);
    const findings: Finding[] = [];
    full(program, (node) => {
      for (const [feature, hint] of refusals(node)) {
        const message = `${feature} is not part of sandboxed JavaScript`;
        findings.push({ line: lineOf(node), message, hint });
      }
    });
    return { program, findings: inOrder(findings), lineOf };
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number } };
    const line = code.line - 1 + (loc?.line ?? 1);
    const findings = [{ line, message: `Syntax error: ${message.replace(/ \(\d+:\d+\)$/, '')}` }];
    return { program: parse('', OPTIONS), findings, lineOf };
  }
}

/** By line, and each said once. */
export function inOrder(findings: Finding[]): Finding[] {
  const unique = new Map(findings.map((found) => [`${found.line} ${found.message}`, found]));
  return [...unique.values()].sort((a, b) => a.line - b.line);
}
