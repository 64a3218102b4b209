/** The changes to a container's data layer contract. */
import { join } from 'node:path';
import { loadContract } from '../../definition/contract.js';
import { problemsIn, warning } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import { compareContracts } from '../../plan/contract-changes.js';
import type { Comparison } from '../../plan/plan.js';
import { targetsOf, type DefinitionOptions } from '../definitions.js';
import { targetsAt } from '../git/targets-at.js';
import { perform, type Run } from '../run.js';
import { withScratchFolder } from '../scratch-folder.js';

type ContractComparison = Pick<Comparison, 'contract' | 'problems'>;

export async function contractChanges(
  before: Target | undefined,
  after: Target | undefined,
  run: Run,
): Promise<ContractComparison> {
  const [from, to] = [before?.contract, after?.contract];
  if (from === undefined || to === undefined) return {};
  return run.once(`contracts:${from}\0${to}`, async () => {
    try {
      const { changes, warnings } = compareContracts(
        await loadContract(from),
        await loadContract(to),
      );
      return changes.length > 0 ? { contract: changes, problems: warnings } : {};
    } catch (cause) {
      const reason = problemsIn(cause)[0]?.message;
      return {
        problems: [
          warning(`The contracts are not compared: ${reason}`, '`gtmctl validate` says more.'),
        ],
      };
    }
  });
}

/**
 * GTM does not hold the contract, so a plan gets its changes from git. A container with no plan gets
 * a comparison of its own if its contract changed.
 */
export function withContractChanges(
  plans: readonly Comparison[],
  ref: string,
  options: DefinitionOptions & { config: readonly string[] },
): Promise<Comparison[]> {
  return perform({ ...options, onWarnings: undefined }, async (run) => {
    const targets = await targetsOf(options.config, options, run, 'read');
    if (!targets.some(({ contract }) => contract)) return [...plans];
    return withScratchFolder(async (scratch) => {
      const old = await targetsAt(ref, options.config, join(scratch, 'base'), run);
      const result = new Map(plans.map((plan) => [plan.container, plan]));
      for (const after of targets) {
        const before = old.find(({ id, name }) => (id ? id === after.id : name === after.name));
        const { contract, problems = [] } = await contractChanges(before, after, run);
        if (!contract && problems.length === 0) continue;
        const { id: container, name } = after;
        const plan = result.get(container) ?? {
          container,
          name,
          against: 'the base branch',
          changes: [],
        };
        result.set(container, {
          ...plan,
          contract,
          problems: [...(plan.problems ?? []), ...problems],
        });
      }
      return [...result.values()];
    });
  });
}
