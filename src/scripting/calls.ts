/** The calls of functions in a script, such as `gtag('consent', 'default', {})`. */
import type { AnyNode } from 'acorn';
import { nodesOf, propertyName } from './javascript.js';
import { scriptsIn, type Language } from './scripts.js';

export interface Call {
  /** With dots, and without a leading `window.`. Empty for a function that is written in place. */
  name: string;
  /** Literals, arrays and objects as data. Anything else is undefined. */
  args: unknown[];
  offset: number;
}

const MOST_DOTS = 8;

function nameOf(node: AnyNode, depth = 0): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type !== 'MemberExpression' || depth > MOST_DOTS) return undefined;
  const [owner, name] = [
    nameOf(node.object, depth + 1),
    propertyName(node.property, node.computed),
  ];
  return owner === 'window' ? name : owner && name && `${owner}.${name}`;
}

function dataOf(node: AnyNode | null): unknown {
  if (node?.type === 'Literal') return node.value;
  if (node?.type === 'ArrayExpression') return node.elements.map(dataOf);
  if (node?.type !== 'ObjectExpression') return undefined;
  const entries = [];
  for (const property of node.properties) {
    if (property.type !== 'Property') return undefined;
    entries.push([propertyName(property.key, property.computed), dataOf(property.value)]);
  }
  return Object.fromEntries(entries);
}

export function callsIn(text: string, language: Language): Call[] {
  const calls: Call[] = [];
  for (const { program, offset } of scriptsIn(text, language)) {
    for (const { node } of program ? nodesOf(program) : []) {
      if (node.type !== 'CallExpression') continue;
      const name = node.callee.type.endsWith('FunctionExpression') ? '' : nameOf(node.callee);
      if (name !== undefined)
        calls.push({ name, args: node.arguments.map(dataOf), offset: offset + node.start });
    }
  }
  return calls.sort((a, b) => a.offset - b.offset);
}
