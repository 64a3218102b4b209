/** Many containers: all are planned before any is written, and all are built before any goes live. */
import type { Scope } from '../gtm/credentials.js';
import { Interrupted } from '../gtm/errors.js';
import { readEach } from '../gtm/lookup.js';
import type { Session } from '../gtm/session.js';
import { UserError } from '../model/problem.js';
import type { Secrets } from '../model/secrets.js';
import { addressOf, targetLabel, type Target } from '../model/target.js';
import { Deployment, releases, type DeployOptions } from './deployment.js';
import type { Overrides } from './prepare/guards.js';
import { review } from './prepare/review.js';
import { readState, type Intent } from './prepare/read-state.js';

export interface Progress {
  phase: 'Reading' | 'Writing' | 'Releasing';
  container: string;
  /** Counts from 1. */
  position: number;
  total: number;
  /** What the quota will hold the rest of the run back by. */
  secondsLeft: number;
}

export interface FleetOptions extends DeployOptions, Overrides {
  workspace?: string;
  /** Only plan. */
  readOnly?: boolean;
  onProgress?: (progress: Progress) => void;
}

/** The least that a run needs. */
export function scopesFor(options: FleetOptions): Scope[] {
  if (options.readOnly) return ['readonly'];
  const scopes: Scope[] = ['edit.containers'];
  if (releases(options)) scopes.push('edit.containerversions');
  if (options.publish) scopes.push('publish');
  return scopes;
}

const READS_IN_A_PLAN = 3;

/** Reads only. */
export async function prepare(
  session: Session,
  targets: readonly Target[],
  secrets: Secrets,
  options: FleetOptions,
): Promise<Deployment[]> {
  const { workspace, environment, readOnly, onProgress } = options;
  if (workspace?.trim() === '')
    throw new UserError('--workspace is empty.', 'Give it a name, or leave it out.');
  if (options.publish && environment !== undefined) {
    throw new UserError(
      '--environment deploys to that environment only, so it cannot go with --publish.',
      `Afterwards, run: ${session.suggest({ name: 'publish', flags: { 'from-environment': environment } })}`,
    );
  }
  const intent: Intent = {
    workspace,
    environment,
    goal: readOnly ? 'plan' : releases(options) ? 'release' : 'write',
  };
  let position = 0;
  return readEach(session, targets.map(addressOf), async (container, index) => {
    const target = targets[index] as Target;
    const secondsLeft = session.secondsFor((targets.length - position) * READS_IN_A_PLAN);
    onProgress?.({
      phase: 'Reading',
      container: targetLabel(target),
      position: ++position,
      total: targets.length,
      secondsLeft,
    });
    const found = await readState(container, target, secrets, intent);
    return new Deployment(found, review(found, secrets, options), secrets, options);
  });
}

/** Never throws a UserError: each outcome holds its own problems. */
export async function execute(
  deployments: readonly Deployment[],
  { onProgress }: Pick<FleetOptions, 'onProgress'>,
): Promise<void> {
  async function runPhase(
    phase: Progress['phase'],
    deployment: Deployment,
    index: number,
  ): Promise<UserError | undefined> {
    const { container, target, workspaceDiff } = deployment.state;
    const left = deployments.reduce(
      (sum, { expectedRequests, state: one }) =>
        sum + Math.max(0, expectedRequests - one.container.requests),
      0,
    );
    const progress = {
      phase,
      container: targetLabel(target),
      position: index + 1,
      total: deployments.length,
    };
    if (workspaceDiff)
      onProgress?.({ ...progress, secondsLeft: container.session.secondsFor(left) });
    try {
      await (phase === 'Writing' ? deployment.build() : deployment.release());
      return undefined;
    } catch (cause) {
      if (!(cause instanceof UserError)) throw cause;
      deployment.outcome.problems.push(...cause.problems);
      deployment.outcome.status = container.mayHavePublished ? 'unknown' : 'failed';
      return cause;
    }
  }

  async function runAll(): Promise<void> {
    for (const [index, deployment] of deployments.entries()) {
      if (await runPhase('Writing', deployment, index)) return;
    }
    // Every version is checked by now, so one that fails to go live does not hold back the others.
    for (const [index, deployment] of deployments.entries()) {
      if ((await runPhase('Releasing', deployment, index)) instanceof Interrupted) return;
    }
  }

  await runAll();
  for (const deployment of deployments) await deployment.markLeftovers();
}
