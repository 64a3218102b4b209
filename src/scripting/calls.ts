/** The calls of named functions in a script, such as `gtag('consent', 'default', {})`. */
import type { AnyNode } from 'acorn';
import { simple } from 'acorn-walk';
import { propertyName } from './javascript.js';
import { scriptsIn, type Language } from './scripts.js';

export interface Call {
  /** With dots, and without a leading `window.`. */
  name: string;
  /** Literals, arrays and objects as data. Anything else is undefined. */
  args: unknown[];
  offset: number;
}

function nameOf(node: AnyNode): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type !== 'MemberExpression') return undefined;
  const [owner, name] = [nameOf(node.object), propertyName(node.property, node.computed)];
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
    if (!program) continue;
    simple(program, {
      CallExpression(node) {
        const name = nameOf(node.callee);
        if (name)
          calls.push({ name, args: node.arguments.map(dataOf), offset: offset + node.start });
      },
    });
  }
  return calls.sort((a, b) => a.offset - b.offset);
}
