// What a template's code requires, calls and names, found by reading it.
import type { AnyNode, CallExpression, Program } from 'acorn';
import { full } from 'acorn-walk';
import { propertyName } from '../../scripting/javascript.js';

/** Stands for an argument that is known only at run time. */
export const UNKNOWN = '\0unknown';

interface ApiCall {
  api: string;
  method?: string;
  args: unknown[];
  node: CallExpression;
}

interface Usage {
  requires: { api: string; node: CallExpression }[];
  apiCalls: ApiCall[];
  /** Calls of a method on anything but an API. */
  methodCalls: { method: string; node: AnyNode }[];
  /** Uses of a name that is declared nowhere, in any scope. */
  undeclared: { name: string; node: AnyNode }[];
  /** Property names that the code itself defines. */
  ownKeys: Set<string>;
}

const PROVIDED = ['data', 'require', 'arguments', 'undefined', 'NaN', 'Infinity'];

export function findUsage(program: Program): Usage {
  const nodes: AnyNode[] = [];
  full(program, (node) => nodes.push(node));
  const calls = nodes.filter((node) => node.type === 'CallExpression');

  // Scopes are not told apart, so a name that is bound twice has no known value.
  const bindings = new Map<string, AnyNode | undefined>(PROVIDED.map((name) => [name, undefined]));
  for (const [pattern, value] of nodes.flatMap(declarations)) {
    for (const name of boundNames(pattern)) {
      bindings.set(name, bindings.has(name) || pattern.type !== 'Identifier' ? undefined : value);
    }
  }
  for (const node of nodes) {
    const written = node.type === 'AssignmentExpression' ? node.left : undefined;
    if (written?.type === 'Identifier' && bindings.has(written.name))
      bindings.set(written.name, undefined);
  }
  const resolve = (node: AnyNode) => (node.type === 'Identifier' ? bindings.get(node.name) : node);

  function valueOf(node: AnyNode): unknown {
    const bound = resolve(node);
    if (bound?.type === 'Literal') return bound.value;
    // An object behind a name may have been changed since.
    if (node.type !== 'ObjectExpression') return UNKNOWN;
    return Object.fromEntries(
      node.properties.map((property) =>
        property.type === 'Property'
          ? [propertyName(property.key, property.computed) ?? UNKNOWN, valueOf(property.value)]
          : [UNKNOWN, UNKNOWN],
      ),
    );
  }

  const usage: Usage = {
    requires: [],
    apiCalls: [],
    methodCalls: [],
    undeclared: [],
    ownKeys: new Set(nodes.flatMap(definedKey)),
  };
  for (const node of calls) {
    const required = requiredApi(node);
    if (required !== undefined) usage.requires.push({ api: required, node });
    const { callee } = node;
    const isMember = callee.type === 'MemberExpression';
    const method = isMember ? propertyName(callee.property, callee.computed) : undefined;
    const api = requiredApi(resolve(isMember ? callee.object : callee));
    if (api !== undefined && (!isMember || method)) {
      usage.apiCalls.push({ api, method, args: node.arguments.map(valueOf), node });
    } else if (isMember && method) usage.methodCalls.push({ method, node: callee.property });
  }

  // `typeof name` asks whether a name exists, which is allowed.
  const probes = nodes
    .filter((node) => node.type === 'UnaryExpression')
    .filter(({ operator }) => operator === 'typeof');
  const probed = new Set(probes.map(({ argument }) => propertyName(argument, false)));
  for (const node of nodes) {
    if (node.type === 'Identifier' && !bindings.has(node.name) && !probed.has(node.name)) {
      usage.undeclared.push({ name: node.name, node });
    }
  }
  return usage;
}

function declarations(node: AnyNode): [pattern: AnyNode, value?: AnyNode][] {
  if (node.type === 'VariableDeclarator') return [[node.id, node.init ?? undefined]];
  if (node.type === 'CatchClause') return node.param ? [[node.param]] : [];
  const id = 'id' in node && node.id ? [node.id] : [];
  return [...id, ...('params' in node ? node.params : [])].map((pattern) => [pattern]);
}

function boundNames(pattern: AnyNode | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ArrayPattern':
      return pattern.elements.flatMap(boundNames);
    case 'ObjectPattern':
      return pattern.properties.flatMap((part) => boundNames('value' in part ? part.value : part));
    case 'AssignmentPattern':
      return boundNames(pattern.left);
    case 'RestElement':
      return boundNames(pattern.argument);
    default:
      return [];
  }
}

function definedKey(node: AnyNode): string | [] {
  if (node.type === 'Property') return propertyName(node.key, node.computed) ?? [];
  if (node.type !== 'AssignmentExpression' || node.left.type !== 'MemberExpression') return [];
  return propertyName(node.left.property, node.left.computed) ?? [];
}

function requiredApi(node: AnyNode | undefined): string | undefined {
  if (node?.type !== 'CallExpression' || propertyName(node.callee, false) !== 'require')
    return undefined;
  const [name] = node.arguments;
  return name?.type === 'Literal' ? String(name.value) : undefined;
}
