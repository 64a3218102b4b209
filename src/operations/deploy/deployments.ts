/** The steps that `plan`, `apply` and `rollback --only` share. */
import type { Deployment } from '../../deploy/deployment.js';
import {
  execute,
  prepare,
  scopesFor,
  type FleetOptions,
  type Progress,
} from '../../deploy/fleet.js';
import { knownSecrets } from '../../deploy/prepare/review.js';
import { hasErrors } from '../../model/problem.js';
import { readSecrets, type Secrets } from '../../model/secrets.js';
import { targetLabel, type Target } from '../../model/target.js';
import { listOf, plural } from '../../model/text.js';
import { hasHiddenValues } from '../../plan/mask.js';
import type { PlannedOutcome } from '../../plan/outcome.js';
import type { Plan } from '../../plan/plan.js';
import { withGtm, type ConnectionOptions } from '../connect.js';
import { requireConsent, requireSuccess, type ConfirmOptions } from '../outcomes.js';
import type { Run } from '../run.js';
import { behaviourChanges } from '../scenarios.js';

export interface DeployCallbacks extends ConfirmOptions {
  /** Gets the plans before anything is written. */
  onPlans?: (plans: Plan[]) => void;
  onProgress?: (progress: Progress) => void;
}

async function addBehaviour({ state, plan }: Deployment, run: Run): Promise<void> {
  const { target, live, contents, liveDiff, workspaceDiff } = state;
  const [from, diff] = plan.workspace ? [contents, workspaceDiff] : [live, liveDiff];
  if (!from || !diff || plan.changes.length === 0) return;
  const holdsSecrets =
    Object.keys(knownSecrets(state).fields).length > 0 || hasHiddenValues(plan.changes);
  const sides = { before: from.snapshot.entities, after: diff.next, holdsSecrets };
  const behaviour = await behaviourChanges(target, sides, run);
  if (behaviour.length > 0) plan.behaviour = behaviour;
}

/** A plan may be saved to a file. Its changes are masked already, but a name can hold a secret too. */
function maskNames(plan: Plan, run: Run): void {
  const { unmanaged, drafts, discarded, handMade, behaviour, problems } = plan;
  Object.assign(plan, run.masked({ unmanaged, drafts, discarded, handMade, behaviour, problems }));
}

/** Plans every target, which only reads, and hands the result to `use` with the connection open. */
export function withDeployments<T>(
  targets: readonly Target[],
  options: FleetOptions & ConnectionOptions,
  run: Run,
  use: (deployments: Deployment[], secrets: Secrets) => Promise<T>,
): Promise<T> {
  const secrets = readSecrets(targets, run.env);
  run.hide(secrets);
  return withGtm(options, run, { scopes: scopesFor(options), targets }, async (session) => {
    const deployments = await prepare(session, targets, secrets, options);
    run.hide(
      secrets,
      deployments.flatMap(({ state }) => knownSecrets(state).values),
    );
    for (const deployment of deployments) {
      await addBehaviour(deployment, run);
      maskNames(deployment.plan, run);
    }
    return use(deployments, secrets);
  });
}

function questionFor(deployments: readonly Deployment[], publish: boolean): string | undefined {
  const due = deployments.filter(({ state }) => state.workspaceDiff);
  const deletes = due.flatMap(
    ({ state }) => state.workspaceDiff?.differences.filter(({ after }) => !after) ?? [],
  );
  const containers = listOf(due.map(({ state }) => targetLabel(state.target)));
  if (publish && due.length > 0) return `Publish to ${containers}?`;
  return deletes.length > 0
    ? `Delete ${plural(deletes.length, 'entity', 'entities')} from the workspace of ${containers}?`
    : undefined;
}

/** Shows the plans, stops if a guard refuses, asks, and deploys. */
export async function deploy(
  deployments: readonly Deployment[],
  options: DeployCallbacks & { publish?: boolean },
  run: Run,
): Promise<PlannedOutcome<Plan>[]> {
  const plans = deployments.map(({ plan }) => plan);
  options.onPlans?.(run.masked(plans));
  const refusals = plans.flatMap(({ problems }) => problems);
  const isRefused = hasErrors(refusals);
  if (!isRefused) {
    const question = questionFor(deployments, options.publish === true);
    if (question) await requireConsent(question, options);
    await execute(deployments, options);
  }
  const outcomes = deployments.map(({ outcome, plan }) => ({ ...outcome, plan }));
  return requireSuccess(outcomes, isRefused ? refusals : []);
}
