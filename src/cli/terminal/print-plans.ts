/** Plans, comparisons and outcomes, in the format that was asked for. */
import { hasErrors, type Problem } from '../../model/problem.js';
import type { Outcome } from '../../plan/outcome.js';
import { hasChanges, type Comparison, type Plan } from '../../plan/plan.js';
import { outcomesMarkdown } from '../../report/outcome/markdown.js';
import { outcomesText, undoCommand, type Where } from '../../report/outcome/text.js';
import { COMMENT_ROOM } from '../../report/format/fit.js';
import { planMarkdown } from '../../report/plan/markdown.js';
import { plansText, titleOf } from '../../report/plan/text.js';
import { problemData } from '../../report/problems/text.js';
import type { Context } from './context.js';

export type Format = 'text' | 'json' | 'markdown';

type Shown = Comparison | Plan;

/** A deploy's plan and its outcome share one comment. */
const HALF = COMMENT_ROOM / 2;

export function withProblemData<T extends object>(
  item: T & { problems?: Problem[] },
  { cwd }: Context,
) {
  return item.problems
    ? { ...item, problems: item.problems.map((problem) => problemData(problem, cwd)) }
    : item;
}

function printProblems(items: readonly (Shown | Outcome)[], context: Context): void {
  const of = (item: Shown | Outcome) => ('problems' in item ? item.problems : []);
  context.problems(
    items.flatMap((item) =>
      of(item).map((problem) =>
        items.length > 1 ? { ...problem, containers: [titleOf(item)] } : problem,
      ),
    ),
  );
}

export function printPlans(
  plans: readonly Shown[],
  format: Format,
  context: Context,
  local?: boolean,
): void {
  if (format === 'json') {
    context.json({
      local: local || undefined,
      changed: plans.some(hasChanges),
      containers: plans.map((plan) => withProblemData(plan, context)),
    });
  } else if (format === 'markdown') {
    const note = local ? 'From the local emulator. Nothing reaches Google.' : undefined;
    context.out(planMarkdown(plans, { cwd: context.cwd, note }));
  } else {
    context.out(plansText(plans, context.style));
  }
  printProblems(plans, context);
}

/** JSON is one document, so there the plans wait for the outcomes. */
export function previewPlans(plans: readonly Shown[], format: Format, context: Context): void {
  if (format === 'text') return printPlans(plans, format, context);
  if (format === 'markdown') context.out(planMarkdown(plans, { cwd: context.cwd, room: HALF }));
  else if (context.isInteractive) context.note(plansText(plans, context.style));
  printProblems(plans, context);
}

/** Returns the exit code. `plans` are in the order of `outcomes`. */
export function printOutcomes(
  outcomes: readonly Outcome[],
  plans: readonly Shown[],
  format: Format,
  where: Where,
  context: Context,
): number {
  printProblems(outcomes, context);
  if (format === 'json') {
    const containers = outcomes.map((outcome, index) => ({
      ...withProblemData(outcome, context),
      undo: undoCommand(outcome, where),
      plan: plans[index] && withProblemData(plans[index], context),
    }));
    const changed = outcomes.some(
      ({ status }, index) =>
        !['skipped', 'failed'].includes(status) &&
        (status !== 'unchanged' || hasEnvironmentChanges(plans[index])),
    );
    context.json({ local: where.local || undefined, changed, containers });
  } else if (format === 'markdown') {
    context.out(`\n${outcomesMarkdown(outcomes, where, context.cwd, HALF)}`);
  } else {
    context.out(`\n${outcomesText(outcomes, where, context.style)}`);
  }
  return outcomes.some(({ problems }) => hasErrors(problems)) ? 1 : 0;
}

const hasEnvironmentChanges = (plan?: Shown) =>
  plan !== undefined && 'environments' in plan && plan.environments.length > 0;
