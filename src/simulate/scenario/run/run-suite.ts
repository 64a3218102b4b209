/** Runs scenarios on one target. */
import { loadContract } from '../../../definition/contract.js';
import { warning, type Problem } from '../../../model/problem.js';
import { reveal, type Secrets } from '../../../model/secrets.js';
import { targetLabel, type Target } from '../../../model/target.js';
import type { StepTrace } from '../../page/visit.js';
import { isShipped, scenariosBeside } from '../read/discover.js';
import { checkExpect, type Scope } from '../judge/expect.js';
import type { Written } from '../read/file.js';
import { renamesOf, unknownNames } from '../read/names.js';
import { replayer } from './replay.js';
import { failureOf, type Failure, type TestResult } from '../result.js';
import { appliesTo, scenarioFor, type Scenario } from '../read/scenario.js';

export interface Suite {
  target: Target;
  /** Every target of its definition. */
  siblings: readonly Target[];
  scenarios: readonly Written[];
}

const joined = (steps: StepTrace[]): StepTrace =>
  steps.reduce((all, step) => ({
    ...step,
    events: [...all.events, ...step.events],
    runs: [...all.runs, ...step.runs],
    misses: [...all.misses, ...step.misses],
    requests: [...all.requests, ...step.requests],
    opaque: [...all.opaque, ...step.opaque],
    errors: [...all.errors, ...step.errors],
  }));

/** A base's scenarios follow what an heir renames, and leave out what it removes, pauses or adds. */
function scopeOf({ inherited, at }: Scenario, target: Target): Omit<Scope, 'trace'> {
  const { entities, declarations } = target;
  if (!inherited) return { entities, tagName: (name) => name, covers: () => true };
  const renames = renamesOf(target, 'tag');
  const isActive = (name = '') =>
    entities.has(`tag:${name}`) && !entities.get(`tag:${name}`)?.paused;
  return {
    entities,
    tagName: (name) => [name, renames.get(name)].find(isActive),
    covers: (tag) => scenariosBeside(declarations.get(`tag:${tag}`)?.at.file ?? '') === at.file,
  };
}

function warningsOf({ steps }: Scenario, traces: StepTrace[]): Problem[] {
  return traces.flatMap(({ races, errors }, index) => [
    ...races.map(({ tag, event, variable, key }) =>
      warning(
        `"${tag}" fired on ${event} while {{${variable}}} was undefined; ${key} is pushed later, in ${steps[index]?.label}.`,
        'Push it with or before that event, or fire the tag later.',
        steps[index]?.at,
      ),
    ),
    ...errors.map((text) => warning(text, undefined, steps[index]?.at)),
  ]);
}

export async function runSuite(suite: Suite, secrets: Secrets): Promise<TestResult[]> {
  const { target, siblings } = suite;
  const replay = replayer(reveal(target, secrets), target.id, secrets);
  const breachesIn =
    target.contract === undefined
      ? undefined
      : (await import('../judge/contract.js')).contractChecker(await loadContract(target.contract));

  async function run(
    scenario: Scenario,
  ): Promise<Pick<TestResult, 'failures' | 'warnings' | 'fired'>> {
    const { at, steps, inherited } = scenario;
    const names = unknownNames(scenario, [target, ...siblings]);
    const faults = [...scenario.problems, ...names].map((problem) => failureOf(problem, at));
    if (target.usageContext !== 'web') {
      const message = `What fires in this ${target.usageContext} container is unknown.`;
      faults.push({ message, details: ['Only web containers are simulated.'], at });
    }
    if (faults.length > 0) return { failures: faults, warnings: [], fired: [] };

    const trace = await replay(scenario.visit);
    const scope = scopeOf(scenario, target);
    const failures: Failure[] = [];
    for (const [index, step] of steps.entries()) {
      const happened = trace.steps[index];
      // A shipped base's pushes answer to no contract of the user's.
      const isBound = step.checksContract && !(inherited && isShipped(at.file));
      const found = [
        ...((isBound && (await breachesIn?.(step.action))) || []).map((one) => ({
          ...one,
          at: step.at,
        })),
        ...(happened
          ? checkExpect(step.expect, { ...scope, trace: happened })
          : [{ message: trace.stopped ?? '', details: [], at: step.at }]),
      ];
      failures.push(
        ...found.map((one) => ({ ...one, message: `In ${step.label}: ${one.message}` })),
      );
      if (!happened) break;
    }
    if (trace.stopped === undefined)
      failures.push(...checkExpect(scenario.expect, { ...scope, trace: joined(trace.steps) }));
    const runs = trace.steps.flatMap((step) => step.runs.filter((one) => one.outcome === 'fired'));
    const fired = [...new Set(runs.map(({ tag }) => tag))];
    return { failures, warnings: warningsOf(scenario, trace.steps), fired };
  }

  const results: TestResult[] = [];
  const container = target.id || target.name ? targetLabel(target) : undefined;
  for (const written of suite.scenarios.filter((one) => appliesTo(one, target))) {
    const scenario = scenarioFor(written, target);
    const { name, at } = scenario;
    results.push({ kind: 'scenario', name, at, container, ...(await run(scenario)) });
  }
  return results;
}
