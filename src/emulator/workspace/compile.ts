import type { Container } from '../state/container.js';
import type { IndexedContents } from '../state/contents.js';
import { kinds, memoise, valueOf, type Entity } from '../state/entity.js';
import { compiles } from './javascript.js';
import { isBuiltInTrigger } from '../catalogue/platform.js';
import { referencesOf, type Reference } from '../state/references.js';
import { conditionsOf } from './validate.js';

function isRegex(pattern: string): boolean {
  try {
    new RegExp(pattern);
    return true;
  } catch {
    return false;
  }
}

const hasValidSyntax = memoise((entity: Entity) => {
  if (entity.type === 'jsm') return compiles(valueOf(entity, 'javascript') ?? '');
  return conditionsOf(entity).every((condition) => {
    const pattern = valueOf(condition, 'arg1') ?? '';
    return condition.type !== 'matchRegex' || pattern.includes('{{') || isRegex(pattern);
  });
});

/** A topological sort: a variable that is never ready is in a cycle or depends on one. */
function hasVariableCycle(entities: IndexedContents): boolean {
  const waiting = new Map<Entity, Set<string>>();
  const ready: Entity[] = [];
  for (const variable of entities.contents.variable.values()) {
    const needs = referencesOf(variable)
      .filter(({ to, target }) => to === 'variable' && entities.named(to, target)[0]?.variableId)
      .map(({ target }) => target);
    if (needs.length) waiting.set(variable, new Set(needs));
    else ready.push(variable);
  }
  for (const { name = '' } of ready) {
    for (const user of entities.find('uses', `variable ${name}`).keys()) {
      const needs = waiting.get(user);
      if (needs?.delete(name) && needs.size === 0) ready.push(user);
    }
  }
  return ready.length < entities.contents.variable.size;
}

/** Whether a workspace would compile. Like Google, it gives no reason. */
export function workspaceCompiles(container: Container, entities: IndexedContents): boolean {
  function resolves({ to, target, field, weak }: Reference, owner: Entity): boolean {
    if (to === 'folder' || weak) return true;
    if (to === 'trigger') return !!entities.get(to, target) || isBuiltInTrigger(container, target);
    // Names such as _event belong to the runtime.
    if (to === 'variable' && /^_(event|triggers|url)$/.test(target)) return true;
    // An override makes the old link to a configuration tag irrelevant.
    if (to === 'tag' && field === 'parameter' && valueOf(owner, 'measurementIdOverride')) {
      return true;
    }
    return entities.named(to, target).length > 0;
  }

  for (const kind of kinds) {
    for (const entity of entities.contents[kind].values()) {
      // A merge can bring two entities of one name together.
      if (entity.name && entities.named(kind, entity.name).length > 1) return false;
      if (entity.type?.startsWith('cvt_') && !entities.find('provides', entity.type).size)
        return false;
      if (!referencesOf(entity).every((reference) => resolves(reference, entity))) return false;
      if (!hasValidSyntax(entity)) return false;
    }
  }
  return !hasVariableCycle(entities);
}
