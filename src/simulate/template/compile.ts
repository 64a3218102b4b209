/**
 * Turns sandboxed JavaScript into JavaScript that behaves like it. Every property access and call
 * goes through guest/dialect.ts, with its line, and every name is declared around the code, so
 * that the realm's globals and prototypes are out of reach and an undeclared name is undefined.
 */
import type { AnyNode, MemberExpression, Program } from 'acorn';
import { permissionsOf, type Section, type Template } from '../../model/template.js';
import { parseTemplateCode } from '../../rules/template-code/syntax.js';
import type { CodeProblem } from '../../scripting/javascript.js';
import type { CompiledTemplate } from './guest/apis.js';

const RUNTIME = '$$dialect';
const CONSTANTS = new Set(['undefined', 'NaN', 'Infinity', 'arguments']);

export function compileTemplate(template: Template): CompiledTemplate {
  return {
    context: template.context,
    permissions: [...permissionsOf(template)],
    code: compileScript(template.code, (line) => line),
  };
}

/**
 * The text of a function that takes the dialect's runtime and runs the code. Code outside the
 * dialect compiles to code that throws, as GTM would not run it either.
 */
export function compileScript(code: Section, mapLine: (line: number) => number): string {
  const { program, problems, lineOf } = parseTemplateCode(code);
  const compileToError = ({ line, message, hint }: CodeProblem) =>
    `(${RUNTIME}) => ${RUNTIME}.fail(${mapLine(line)}, ${JSON.stringify(hint ? `${message}. ${hint}` : message)})`;
  if (problems[0]) return compileToError(problems[0]);
  try {
    return translate(program, code.text, (node) => mapLine(lineOf(node)));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return compileToError({ line: code.line, message: 'The code is nested too deeply' });
  }
}

function translate(program: Program, text: string, lineOf: (node: AnyNode) => number): string {
  const names = new Set<string>();
  const use = (helper: string, node: AnyNode, ...args: string[]) =>
    `${RUNTIME}.${helper}(${[lineOf(node), ...args].join(', ')})`;
  // Parentheses are not nodes, so an operand that is moved gets new ones where it needs them.
  const operand = (node: AnyNode) =>
    node.type === 'SequenceExpression' ? `(${emit(node)})` : emit(node);
  const source = (node: AnyNode) => text.slice(node.start, node.end);
  const label = (node: AnyNode) =>
    JSON.stringify(node.end - node.start > 60 ? 'the value' : source(node).replace(/\s+/g, ' '));
  const member = (node: MemberExpression) => [
    label(node.object),
    operand(node.object),
    !node.computed && node.property.type === 'Identifier'
      ? JSON.stringify(node.property.name)
      : operand(node.property),
  ];

  function copy(node: AnyNode, emitChild: (child: AnyNode) => string = emit): string {
    let at = node.start;
    let out = '';
    for (const child of children(node)) {
      out += text.slice(at, child.start) + emitChild(child);
      at = child.end;
    }
    return out + text.slice(at, node.end);
  }

  /** Something that is written to in place, as in `a.b += 1`. */
  function target(node: AnyNode): string {
    if (node.type !== 'MemberExpression') return emit(node);
    return `${use('place', node.property, ...member(node))}.value`;
  }

  function emit(node: AnyNode): string {
    switch (node.type) {
      case 'Identifier': {
        const name =
          node.name.startsWith(RUNTIME) || node.name === 'let'
            ? `${RUNTIME}_${node.name}`
            : node.name;
        if (!CONSTANTS.has(name)) names.add(name);
        return name;
      }
      case 'MemberExpression':
        return ` ${use('get', node.property, ...member(node))}`;
      case 'CallExpression': {
        const args = `[${node.arguments.map(operand).join(', ')}]`;
        const { callee } = node;
        return callee.type === 'MemberExpression'
          ? ` ${use('invoke', callee.property, ...member(callee), args)}`
          : ` ${use('call', node, label(callee), operand(callee), args)}`;
      }
      case 'AssignmentExpression':
        return ` ${target(node.left)} ${node.operator} ${use('at', node, operand(node.right))}`;
      case 'UpdateExpression':
        return copy(node, target);
      case 'ForInStatement':
      case 'ForOfStatement':
        return copy(node, (child) => {
          if (child === node.left) return target(child);
          const iterated = child === node.right && node.type === 'ForOfStatement';
          return iterated ? ` ${use('items', child, label(child), operand(child))}` : emit(child);
        });
      case 'Property': {
        // A computed key, so that `__proto__` is a key like any other.
        const key =
          node.key.type === 'Identifier' ? JSON.stringify(node.key.name) : source(node.key);
        return `[${key}]: ${operand(node.value)}`;
      }
      case 'ArrowFunctionExpression':
      case 'FunctionDeclaration':
      case 'FunctionExpression': {
        const body =
          node.body.type === 'BlockStatement'
            ? emit(node.body).slice(1, -1)
            : `return (${emit(node.body)});`;
        const prelude = body.includes('arguments') ? 'arguments = [...arguments];' : ';';
        const head = `function ${node.id ? emit(node.id) : ''}(${node.params.map(emit).join(', ')})`;
        const whole = `${head} {${prelude}${body}}`;
        return node.type === 'ArrowFunctionExpression' ? `${RUNTIME}.same(${whole})` : whole;
      }
      default:
        return copy(node);
    }
  }

  const body = emit(program);
  const declarations = [...names].map(
    (name) => `${name} = ${RUNTIME}.provided(${JSON.stringify(name)})`,
  );
  const outer = declarations.length > 0 ? `const ${declarations.join(', ')};` : '';
  return `(${RUNTIME}) => { ${outer} return (function () { arguments = []; ${body}\n})(); }`;
}

function children(node: AnyNode): AnyNode[] {
  const isNode = (value: unknown): value is AnyNode =>
    typeof value === 'object' && value !== null && 'type' in value;
  return Object.values(node)
    .flat()
    .filter(isNode)
    .sort((a, b) => a.start - b.start);
}
