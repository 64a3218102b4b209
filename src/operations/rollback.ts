import { scopesFor } from '../deploy/fleet.js';
import { prepareRestore } from '../deploy/release/restore.js';
import { prepareRollback, rollBack, rollbackScopes } from '../deploy/release/rollback.js';
import type { Session } from '../gtm/session.js';
import { UserError } from '../model/problem.js';
import { versionNumber } from '../model/target.js';
import type { PlannedOutcome, RollbackResult } from '../plan/outcome.js';
import type { Plan } from '../plan/plan.js';
import { readEach, withGtm } from './connect.js';
import {
  containerIds,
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
  keepLatest?: boolean;
}

export interface RestoreOptions extends RollbackOptions, DeployCallbacks {
  /** The entities to restore, as `KIND:NAME`. */
  only: readonly string[];
  workspace?: string;
}

const versionOf = ({ toVersion }: RollbackOptions) =>
  toVersion === undefined ? undefined : versionNumber(String(toVersion), '--to-version');

async function prepareAll(session: Session, ids: readonly string[], to: string | undefined) {
  try {
    return await readEach(session, ids, (container) => prepareRollback(container, to));
  } catch (cause) {
    if (!(cause instanceof UserError) || ids.length === 1) throw cause;
    const rest = `None of the ${ids.length} containers was rolled back: take them one at a time.`;
    throw new UserError(
      cause.problems.map((one) => ({ ...one, hint: `${one.hint ?? ''} ${rest}`.trim() })),
    );
  }
}

/** Publishes an earlier version of each container, and then makes it the latest too. */
export function rollbackContainers(
  containers: Containers,
  options: RollbackOptions,
): Promise<RollbackResult[]> {
  return perform(options, async (run) => {
    const { keepLatest = false, config } = options;
    const to = versionOf(options);
    const ids = await containerIds(containers, options, run);
    if (to !== undefined) requireOne(ids, 'This rollback is for one container');
    // The last deploy may not have touched them all, so a whole folder must be asked for.
    if (!config && !containers) requireOne(ids, 'Say which container to roll back');

    return withGtm(options, run, { scopes: rollbackScopes(keepLatest) }, async (session) => {
      const rollbacks = await prepareAll(session, ids, to);
      const steps = rollbacks
        .filter((one) => one.live.id !== one.to)
        .map((one) => `${one.container.publicId} from version ${one.live.id} to ${one.to}`);
      if (steps.length > 0) await requireConsent(`Roll back ${steps.join(', ')}?`, options);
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
    const to = versionOf(options);
    const ids = await containerIds(containers, options, run);
    requireOne(ids, 'This rollback is for one container');
    return withGtm(options, run, { scopes: scopesFor({ publish: true }) }, async (session) => {
      const deployments = await readEach(session, ids, async (container) =>
        prepareRestore(await prepareRollback(container, to), options.only, options.workspace),
      );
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
