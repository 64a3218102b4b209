/** Which triggers a tag has, and which events they listen to. */
import { EVENT_VARIABLE, isBuiltInTrigger, referencedTrigger } from '../../model/built-ins.js';
import type { Condition, Entity } from '../../model/entity.js';
import { own } from '../../model/objects.js';
import { isScalar } from '../../model/parameter.js';
import { TRIGGER_EVENTS } from '../../model/trigger-events.js';
import type { Scope } from '../scope.js';
import { accepted } from './conditions.js';

export const EVENT = `{{${EVENT_VARIABLE}}}`;

const BUILT_IN_TYPES: Record<string, string> = {
  'All Pages': 'pageview',
  'Initialization - All Pages': 'init',
  'Consent Initialization - All Pages': 'consentInit',
};

/** A built-in trigger is given as an entity. One that is not known has no type. */
export function triggersOf(references: readonly string[] | undefined, scope: Scope): Entity[] {
  return (references ?? []).map((name) =>
    isBuiltInTrigger(name)
      ? { kind: 'trigger', name, type: own(BUILT_IN_TYPES, name) }
      : (scope.get('trigger', referencedTrigger(name)) ?? { kind: 'trigger', name }),
  );
}

export function membersOf({ parameter }: Entity, scope: Scope): Entity[] {
  const members = parameter?.triggerIds?.type === 'list' ? parameter.triggerIds.list : [];
  return triggersOf(
    members.filter(isScalar).map(({ value }) => value),
    scope,
  );
}

/** The triggers that fire the tag, and the members of those that are groups. */
export const firingTriggersOf = (tag: Entity, scope: Scope) =>
  triggersOf(tag.firingTriggers, scope).flatMap((one) => [one, ...membersOf(one, scope)]);

/** The condition's variable, with one name for all those that give the event. */
export function variableOf({ arg0 }: Condition, scope: Scope): string {
  const declared = scope.get('variable', arg0.slice(2, -2));
  const isEvent = declared ? declared.type === 'e' : arg0 === '{{Event}}';
  return isEvent && !declared?.formatValue ? EVENT : arg0;
}

/** The condition that the trigger's type stands for. A timer can be given any event name. */
export function impliedCondition({ type = '', eventName }: Entity, scope: Scope): Condition[] {
  const named = type === 'timer' && (eventName as { value?: string } | undefined)?.value;
  const event = scope.usageContext === 'web' && (named || own(TRIGGER_EVENTS, type));
  return event ? [{ type: 'equals', arg0: EVENT, arg1: event }] : [];
}

export function eventConditionsOf(trigger: Entity, scope: Scope): Condition[] {
  const { customEventFilter = [], filter = [] } = trigger;
  return [...impliedCondition(trigger, scope), ...customEventFilter, ...filter].filter(
    (condition) => variableOf(condition, scope) === EVENT,
  );
}

/** The events, of those given, that the trigger listens to. Undefined when that is not known. */
export function eventsHeardBy(trigger: Entity, events: readonly string[], scope: Scope) {
  return eventConditionsOf(trigger, scope).reduce<readonly string[] | undefined>(
    (left, condition) => left && accepted(condition, left, scope),
    events,
  );
}
