import type { Entry, Recording } from '../../../browser/recording.js';
import type { StepResult, TimelineItem } from '../../../report/verify/result.js';
import type { Journey } from '../read/journey.js';
import type { Replay } from '../replay.js';
import { containersIn } from './page.js';
import { tagName, type RealContainer } from './tags.js';

const SHOWN = ['page', 'history', 'push', 'consent', 'choice', 'hit', 'cookie', 'error'];

type Timed = TimelineItem & { step: number };

function itemsOf(entry: Entry, real: RealContainer | undefined, hasSeveral: boolean): Timed[] {
  // The answers may hold a cookie's value.
  if (SHOWN.includes(entry.kind))
    return [{ ...entry, answers: undefined, title: undefined } as Timed];
  if (entry.kind !== 'tags') return [];
  const { event, time, step, container } = entry;
  const deployed = container === real?.id ? real.deployed : undefined;
  // Each container numbers its own tags.
  const owner = hasSeveral ? ` of ${container}` : '';
  return entry.tags.flatMap((tag) => {
    const name =
      tagName(tag, deployed) ?? (typeof deployed !== 'object' && `Tag ${tag.id}${owner}`);
    return name ? { kind: 'tag', name, event, status: tag.status, time, step } : [];
  });
}

/** The tags are those of `real`, or else of `simulated`. */
export function stepsOf(
  journey: Journey,
  { entries, addresses }: Pick<Recording, 'entries' | 'addresses'>,
  real: RealContainer | undefined,
  simulated: Replay | undefined,
): StepResult[] {
  const fired = (simulated?.moves ?? []).flatMap(({ trace, time, step }) =>
    trace.runs
      .filter(({ outcome }) => outcome === 'fired')
      .map(({ tag, event }): Timed => ({
        kind: 'tag',
        name: tag,
        event,
        status: 'simulated',
        time,
        step,
      })),
  );
  // A simulated tag has the time of its push, and so has the tag's hit, which goes last.
  const isSimulatedHit = (item: Timed) => Number(item.kind === 'hit' && item.hit.tag !== undefined);
  const hasSeveral = containersIn(entries).length > 1;
  const items = [...entries.flatMap((entry) => itemsOf(entry, real, hasSeveral)), ...fired].sort(
    (a, b) => a.time - b.time || isSimulatedHit(a) - isSimulatedHit(b),
  );
  const steps = [...journey.steps, { label: 'leave the site' }].map(({ label }, index) => ({
    label,
    finished: index < addresses.length || addresses.length === journey.steps.length,
    timeline: items
      .filter(({ step }) => step === index)
      .map((item) => ({ ...item, step: index + 1 })),
  }));
  return steps.at(-1)?.timeline.length ? steps : steps.slice(0, -1);
}
