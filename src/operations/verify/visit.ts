/** Runs a journey in the browser, and tells each step how long to wait. */
import { isDeepStrictEqual } from 'node:util';
import type { Browser } from '../../browser/launch.js';
import { LONGEST_BATCH, record, type BrowserStep } from '../../browser/record.js';
import type { Recording } from '../../browser/recording.js';
import { child } from '../../definition/node.js';
import type { Target } from '../../model/target.js';
import { checkHits, checkPushed } from './judge/hits.js';
import { questionsOf } from './questions.js';
import type { Journey, Step } from './read/journey.js';

/** The page's timers up to these delays belong to a step with no `expect`, and to one with. */
const [SHORT, LATE] = [100, 1000];

const countsHits = (step?: Step) =>
  Boolean(child(step?.expect, 'hits') ?? child(step?.expect, 'noTracking'));

/** A batch takes seconds, so it is waited for only where it matters which step a hit is in. */
function timersOf(step: Step, later: readonly Step[]): number {
  const [next] = later;
  if (!next || countsHits(step)) return LONGEST_BATCH;
  // What comes late is meant for the `wait`.
  if ('wait' in next.action) return 0;
  // No visitor answers a banner as fast as this does, so what is due by then comes before consent.
  if (countsHits(next) || 'banner' in next.action) return LONGEST_BATCH;
  // The hits of two like steps, in one batch, would pass for one hit that is sent twice.
  if (
    later.some(({ action }) => isDeepStrictEqual(action, step.action)) &&
    !('load' in step.action)
  )
    return LONGEST_BATCH;
  return step.expect ? LATE : SHORT;
}

export function visit(
  browser: Browser,
  { steps }: Journey,
  targets: readonly Target[],
  screenshots: boolean,
): Promise<Recording> {
  const { holdsContainers } = browser.options.policy;
  const browserSteps = steps.map((step, index): BrowserStep => {
    const { action, expect } = step;
    function isWaiting({ entries }: Recording): boolean {
      const own = entries.filter((entry) => entry.step === index);
      const hits = holdsContainers ? [] : checkHits(expect, own).flat();
      return [...checkPushed(expect, own), ...hits].some(({ isMissing }) => isMissing);
    }
    return { action, timers: timersOf(step, steps.slice(index + 1)), isWaiting };
  });
  return record(browser, browserSteps, {
    questions: questionsOf(targets, holdsContainers),
    screenshots,
  });
}
