import type { Plan } from '../plan/plan.js';
import type { ConnectionOptions } from './connect.js';
import { targetsOf, type Config, type DefinitionOptions } from './definitions.js';
import { withDeployments, type DeployCallbacks } from './deploy/deployments.js';
import { writePlanFile } from './deploy/plan-file.js';
import { isRefused } from '../plan/outcome.js';
import { perform } from './run.js';

export interface PlanOptions
  extends DefinitionOptions, ConnectionOptions, Pick<DeployCallbacks, 'onProgress'> {
  workspace?: string;
  onDrift?: 'refuse' | 'overwrite';
  /** A file to save the plan to, unless a guard refuses it. */
  out?: string;
}

/** What would change in each container. It only reads GTM. */
export function plan(config?: Config, options: PlanOptions = {}): Promise<Plan[]> {
  return perform(options, async (run) => {
    const { out, workspace } = options;
    const targets = await targetsOf(config, options, run, 'plan');
    const readOnly = { ...options, readOnly: true };
    return withDeployments(targets, readOnly, run, async (deployments, secrets) => {
      const plans = deployments.map((deployment) => deployment.plan);
      if (out !== undefined && !plans.some(isRefused))
        await writePlanFile(out, deployments, secrets, workspace, run);
      return plans;
    });
  });
}
