import type { Entity } from '../../../../model/entity.js';
import type { Action } from '../../visit.js';
import { createEvent } from '../data-layer/messages.js';
import { evaluateCondition } from './conditions.js';
import { scrollsDown, setting } from './listeners.js';
import type { PageState } from '../state.js';
import { every } from './matching.js';
import { Unknown } from '../unknown.js';

/** Why a real browser might have raised this trigger's event during the step, though we did not. */
function unseenCause(page: PageState, trigger: Entity, action: Action): string | undefined {
  const movesPage = !('push' in action || 'gtag' in action || 'consent' in action);
  if (trigger.type === 'elementVisibility' && movesPage)
    return 'which elements are visible depends on a real page';
  if (trigger.type === 'scrollDepth' && 'scroll' in action) {
    const thresholds = setting(page, trigger, 'verticalThresholdsPercent');
    if (thresholds instanceof Unknown) return thresholds.reason;
    if (scrollsDown(page, trigger, 'PIXELS')) return 'a depth in pixels depends on a real page';
  }
  if (trigger.type !== 'customEvent') return undefined;
  const accepts = (name: string) => {
    const raised = { ...page, event: createEvent(name, 0, {}) };
    const conditions = trigger.customEventFilter ?? [];
    return every(conditions.map((one) => evaluateCondition(raised, one).result ?? false));
  };
  return [...page.unfinished.values()].find(
    ({ events }) => events === 'any' || events.some(accepts),
  )?.reason;
}

/** Adds an unknown run for each tag that an event which is not simulated might have fired. */
export function addUnseenEventRuns(page: PageState, action: Action): void {
  const { tags, triggers } = page.container;
  const causes = new Map<string, string | undefined>();
  for (const [name, trigger] of triggers) causes.set(name, unseenCause(page, trigger, action));
  for (const [name, members] of page.groups) {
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
    if (needs.every((type) => page.consent.isGranted(type)))
      page.visitor.trace.runs.push({ tag: tag.name, event: '', outcome: 'unknown', cause });
    for (const linked of [tag.setupTag, tag.teardownTag])
      addUnknownRun(linked && tags.get(linked.tagName), cause, [...seen, tag]);
  };
  for (const tag of tags.values()) {
    const cause = tag.firingTriggers?.map((name) => causes.get(name)).find(Boolean);
    if (cause) addUnknownRun(tag, cause, []);
  }
}
