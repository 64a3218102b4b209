/** Plans, comparisons and outcomes, in the format that was asked for. */
import type { Server } from '../../model/command.js';
import { mergeProblems, type Problem } from '../../model/problem.js';
import { outcomesOf } from '../../operations/outcomes.js';
import {
  isRefused,
  type PlannedOutcome,
  type RollbackPlan,
  type RollbackResult,
} from '../../plan/outcome.js';
import type { Comparison } from '../../plan/plan.js';
import { COMMENT_LIMIT } from '../../report/format/fit.js';
import { outcomesJson, plansJson, rollbacksJson } from '../../report/json.js';
import { outcomesMarkdown } from '../../report/outcome/markdown.js';
import {
  rollbackPlansText,
  rollbacksMarkdown,
  rollbacksText,
} from '../../report/outcome/rollback.js';
import { outcomesText } from '../../report/outcome/text.js';
import { planMarkdown } from '../../report/plan/markdown.js';
import { passedOverText, plansText, titleOf } from '../../report/plan/text.js';
import type { Format } from '../options.js';
import type { Context } from './context.js';

type View = Server & { format: Format };
type Item = Pick<Comparison, 'container' | 'name'> & { problems?: Problem[] };

/** A deploy's plan and its outcome share one comment. */
const HALF = COMMENT_LIMIT / 2;

function printProblems(items: readonly Item[], context: Context): void {
  const found = items.map((item) => ({ label: titleOf(item), problems: item.problems ?? [] }));
  // Merging leaves `containers` out of a problem that they all have.
  context.problems(mergeProblems(found));
}

export function printPlans(
  plans: readonly Comparison[],
  view: View,
  context: Context,
  passedOver = 0,
): void {
  const { cwd, style } = context;
  const note = view.local ? 'From the local emulator. Nothing reaches Google.' : undefined;
  if (view.format === 'json') {
    context.json(plansJson(plans, { ...view, cwd }));
    if (passedOver > 0) context.note(passedOverText(passedOver));
  } else if (view.format === 'markdown')
    context.out(planMarkdown(plans, { cwd, note, passedOver }));
  else context.out(plansText(plans, style, passedOver));
  printProblems(plans, context);
}

/** Prints the plans when the operation has them, and its outcomes at the end. Returns the exit code. */
export async function printDeploy(
  operation: (onPlans: (plans: Comparison[]) => void) => Promise<PlannedOutcome[]>,
  view: View,
  context: Context,
): Promise<number> {
  const { cwd, style } = context;
  function onPlans(plans: Comparison[]): void {
    if (view.format === 'text') context.out(plansText(plans, style));
    else if (view.format === 'markdown') context.out(planMarkdown(plans, { cwd, room: HALF }));
    // JSON is one document, so there the plans wait for the outcomes.
    else if (context.isInteractive) context.note(plansText(plans, style));
    printProblems(plans, context);
  }
  const { isOk, outcomes } = await outcomesOf(operation(onPlans));
  printProblems(outcomes, context);
  if (view.format === 'json') context.json(outcomesJson(outcomes, { ...view, cwd }));
  if (outcomes.some(({ plan }) => isRefused(plan))) context.note('Nothing was written.');
  else if (view.format === 'text') context.out(`\n${outcomesText(outcomes, view, style)}`);
  else if (view.format === 'markdown')
    context.out(`\n${outcomesMarkdown(outcomes, view, cwd, HALF)}`);
  return isOk ? 0 : 1;
}

/** Returns the exit code. */
export async function printRollback(
  operation: (onPlans: (plans: RollbackPlan[]) => void) => Promise<RollbackResult[]>,
  view: View & { keepLatest?: boolean },
  context: Context,
): Promise<number> {
  let isConfirmed = false;
  function onPlans(plans: RollbackPlan[]): void {
    isConfirmed = true;
    if (view.format === 'text') context.out(rollbackPlansText(plans));
    else context.note(rollbackPlansText(plans));
  }
  const { isOk, outcomes } = await outcomesOf(operation(onPlans));
  printProblems(outcomes, context);
  if (view.format === 'json') context.json(rollbacksJson(outcomes, { ...view, cwd: context.cwd }));
  else if (view.format === 'markdown') context.out(rollbacksMarkdown(outcomes, view));
  else context.out(rollbacksText(outcomes, { ...view, isConfirmed }));
  return isOk ? 0 : 1;
}
