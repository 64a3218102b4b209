/** Which triggers an event matches. A result is true, false or unknown, and false beats unknown. */
import type { Condition, Entity } from '../../../../model/entity.js';
import { own } from '../../../../model/objects.js';
import { TRIGGER_EVENTS } from '../../../../model/trigger-events.js';
import { describe, evaluateCondition, type ConditionResult } from './conditions.js';
import type { PageEvent, PageState } from '../state.js';
import { toData, Unknown, type Truth } from '../unknown.js';
import { resolve } from '../variables/evaluate.js';

/** For a message from one of GTM's listeners, the triggers that it is meant for. */
export const targetTriggers = new WeakMap<object, Map<Entity, Truth>>();

export function eventOf(page: PageState, trigger: Entity): string | undefined {
  const named = trigger.type === 'timer' && resolve(page, trigger.eventName as undefined);
  return typeof named === 'string' && named ? named : own(TRIGGER_EVENTS, trigger.type ?? '');
}

export function membersOf({ type, parameter }: Entity): string[] {
  const members = type === 'triggerGroup' ? own(parameter, 'triggerIds') : undefined;
  return members?.type === 'list' ? members.list.flatMap((m) => ('value' in m ? m.value : [])) : [];
}

/** A trace names a container only when the page has several. */
export const containerIn = ({ container, tab }: PageState) =>
  tab.pages.length > 1 ? container.id : undefined;

/** Where in the trace a run or a miss belongs. */
export const placeOf = (page: PageState, { name, index }: PageEvent) => ({
  event: name,
  eventIndex: index,
  container: containerIn(page),
});

export const every = (truths: Truth[]): Truth =>
  !truths.includes(false) && (truths.find((truth) => truth !== true) ?? true);

/** Matches triggers against the current event, evaluating each condition at most once. */
export function createMatcher(page: PageState) {
  const { event } = page;
  const conditionResults = new Map<string, ConditionResult>();
  const matches = new Map<string, Truth | null>();

  function check(conditions: Condition[] = [], onMiss?: (text: string, saw: unknown) => void) {
    let result: Truth = true;
    for (const condition of conditions) {
      const key = JSON.stringify(condition);
      const evaluated = conditionResults.get(key) ?? evaluateCondition(page, condition);
      conditionResults.set(key, evaluated);
      if (evaluated.result) {
        if (result === true) result = evaluated.result;
        continue;
      }
      onMiss?.(describe(condition), evaluated.saw);
      return evaluated.result;
    }
    return result;
  }

  function isForEvent(name: string, trigger: Entity): Truth | null {
    if (trigger.type === 'customEvent' || trigger.type === 'always')
      return check(trigger.customEventFilter);
    const raisedBy = eventOf(page, trigger);
    if (!raisedBy) return new Unknown(`the trigger "${name}" is of a kind that is not simulated`);
    // Even a page view compares the Event variable, which the page can forbid.
    if (raisedBy !== event.name || event.forbids({ type: 'e' })) return false;
    const targets = targetTriggers.get(event.message);
    return targets ? (targets.get(trigger) ?? false) : true;
  }

  function match(name: string): Truth | null {
    const trigger = page.container.triggers.get(name);
    if (!trigger) return new Unknown(`the container has no trigger "${name}"`);
    const onEvent = isForEvent(name, trigger);
    if (!onEvent) return onEvent;
    const { misses } = page.visitor.trace;
    page.trigger = trigger;
    const filtered = check(trigger.filter, (condition, saw) =>
      misses.push({ trigger: name, ...placeOf(page, event), condition, saw: toData(saw) }),
    );
    page.trigger = undefined;
    return filtered && every([onEvent, filtered]);
  }

  return {
    check,
    matches(name: string, onError: boolean): Truth {
      if (!matches.has(name)) matches.set(name, match(name));
      return matches.get(name) ?? onError;
    },
  };
}

export type Matcher = ReturnType<typeof createMatcher>;

/** Marks the group members that this event matches. Returns the one event of the groups that finish, if any. */
export function advanceGroups(page: PageState, matcher: Matcher): object | undefined {
  const finished = new Map<Entity, Truth>();
  for (const [group, members] of page.groups) {
    let hasMoved = false;
    const wasDone = every([...members.values()]);
    for (const [member, state] of members) {
      const matched = state !== true && matcher.matches(member, false);
      if (matched) members.set(member, matched);
      hasMoved ||= matched !== false && (matched === true || state === false);
    }
    const done = every([...members.values()]);
    // A group that may have finished before may not finish now.
    if (hasMoved && done) finished.set(group, wasDone || done);
  }
  if (finished.size === 0) return undefined;
  const message = { event: 'gtm.triggerGroup' };
  targetTriggers.set(message, finished);
  return message;
}
