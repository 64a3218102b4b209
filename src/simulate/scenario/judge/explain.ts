/** Why a tag did or did not fire, in sentences. */
import { isBuiltInTrigger, referencedTrigger } from '../../../model/built-ins.js';
import { typeInfo } from '../../../model/catalogue.js';
import type { Entities, Entity } from '../../../model/entity.js';
import { listOf } from '../../../model/text.js';
import { describe } from '../../page/guest/triggers/conditions.js';
import { membersOf } from '../../page/guest/triggers/matching.js';
import type { Miss, StepTrace, TagRun } from '../../page/visit.js';
import { show } from '../../template/guest/show.js';

export function runText({ outcome, event, cause, container }: TagRun): string {
  const where = container ? ` in ${container}` : '';
  if (outcome === 'unknown')
    return `Whether it fires${event && ` on ${event}`}${where} is unknown: ${cause}.`;
  return `On ${event}${where}, ${outcome === 'fired' ? 'it fired ' : ''}${cause}.`;
}

const unmet = ({ condition, saw }: Miss) => `needs ${condition}, and saw ${show(saw)}`;

export const missText = (miss: Miss) => `the trigger "${miss.trigger}" ${unmet(miss)}`;

function awaitedEvent(trigger: Entity): string {
  if (trigger.type === 'triggerGroup')
    return `all of ${listOf(membersOf(trigger).map((name) => `"${name}"`))}, once a page`;
  const [first, ...others] = trigger.customEventFilter ?? [];
  if (!first) return `its kind of event (${typeInfo(trigger)?.title ?? trigger.type})`;
  return first.type === 'equals' && !first.negate && others.length === 0
    ? `the event "${first.arg1}"`
    : `an event where ${[first, ...others].map(describe).join(' and ')}`;
}

function whyNotTriggered(
  name: string,
  trace: StepTrace,
  entities: Entities,
  seen: string[],
): string[] {
  const misses = trace.misses.filter(({ trigger }) => trigger === name);
  if (misses.length > 0) {
    return misses.map((miss) => `On ${miss.event}, ${missText(miss)}.`);
  }
  const trigger = entities.get(`trigger:${referencedTrigger(name)}`);
  if (!trigger || isBuiltInTrigger(name)) return [`The trigger "${name}" waits for a page load.`];
  const enabled = trigger.autoEventFilter?.map(describe).join(' and ');
  const members = membersOf(trigger).filter((member) => ![name, ...seen].includes(member));
  return [
    `The trigger "${name}" waits for ${awaitedEvent(trigger)}${enabled ? `, on pages where ${enabled}` : ''}.`,
    ...members
      .filter((member) => trace.misses.some((miss) => miss.trigger === member))
      .flatMap((member) => whyNotTriggered(member, trace, entities, [name, ...seen])),
  ];
}

export function whyNotFired(name: string, trace: StepTrace, entities: Entities): string[] {
  const runs = trace.runs.filter(({ tag }) => tag === name);
  if (runs.length > 0) return runs.map(runText);
  const { paused, firingTriggers = [] } = entities.get(`tag:${name}`) ?? {};
  if (paused) return ['It is paused.'];
  if (firingTriggers.length === 0)
    return ['It has no firing trigger, and no tag ran it as a setup or teardown tag.'];
  const events = [...new Set(trace.events)];
  const isMissed = (trigger: string) => trace.misses.some((miss) => miss.trigger === trigger);
  return [
    ...firingTriggers.flatMap((trigger) => whyNotTriggered(trigger, trace, entities, [])),
    ...(firingTriggers.every(isMissed)
      ? []
      : [events.length > 0 ? `The events were ${listOf(events)}.` : 'There was no event.']),
  ];
}

/** Why each of its exceptions let a tag fire. */
export function exceptionNotes(run: TagRun, trace: StepTrace, entities: Entities): string[] {
  const { blockingTriggers = [] } = entities.get(`tag:${run.tag}`) ?? {};
  return blockingTriggers.map((name) => {
    const lead = `The exception "${name}" did not apply`;
    if (run.isSequenced) return `${lead}: exceptions do not stop a setup or teardown tag.`;
    const miss = trace.misses.find(
      ({ trigger, eventIndex }) => trigger === name && eventIndex === run.eventIndex,
    );
    if (miss) return `${lead}: it ${unmet(miss)}.`;
    const trigger = entities.get(`trigger:${referencedTrigger(name)}`);
    const awaited = trigger && !isBuiltInTrigger(name) ? awaitedEvent(trigger) : 'a page load';
    return `${lead}: it waits for ${awaited}, and blocks nothing on ${run.event}.`;
  });
}

/** A tag that fired unexpectedly often lacks a consent setting. */
export function consentNote({ tag, denied = [] }: TagRun, entities: Entities): string[] {
  if (denied.length === 0) return [];
  const { consent } = entities.get(`tag:${tag}`) ?? {};
  const needs =
    consent === undefined
      ? 'it has no `consent` setting'
      : `its \`consent\` is ${Array.isArray(consent) ? `[${consent.join(', ')}]` : consent}`;
  return [`Consent was denied for ${listOf(denied)}, but ${needs}.`];
}
