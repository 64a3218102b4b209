/** Judges a trace against a scenario. It does not matter what produced the trace. */
import { isShipped } from '../../../definition/read/paths.js';
import type { Target } from '../../../model/target.js';
import type { Race, StepTrace, Trace } from '../../page/visit.js';
import { scenariosBeside } from '../read/discover.js';
import { renamesOf } from '../read/names.js';
import type { Scenario } from '../read/scenario.js';
import type { TestProblem, TestResult } from '../result.js';
import type { ContractChecker } from './contract.js';
import { checkExpect, type Scope } from './expect.js';

export const joinSteps = (steps: StepTrace[]): StepTrace =>
  steps.reduce((all, step) => ({
    ...step,
    events: [...all.events, ...step.events],
    runs: [...all.runs, ...step.runs],
    misses: [...all.misses, ...step.misses],
    requests: [...all.requests, ...step.requests],
    opaque: [...all.opaque, ...step.opaque],
    errors: [...all.errors, ...step.errors],
  }));

/** A base's scenarios follow the definition's renames, and skip tags that it removes, pauses or adds. */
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

export function raceText({ tag, event, variable, key, between }: Race, step: string) {
  const read = `on ${event} while {{${variable}}} was undefined`;
  if (!between) {
    const message = `"${tag}" fired ${read}; ${key} is pushed later, in ${step}.`;
    return { message, details: ['Push it with or before that event, or fire the tag later.'] };
  }
  const { container, isTrigger, pushedBy } = between;
  const reader = isTrigger
    ? `The trigger "${tag}" of ${container} was checked`
    : `"${tag}" of ${container} fired`;
  return {
    message: `${reader} ${read}; "${pushedBy.tag}" of ${pushedBy.container} pushes ${key} later, in ${step}.`,
    details: ['Have that tag push an event with the value, and fire on that event.'],
  };
}

function warningsOf({ steps }: Scenario, trace: Trace): TestProblem[] {
  const warnings = steps.flatMap(({ at, label }, index) => {
    const { races = [], errors = [] } = trace.steps[index] ?? {};
    return [
      ...races.map((race) => ({ ...raceText(race, label), at })),
      ...errors.map((message) => ({ message, details: [], at })),
    ];
  });
  // A variable that throws does so in every step.
  const messages = warnings.map(({ message }) => message);
  return warnings.filter(({ message }, index) => messages.indexOf(message) === index);
}

const MOST_OF_ONE_CAUSE = 3;

/** One tag that cannot be run may leave every tag unknown in every step. The first stands for all. */
function foldUnknown(failures: readonly TestProblem[]): TestProblem[] {
  const causeOf = (one: TestProblem) => (one.unknown && one.details.join('\n')) || one;
  const counts = new Map<string | TestProblem, number>();
  for (const cause of failures.map(causeOf)) counts.set(cause, (counts.get(cause) ?? 0) + 1);
  return failures.flatMap((one) => {
    const count = counts.get(causeOf(one));
    if (count === undefined) return [];
    if (count <= MOST_OF_ONE_CAUSE) return one;
    counts.delete(causeOf(one));
    const others = `${count - 1} more expectations are unknown for the same reason.`;
    return { ...one, details: [...one.details, others] };
  });
}

export async function judgeScenario(
  scenario: Scenario,
  trace: Trace,
  target: Target,
  checkContract?: ContractChecker,
): Promise<Pick<TestResult, 'failures' | 'warnings' | 'fired'>> {
  const scope = scopeOf(scenario, target);
  // The user's contract does not apply to the pushes of a shipped base.
  const isExempt = scenario.inherited && isShipped(scenario.at.file);
  const failures: TestProblem[] = [];
  for (const [index, { action, checksContract, expect, label, at }] of scenario.steps.entries()) {
    const happened = trace.steps[index];
    const violations =
      checkContract && checksContract && !isExempt ? await checkContract(action) : [];
    const found = [
      ...violations.map((one) => ({ ...one, at })),
      ...(happened
        ? checkExpect(expect, { ...scope, trace: happened })
        : [{ message: trace.stopped ?? '', details: [], at }]),
    ];
    failures.push(...found.map((one) => ({ ...one, message: `In ${label}: ${one.message}` })));
    if (!happened) break;
  }
  if (trace.stopped === undefined)
    failures.push(...checkExpect(scenario.expect, { ...scope, trace: joinSteps(trace.steps) }));
  const runs = trace.steps.flatMap((step) => step.runs.filter((one) => one.outcome === 'fired'));
  const fired = [...new Set(runs.map(({ tag }) => tag))];
  return { failures: foldUnknown(failures), warnings: warningsOf(scenario, trace), fired };
}
