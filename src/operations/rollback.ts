import { scopesFor } from '../deploy/fleet.js';
import { VersionHistory } from '../deploy/history.js';
import { prepareRestore } from '../deploy/release/restore.js';
import {
  describeRollback,
  prepareRollback,
  rollBack,
  rollbackScopes,
  type Rollback,
} from '../deploy/release/rollback.js';
import type { Session } from '../gtm/session.js';
import { problemsIn, UserError } from '../model/problem.js';
import { versionNumber, type Address } from '../model/target.js';
import { listOf } from '../model/text.js';
import type { PlannedOutcome, RollbackPlan, RollbackResult } from '../plan/outcome.js';
import type { Plan } from '../plan/plan.js';
import { readEach } from '../gtm/lookup.js';
import { withGtm } from './connect.js';
import {
  chosenAddresses,
  requireOne,
  type ContainerOptions,
  type Containers,
} from './container-ids.js';
import { deploy, type DeployCallbacks } from './deploy/deployments.js';
import { requireConsent, requireSuccess, type ConfirmOptions } from './outcomes.js';
import { perform } from './run.js';

export interface RollbackOptions extends ContainerOptions, ConfirmOptions {
  /** Default: the version that the live one replaced. */
  toVersion?: number | string;
  /** Refuse unless this version is live. */
  fromVersion?: number | string;
  /** Only the containers whose live version came from this commit. */
  commit?: string;
  keepLatest?: boolean;
  /** With `confirm`, gets what the rollback will do before the question is asked. */
  onRollbackPlans?: (plans: RollbackPlan[]) => void;
}

export interface RestoreOptions extends RollbackOptions, DeployCallbacks {
  /** The entities to restore, as `KIND:NAME`. */
  only: readonly string[];
  workspace?: string;
  discardDrafts?: boolean;
}

function requestOf({ toVersion, fromVersion, commit }: RollbackOptions) {
  const number = (value: number | string | undefined, flag: string) =>
    value === undefined ? undefined : versionNumber(String(value), flag);
  if (commit !== undefined && !/^[0-9a-f]{7,64}$/i.test(commit.trim()))
    throw new UserError(
      `--commit takes a commit's hash, not "${commit}".`,
      'Give at least its first seven digits.',
    );
  return {
    to: number(toVersion, '--to-version'),
    from: number(fromVersion, '--from-version'),
    commit: commit?.trim().toLowerCase(),
  };
}

async function prepareAll(
  session: Session,
  chosen: readonly Address[],
  request: ReturnType<typeof requestOf>,
): Promise<Rollback[]> {
  const { commit } = request;
  try {
    const prepared = await readEach(session, chosen, async (container) => {
      const history = await VersionHistory.open(container);
      const isOther = commit !== undefined && !history.live?.notes?.commit?.startsWith(commit);
      return isOther ? [] : [await prepareRollback(history, request)];
    });
    if (prepared.flat().length > 0) return prepared.flat();
  } catch (cause) {
    const rest = `None of the ${chosen.length} containers was rolled back: take them one at a time.`;
    if (chosen.length === 1) throw cause;
    throw new UserError(
      problemsIn(cause).map((one) => ({ ...one, hint: `${one.hint ?? ''} ${rest}`.trim() })),
    );
  }
  throw new UserError(
    `No live version came from commit ${commit}, in ${listOf(chosen.map(({ id }) => id))}. Nothing was changed.`,
    `It may have been rolled back already, or a later deploy has replaced it. See \`${session.suggest({ name: 'versions' })}\`.`,
  );
}

/** Publishes an earlier version of each container, and then makes it the latest too. */
export function rollbackContainers(
  containers: Containers,
  options: RollbackOptions,
): Promise<RollbackResult[]> {
  return perform(options, async (run) => {
    const { keepLatest = false, config } = options;
    const request = requestOf(options);
    const chosen = await chosenAddresses(containers, options, run);
    if (request.to ?? request.from) requireOne(chosen, 'This rollback is for one container');
    // The last deploy may not have touched them all, so a whole folder must be asked for.
    if (!config && !containers && !request.commit)
      requireOne(chosen, 'Say which container to roll back');

    return withGtm(options, run, { scopes: rollbackScopes(keepLatest) }, async (session) => {
      const rollbacks = await prepareAll(session, chosen, request);
      const due = rollbacks.filter(({ live, to }) => live.id !== to);
      // With nobody to ask, these reads wait until the old version is live.
      if (options.confirm && due.length > 0) {
        const plans = [];
        for (const one of due) plans.push(await describeRollback(one, keepLatest));
        options.onRollbackPlans?.(plans);
        const steps = plans.map(
          (one) => `${one.container} from version ${one.previousVersion} to ${one.version}`,
        );
        await requireConsent(`Roll back ${steps.join(', ')}?`, options);
      }
      return requireSuccess(await rollBack(rollbacks, keepLatest));
    });
  });
}

/** Publishes a new version: the live one, with some entities as an earlier version had them. */
export function restoreEntities(
  containers: Containers,
  options: RestoreOptions,
): Promise<PlannedOutcome<Plan>[]> {
  return perform(options, async (run) => {
    const request = requestOf(options);
    const chosen = await chosenAddresses(containers, options, run);
    requireOne(chosen, 'This rollback is for one container');
    return withGtm(options, run, { scopes: scopesFor({ publish: true }) }, async (session) => {
      const rollbacks = await prepareAll(session, chosen, request);
      const deployments = await Promise.all(rollbacks.map((one) => prepareRestore(one, options)));
      return deploy(deployments, { ...options, publish: true }, run);
    });
  });
}

/** Rolls one container back: all of it or, with `only`, some entities. */
export function rollback(container: string, options: RestoreOptions): Promise<PlannedOutcome<Plan>>;
export function rollback(container: string, options?: RollbackOptions): Promise<RollbackResult>;
export async function rollback(container: string, options: Partial<RestoreOptions> = {}) {
  const { only } = options;
  const [result] = await (only
    ? restoreEntities(container, { ...options, only })
    : rollbackContainers(container, options));
  return result;
}
