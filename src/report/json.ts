/** The documents of `--format json`. Their keys are kept for good. */
import type { Server } from '../model/command.js';
import type { Problem } from '../model/problem.js';
import { hasChanged, type PlannedOutcome, type RollbackResult } from '../plan/outcome.js';
import { hasChanges, type Comparison } from '../plan/plan.js';
import { undoCommand } from './outcome/text.js';
import { problemData } from './problems/text.js';

type Place = Server & { cwd: string };

function withProblemData<T extends object>(item: T & { problems?: Problem[] }, cwd: string) {
  return { ...item, problems: item.problems?.map((problem) => problemData(problem, cwd)) };
}

export function plansJson(plans: readonly Comparison[], { local, cwd }: Place) {
  const containers = plans.map((plan) => withProblemData(plan, cwd));
  return { local: local || undefined, changed: plans.some(hasChanges), containers };
}

export function outcomesJson(outcomes: readonly PlannedOutcome[], place: Place) {
  const containers = outcomes.map(({ plan, ...outcome }) => ({
    ...withProblemData(outcome, place.cwd),
    undo: undoCommand(outcome, place),
    plan: withProblemData(plan, place.cwd),
  }));
  return { local: place.local || undefined, changed: outcomes.some(hasChanged), containers };
}

export function rollbacksJson(results: readonly RollbackResult[], { local, cwd }: Place) {
  const containers = results.map((result) => withProblemData(result, cwd));
  const changed = results.some(({ status }) => status === 'published');
  return { local: local || undefined, changed, containers };
}
