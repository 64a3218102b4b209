import type { Entity } from '../../model/entity.js';
import { getOrAdd, isObject } from '../../model/objects.js';
import { isEmpty, parameterText } from '../../model/parameter.js';
import { rule } from '../rule.js';
import type { Scope } from '../scope.js';
import { triggersOf } from '../triggers/events.js';

/** These say what an entity is called and when it runs, and not what it does. */
const LEFT_OUT = [
  'name',
  'folder',
  'notes',
  'firingTriggers',
  'blockingTriggers',
  'consent',
].concat(['priority', 'tagFiringOption', 'monitoringMetadata', 'monitoringMetadataTagNameKey']);

const sortKeys = (_: string, value: unknown) =>
  isObject(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** Equal for entities that do the same. The GTM UI writes the switches that are off; people do not. */
function contentOf({ parameter = {}, ...fields }: Entity): string {
  const isSet = ([, one]: [string, (typeof parameter)[string]]) =>
    !isEmpty(one) && !(one.type === 'boolean' && one.value === 'false');
  const rest = Object.entries(fields).filter(([key]) => !LEFT_OUT.includes(key));
  const parts = [rest, Object.entries(parameter).filter(isSet)].map(Object.fromEntries);
  return JSON.stringify(parts, sortKeys);
}

/** The entities of each content that more than one has. */
function sameContent(entities: readonly Entity[], scope: Scope): Entity[][] {
  const groups = new Map<string, Entity[]>();
  for (const entity of entities)
    getOrAdd(groups, scope.once(contentOf, entity), () => []).push(entity);
  return [...groups.values()].filter(({ length }) => length > 1);
}

export const duplicateTag = rule({
  id: 'duplicate-tag',
  severity: 'warning',
  summary: 'Two tags with the same settings fire on the same trigger.',
  *check(scope) {
    const idOf = (trigger: Entity) =>
      trigger.type ? scope.once(contentOf, trigger) : trigger.name;
    const byMoment = new Map<string, { trigger: Entity; tags: Set<Entity> }>();
    for (const tag of scope.all('tag').filter(({ paused }) => !paused)) {
      // Different exceptions may keep two tags apart.
      const exceptions = triggersOf(tag.blockingTriggers, scope).map(idOf).sort().join();
      for (const trigger of triggersOf(tag.firingTriggers, scope)) {
        const moment = idOf(trigger) + exceptions;
        getOrAdd(byMoment, moment, () => ({ trigger, tags: new Set<Entity>() })).tags.add(tag);
      }
    }
    const reported = new Set<Entity>();
    for (const { trigger, tags } of byMoment.values()) {
      for (const [first, ...others] of tags.size > 1 ? sameContent([...tags], scope) : []) {
        const message = `repeats the tag "${first?.name}", which fires on "${trigger.name}"`;
        for (const entity of others.filter((tag) => !reported.has(tag))) {
          reported.add(entity);
          yield { entity, message, hint: 'Remove one of them, or everything is sent twice.' };
        }
      }
    }
  },
});

/** Constants with a short value, and variables with no settings, are often equal by chance. */
function isDistinctive(variable: Entity): boolean {
  if (variable.type === 'c') return /^(?=.*\d).{8,}$/s.test(parameterText(variable, 'value') ?? '');
  return variable.parameter !== undefined;
}

export const duplicateVariable = rule({
  id: 'duplicate-variable',
  severity: 'warning',
  summary: 'Two variables have the same type and settings.',
  *check(scope) {
    for (const [first, ...others] of sameContent(
      scope.all('variable').filter(isDistinctive),
      scope,
    )) {
      const message = `repeats the variable "${first?.name}"`;
      for (const entity of others)
        yield { entity, message, hint: 'Use one of them, and remove the other.' };
    }
  },
});
