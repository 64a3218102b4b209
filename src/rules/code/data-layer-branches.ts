/** Libraries often support several analytics tools, and pick one of them when they run. */
import type { AnyNode } from 'acorn';
import { nodesOf, propertyName } from '../../scripting/javascript.js';
import { scriptsIn, type Language } from '../../scripting/scripts.js';

/** It goes by the argument, since a library takes the data layer's name from a setting. */
function isEventPush(node: AnyNode): boolean {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return false;
  const [message] = node.arguments;
  return (
    propertyName(node.callee.property, node.callee.computed) === 'push' &&
    message?.type === 'ObjectExpression' &&
    message.properties.some(
      (one) => one.type === 'Property' && propertyName(one.key, one.computed) === 'event',
    )
  );
}

function branchesOf(node: AnyNode): AnyNode[] {
  if (node.type === 'SwitchStatement') return node.cases;
  const isChoice = node.type === 'IfStatement' || node.type === 'ConditionalExpression';
  return isChoice && node.alternate ? [node.consequent, node.alternate] : [];
}

/** Where the branches are that run in place of one that pushes an event to the data layer. */
export function alternativesToDataLayer(text: string, language: Language) {
  return scriptsIn(text, language).flatMap(({ program, offset }) => {
    const nodes = program ? nodesOf(program) : [];
    const pushing = new Set<AnyNode>();
    // Children come after their parents, so each is decided before its parent is.
    for (const { node, parent } of nodes.toReversed())
      if (parent && (pushing.has(node) || isEventPush(node))) pushing.add(node).add(parent);
    return nodes
      .map(({ node }) => branchesOf(node))
      .filter((branches) => branches.some((branch) => pushing.has(branch)))
      .flatMap((branches) => branches.filter((branch) => !pushing.has(branch)))
      .map(({ start, end }) => ({ start: offset + start, end: offset + end }));
  });
}
