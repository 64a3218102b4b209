import type { Target } from '../model/target.js';
import type { Plan } from '../plan/plan.js';
import type { ConnectionOptions } from './connect.js';
import {
  DEFAULT_CONFIG,
  isPaths,
  targetsOf,
  type Config,
  type DefinitionOptions,
} from './definitions.js';
import { withDeployments, type DeployCallbacks } from './deploy/deployments.js';
import { writePlanFile } from './deploy/plan-file.js';
import { isRefused } from '../plan/outcome.js';
import { perform, type Run } from './run.js';

export interface PlanOptions
  extends DefinitionOptions, ConnectionOptions, Pick<DeployCallbacks, 'onProgress'> {
  workspace?: string;
  onDrift?: 'refuse' | 'overwrite';
  /** A file to save the plan to, unless a guard refuses it. */
  out?: string;
  /** A git commit. A container whose compiled definition is the same there is passed over. */
  changedSince?: string;
  /** Gets the containers that `changedSince` passed over. */
  onPassedOver?: (containers: { id?: string; name?: string }[]) => void;
}

async function selected(config: Config, options: PlanOptions, run: Run): Promise<Target[]> {
  const all = await targetsOf(config, options, run, 'plan');
  if (options.changedSince === undefined) return all;
  const paths = isPaths(config)
    ? [config ?? DEFAULT_CONFIG].flat()
    : [...new Set(all.map(({ file }) => file))];
  const { changedSince } = await import('./git/changed-since.js');
  const changed = await changedSince(options.changedSince, all, paths, run);
  const others = all.filter((target) => !changed.includes(target));
  options.onPassedOver?.(others.map(({ id, name }) => ({ id, name })));
  return changed;
}

/** What would change in each container. It only reads GTM. */
export function plan(config?: Config, options: PlanOptions = {}): Promise<Plan[]> {
  return perform(options, async (run) => {
    const { out, workspace } = options;
    const targets = await selected(config, options, run);
    const readOnly = { ...options, readOnly: true };
    return withDeployments(targets, readOnly, run, async (deployments, secrets) => {
      const plans = deployments.map((deployment) => deployment.plan);
      if (out !== undefined && !plans.some(isRefused))
        await writePlanFile(out, deployments, secrets, workspace, run);
      return plans;
    });
  });
}
