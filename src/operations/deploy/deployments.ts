/** What `plan` and `apply` do between their flags and their output. */
import { commitOf } from '../git/commit.js';
import type { Deployment } from '../../deploy/deployment.js';
import { execute, prepare, scopesFor, type FleetOptions } from '../../deploy/fleet.js';
import { recordedSecrets } from '../../deploy/record/metadata.js';
import { hasErrors, UserError, type Problem } from '../../model/problem.js';
import { readSecrets, type Secrets } from '../../model/secrets.js';
import type { Target } from '../../model/target.js';
import { listOf, plural } from '../../model/text.js';
import { titleOf } from '../../report/plan/text.js';
import { confirm } from '../../cli/confirm.js';
import { whereOf, withGtm } from '../connect.js';
import type { Context } from '../../cli/terminal/context.js';
import type { ConnectionArgs } from '../../cli/options.js';
import { previewPlans, printOutcomes, type Format } from '../../cli/terminal/print-plans.js';
import { reportProgress } from '../../cli/terminal/connection.js';
import { behaviourChanges } from '../scenarios.js';

export type FlowArgs = ConnectionArgs & { format: Format; yes?: boolean };

async function addBehaviour({ survey, plan }: Deployment, context: Context): Promise<void> {
  const { target, live, draft, site, writes } = survey;
  const [from, step] = plan.workspace ? [draft, writes] : [live, site];
  if (!from || !step || plan.changes.length === 0) return;
  const holdsSecrets = recordedSecrets(survey).some((fields) => Object.keys(fields).length > 0);
  const sides = { before: from.snapshot.entities, after: step.next, holdsSecrets };
  const behaviour = await behaviourChanges(target, sides, context);
  if (behaviour.length > 0) plan.behaviour = behaviour;
}

/** Plans every target, which only reads, and hands the result to `use` with the connection open. */
export function withDeployments<T>(
  targets: readonly Target[],
  options: FleetOptions,
  args: FlowArgs,
  context: Context,
  use: (deployments: Deployment[], secrets: Secrets) => Promise<T>,
): Promise<T> {
  const secrets = readSecrets(targets, context.env);
  context.hide(secrets);
  const onProgress = reportProgress(context);
  return withGtm(
    args,
    context,
    scopesFor(options),
    async (session) => {
      const deployments = await prepare(session, targets, secrets, { ...options, onProgress });
      for (const deployment of deployments) await addBehaviour(deployment, context);
      return use(deployments, secrets);
    },
    targets,
  );
}

function question(
  deployments: readonly Deployment[],
  publish: boolean | undefined,
): string | undefined {
  const due = deployments.filter(({ survey }) => survey.writes);
  const deletes = due.flatMap(
    ({ survey }) => survey.writes?.differences.filter(({ after }) => !after) ?? [],
  );
  const containers = listOf(due.map(({ plan }) => titleOf(plan)));
  if (publish && due.length > 0) return `Publish to ${containers}?`;
  return deletes.length > 0
    ? `Delete ${plural(deletes.length, 'entity', 'entities')} from the workspace of ${containers}?`
    : undefined;
}

/** Shows the plans, stops if a guard refuses, asks, and deploys. Returns the exit code. */
export async function deploy(
  deployments: readonly Deployment[],
  publish: boolean | undefined,
  args: FlowArgs,
  context: Context,
): Promise<number> {
  const plans = deployments.map(({ plan }) => plan);
  previewPlans(plans, args.format, context);
  if (plans.some(({ problems }) => hasErrors(problems))) {
    if (args.format === 'json')
      printOutcomes(
        deployments.map(({ outcome }) => outcome),
        plans,
        'json',
        whereOf(args),
        context,
      );
    context.note('Nothing was written.');
    return 1;
  }
  const asked = question(deployments, publish);
  if (asked) await confirm(asked, args, context);
  const outcomes = await execute(deployments, { onProgress: reportProgress(context) });
  return printOutcomes(outcomes, plans, args.format, whereOf(args), context);
}

export interface Source {
  targets: Target[];
  workspace?: string;
  commit?: string;
  /** For a saved plan: why the fresh plans may not stand in for it. */
  check?: (deployments: readonly Deployment[], secrets: Secrets) => Problem[];
}

export async function applyTargets(
  source: Source,
  options: FleetOptions,
  args: FlowArgs,
  context: Context,
): Promise<number> {
  const { targets, check } = source;
  const commit = check ? source.commit : await commitOf(targets[0]?.file, context.env);
  const workspace = options.workspace ?? source.workspace;
  return withDeployments(
    targets,
    { ...options, workspace, commit },
    args,
    context,
    (deployments, secrets) => {
      const stale = check?.(deployments, secrets) ?? [];
      if (stale.length > 0) throw new UserError(stale);
      return deploy(deployments, options.publish, args, context);
    },
  );
}
