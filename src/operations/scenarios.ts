/** Scenarios, for the operations other than `test`. The simulator loads only if there are any. */
import { existsSync } from 'node:fs';
import { ofKind, type Entities } from '../model/entity.js';
import { error, mergeProblems, problemsIn, UserError, type Problem } from '../model/problem.js';
import { placeholder, SHORTEST_TO_SEARCH_FOR, type Secrets } from '../model/secrets.js';
import { targetLabel, type Target } from '../model/target.js';
import type { BehaviourChange } from '../plan/plan.js';
import { pendingRenames } from '../plan/renames.js';
import { scenarioFilesOf, shippedScenariosOf } from '../simulate/scenario/read/discover.js';
import type { Suite } from '../simulate/scenario/run/run-suite.js';
import type { Run } from './run.js';

const secretNames = ({ declarations }: Target) =>
  [...declarations.values()].flatMap(({ secrets = [] }) => secrets);

/** The secrets that are set, and long enough to be found again and masked. The rest stay placeholders. */
export function secretsIn(target: Target, run: Run): Secrets {
  const values = secretNames(target).map((name) => [name, run.env[name] ?? ''] as const);
  const secrets = new Map(values.filter(([, value]) => value.length >= SHORTEST_TO_SEARCH_FOR));
  run.hide(secrets);
  return secrets;
}

async function suitesOf(target: Target, run: Run): Promise<Suite[]> {
  if (!existsSync(target.file)) return [];
  const files = await run.once(`files:${target.file}`, () => scenarioFilesOf(target.file));
  if (files.length === 0 && shippedScenariosOf(target).length === 0) return [];
  const { Suites } = await import('../simulate/scenario/read/suites.js');
  const loader = run.once('loader', () => new Suites(run));
  return loader.ofTarget(target, files);
}

/**
 * What the target's scenarios do differently on `after` than on `before`. Both hold secrets as
 * values, or both as placeholders. `holdsSecrets`: they may hold some that the target does not name.
 */
export async function behaviourChanges(
  target: Target,
  {
    before,
    after,
    holdsSecrets = false,
  }: { before: Entities; after: Entities; holdsSecrets?: boolean },
  run: Run,
): Promise<BehaviourChange[]> {
  // On a first deploy everything "now fires", which the plan says already.
  if (target.usageContext !== 'web' || ofKind(before, 'tag').length === 0) return [];
  let suites: Suite[];
  try {
    suites = await suitesOf(target, run);
  } catch (cause) {
    const warnings = problemsIn(cause).map((problem): Problem => {
      return {
        ...problem,
        severity: 'warning',
        message: `Scenarios are not replayed. ${problem.message}`,
      };
    });
    run.once(`warned:${JSON.stringify(warnings)}`, () => run.warn(warnings));
    return [];
  }
  if (suites.length === 0) return [];
  const { compareBehaviour } = await import('../simulate/scenario/compare/behaviour.js');
  const held = JSON.stringify([...after.values()]);
  const secrets = new Map(
    [...secretsIn(target, run)].filter(([name]) => !held.includes(placeholder(name))),
  );
  const isSensitive = holdsSecrets || secretNames(target).length > 0;
  return compareBehaviour(
    target,
    suites.flatMap(({ scenarios }) => scenarios),
    { before, after, renames: pendingRenames(target, before), secrets, isSensitive },
  );
}

/** An error for each way in which a scenario fails, or cannot be read. */
async function scenarioProblems(targets: readonly Target[], run: Run): Promise<Problem[]> {
  const perTarget = [];
  for (const target of targets) {
    const problems: Problem[] = [];
    try {
      for (const suite of await suitesOf(target, run)) {
        const { runSuite } = await import('../simulate/scenario/run/run-suite.js');
        for (const { name, failures } of await runSuite(suite, secretsIn(target, run))) {
          for (const { message, details, at } of failures)
            problems.push(
              error(`The scenario '${name}' fails. ${message}`, details.join(' ') || undefined, at),
            );
        }
      }
    } catch (cause) {
      problems.push(...problemsIn(cause));
    }
    perTarget.push({ label: targetLabel(target), problems });
  }
  return mergeProblems(perTarget);
}

export async function enforceScenarios(targets: readonly Target[], run: Run): Promise<void> {
  const problems = await scenarioProblems(targets, run);
  if (problems.length > 0) throw new UserError(problems);
}
