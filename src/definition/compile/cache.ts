/**
 * Containers that inherit an entity unchanged share one compiled entity, and so share the results
 * cached for it. Apart from its node, an entity depends only on how trigger names resolve.
 */
import type { Entity, Kind } from '../../model/entity.js';
import type { Problem } from '../../model/problem.js';
import { mergeEntity } from '../merge.js';
import type { Node } from '../node.js';
import { compileEntity, type CompileContext } from './entity.js';

interface Compiled {
  entity: Entity;
  problems: Problem[];
  triggers: [written: string, reference: string][];
}

export interface EntityNodes {
  kind: Kind;
  name: string;
  /** As merged. Kept to locate values later, as it shares most of its nodes with other targets. */
  merged: Node;
  filled: Node;
  secrets: Set<string>;
}

const compiled = new WeakMap<Node, Compiled>();
const defaulted = new WeakMap<Node, { defaults: Node; merged: Node }>();

/** Returns the same node for all containers that have the same defaults and the same entity. */
export function withDefaults(defaults: Node, node: Node, kind: Kind): Node {
  let cached = defaulted.get(node);
  if (cached?.defaults !== defaults) {
    cached = { defaults, merged: mergeEntity(defaults, node, kind) };
    defaulted.set(node, cached);
  }
  return cached.merged;
}

export function compileCached(
  { kind, name, merged, filled }: EntityNodes,
  context: CompileContext,
): Entity {
  if (filled !== merged) return compileEntity(kind, name, filled, context);
  let cached = compiled.get(filled);
  if (!cached?.triggers.every(([written, reference]) => context.trigger(written) === reference)) {
    const [problems, triggers]: [Problem[], Compiled['triggers']] = [[], []];
    const trigger = (written: string) => {
      triggers.push([written, context.trigger(written)]);
      return context.trigger(written);
    };
    const entity = compileEntity(kind, name, filled, { problems, trigger });
    cached = { entity, problems, triggers };
    compiled.set(filled, cached);
  }
  for (const problem of cached.problems) context.problems.push(problem);
  return cached.entity;
}
