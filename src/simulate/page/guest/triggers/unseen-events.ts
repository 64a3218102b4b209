import type { Entity } from '../../../../model/entity.js';
import type { Action } from '../../visit.js';
import { createEvent } from '../data-layer/messages.js';
import { evaluateCondition } from './conditions.js';
import { listening, setting } from './listeners.js';
import type { PageState } from '../state.js';
import { containerIn, eventOf, every } from './matching.js';
import { unseenDepths } from './scroll.js';
import { Unknown } from '../unknown.js';

/** Why a real browser might have raised this listener's event during the step, though we did not. */
function listenerCause(page: PageState, trigger: Entity, action: Action): string | undefined {
  if (!page.listeners.get(trigger)) return undefined;
  const movesPage = !('push' in action || 'gtag' in action || 'consent' in action);
  if (trigger.type === 'elementVisibility' && movesPage)
    return 'which elements are visible depends on a real page';
  if (trigger.type === 'scrollDepth' && ('scroll' in action || 'load' in action))
    return unseenDepths(page, trigger);
  if (trigger.type !== 'timer' || !('wait' in action)) return undefined;
  const settings = ['interval', 'limit', 'eventName'].map((key) => setting(page, trigger, key));
  return settings.find((value) => value instanceof Unknown)?.reason;
}

/** The events that listeners and unfinished code may have raised. */
function unseenEvents({ tab }: PageState, action: Action) {
  const listeners = ['elementVisibility', 'scrollDepth', 'timer'].flatMap((type) =>
    listening(tab, type),
  );
  return [
    ...tab.unfinished.values(),
    ...listeners.flatMap(({ page, trigger }) => {
      const reason = listenerCause(page, trigger, action);
      return reason ? { events: [eventOf(page, trigger) ?? ''], reason } : [];
    }),
  ];
}

function accepts(page: PageState, { customEventFilter = [] }: Entity, name: string) {
  const raised = { ...page, event: createEvent(name, {}) };
  return every(customEventFilter.map((one) => evaluateCondition(raised, one).result ?? false));
}

/** Adds an unknown run for each tag that an event which is not simulated might have fired. */
export function addUnseenEventRuns(page: PageState, action: Action): void {
  const { tags, triggers } = page.container;
  const container = containerIn(page);
  const unseen = unseenEvents(page, action);
  const causeOf = (trigger: Entity) =>
    trigger.type === 'customEvent'
      ? unseen.find(
          ({ events }) => events === 'any' || events.some((name) => accepts(page, trigger, name)),
        )?.reason
      : listenerCause(page, trigger, action);
  const causes = new Map(Array.from(triggers, ([name, trigger]) => [name, causeOf(trigger)]));
  for (const [name, trigger] of triggers) {
    const members = page.groups.get(trigger);
    if (!members) continue;
    const left = [...members].filter(([, hasFired]) => hasFired !== true).map(([one]) => one);
    for (const member of left) {
      const cause = causes.get(member);
      if (cause) members.set(member, new Unknown(cause));
    }
    if (every([...members.values()]))
      causes.set(name, left.map((m) => causes.get(m)).find(Boolean));
  }
  const addUnknownRun = (tag: Entity | undefined, cause: string, seen: Entity[]) => {
    if (!tag || tag.paused || seen.includes(tag)) return;
    const needs = Array.isArray(tag.consent) ? tag.consent : [];
    if (needs.every((type) => page.tab.consent.isGranted(type)))
      page.visitor.trace.runs.push({
        tag: tag.name,
        event: '',
        container,
        outcome: 'unknown',
        cause,
      });
    for (const linked of [tag.setupTag, tag.teardownTag])
      addUnknownRun(linked && tags.get(linked.tagName), cause, [...seen, tag]);
  };
  for (const tag of tags.values()) {
    const cause = tag.firingTriggers?.map((name) => causes.get(name)).find(Boolean);
    if (cause) addUnknownRun(tag, cause, []);
  }
}
