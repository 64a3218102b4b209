/** For `--trace`: each event's tags, and why those that listen to it did not fire. */
import { referencedTrigger } from '../../../model/built-ins.js';
import { ofKind, type Entities } from '../../../model/entity.js';
import { own } from '../../../model/objects.js';
import { TRIGGER_EVENTS } from '../../../model/trigger-events.js';
import { describe } from '../../page/guest/triggers/conditions.js';
import { NO_ID, type PageContainer } from '../../page/simulator.js';
import type { StepTrace, TagRun, Trace } from '../../page/visit.js';
import type { Scenario } from '../read/scenario.js';
import type { TracedEvent, TracedStep, TracedTag } from '../result.js';
import { missText } from './explain.js';

const OUTCOMES = {
  fired: 'fired',
  refused: 'notFired',
  held: 'notFired',
  unknown: 'unknown',
} as const;

function tracedRun({ tag, container, outcome, cause }: TagRun): TracedTag {
  return { tag, container, outcome: OUTCOMES[outcome], reason: cause };
}

/** For a trigger of the event's kind, whose own listener did not raise it. */
function otherListener(name: string, event: string, entities: Entities): string[] {
  const trigger = entities.get(`trigger:${referencedTrigger(name)}`);
  if (own(TRIGGER_EVENTS, trigger?.type ?? '') !== event) return [];
  const enabled = trigger?.autoEventFilter?.map(describe).join(' and ');
  const where = enabled ? `, which is enabled on pages where ${enabled}` : '';
  return [`the event was not raised for the trigger "${name}"${where}`];
}

function tagsOf(step: StepTrace, event: string, index: number, page: readonly PageContainer[]) {
  const runs = step.runs.filter(({ eventIndex }) => eventIndex === index);
  const misses = step.misses.filter(({ eventIndex }) => eventIndex === index);
  const untriggered = page.flatMap(({ entities, id = NO_ID }) => {
    const container = page.length > 1 ? id : undefined;
    return ofKind(entities, 'tag').flatMap(({ name: tag, firingTriggers = [] }): TracedTag[] => {
      if (runs.some((run) => run.tag === tag && run.container === container)) return [];
      const reasons = firingTriggers.flatMap((name) => {
        const miss = misses.find((one) => one.trigger === name && one.container === container);
        return miss ? missText(miss) : otherListener(name, event, entities);
      });
      if (reasons.length === 0) return [];
      return [{ tag, container, outcome: 'notFired', reason: reasons.join('; ') }];
    });
  });
  return [...runs.map(tracedRun), ...untriggered];
}

export function traceOf(
  { steps }: Scenario,
  trace: Trace,
  page: readonly PageContainer[],
): TracedStep[] {
  let eventCount = 0;
  return trace.steps.map((step, index) => {
    const first = eventCount;
    eventCount += step.events.length;
    // A tag may have waited for its setup tag since an earlier step, or have no simulated event.
    const others = step.runs.filter(({ eventIndex = -1 }) => eventIndex < first);
    const events: TracedEvent[] = [
      ...step.events.map((event, at) => ({ event, tags: tagsOf(step, event, first + at, page) })),
      ...[...new Set(others.map(({ event }) => event))].map((event) => ({
        event: event || undefined,
        tags: others.filter((run) => run.event === event).map(tracedRun),
      })),
    ];
    return { step: steps[index]?.label ?? '', events };
  });
}
