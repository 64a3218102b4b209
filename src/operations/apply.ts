import type { PlannedOutcome } from '../plan/outcome.js';
import type { Plan } from '../plan/plan.js';
import type { ConnectionOptions } from './connect.js';
import { targetsOf, type Config, type DefinitionOptions } from './definitions.js';
import { deploy, withDeployments, type DeployCallbacks } from './deploy/deployments.js';
import { readPlanFile } from './deploy/plan-file.js';
import { commitOf } from './git/commit.js';
import { perform } from './run.js';
import { enforceScenarios } from './scenarios.js';
import { enforceRules } from './validate.js';

/** The flags of `gtmctl apply`, by the same names. */
export interface ApplyOptions extends DefinitionOptions, ConnectionOptions, DeployCallbacks {
  workspace?: string;
  validate?: boolean;
  publish?: boolean;
  environment?: string;
  /** A saved plan, which is applied in place of the definitions. */
  plan?: string;
  bulk?: boolean;
  onConflict?: 'abort' | 'ours';
  allowMassDelete?: boolean;
  includeUnpublished?: boolean;
  acceptServerChanges?: boolean;
  discardDrafts?: boolean;
  onDrift?: 'refuse' | 'overwrite';
}

/** Throws a GtmctlError when a guard refuses or a container fails. Running it again goes on from there. */
export function apply(
  config?: Config,
  options: ApplyOptions = {},
): Promise<PlannedOutcome<Plan>[]> {
  return perform(options, async (run) => {
    const saved =
      options.plan === undefined
        ? undefined
        : await readPlanFile(options.plan, config, options, run);
    const targets = saved?.targets ?? (await targetsOf(config, options, run, 'deploy'));
    if (options.validate) {
      await enforceRules(targets, run);
      await enforceScenarios(targets, run);
    }
    const commit = saved ? saved.commit : commitOf(targets[0]?.file, run.env);
    const workspace = options.workspace ?? saved?.workspace;
    const settings = { ...options, workspace, ...commit };
    return withDeployments(targets, settings, run, (deployments, secrets) => {
      saved?.assertFresh(deployments, secrets);
      return deploy(deployments, options, run);
    });
  });
}
