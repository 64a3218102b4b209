/** `plan --out` and `apply --plan`. */
import { readFileSync, statSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { ownerPathOf } from '../../definition/ownership.js';
import { readText } from '../../definition/read/text.js';
import { commitOf } from '../git/commit.js';
import type { Deployment } from '../../deploy/deployment.js';
import { parsePlan, savePlan, targetOf } from '../../deploy/prepare/saved-plan.js';
import { staleness } from '../../deploy/prepare/staleness.js';
import { UserError } from '../../model/problem.js';
import type { Secrets } from '../../model/secrets.js';
import { matchesContainer, targetLabel } from '../../model/target.js';
import { listOf } from '../../model/text.js';
import type { Run } from '../run.js';
import { readTargets, type Config, type DefinitionOptions } from '../definitions.js';
import { writeOut } from '../write-file.js';

/** A plan replaces an empty file or an earlier plan, even a damaged one, and never a script. */
function holdsSomethingElse(file: string): boolean {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) return stats?.isDirectory() === true;
  return !/^\s*($|\{\s*($|\}|"(format|hash)"))/.test(readFileSync(file, 'utf8'));
}

export async function writePlanFile(
  out: string,
  deployments: readonly Deployment[],
  secrets: Secrets,
  workspace: string | undefined,
  run: Run,
): Promise<void> {
  const { cwd, env } = run;
  const file = resolve(cwd, out);
  const inputs = deployments.flatMap(({ state: { target } }) => [target.file, ...target.bases]);
  if (inputs.includes(file))
    throw new UserError(`--out names the definition ${out}.`, 'Save the plan to another file.');
  if (holdsSomethingElse(file))
    throw new UserError(
      `--out names ${out}, which is not a saved plan.`,
      'Save the plan to another file, or delete that one.',
    );
  const commit = commitOf(deployments[0]?.state.target.file, env);
  const shorten = (path: string) => relative(cwd, path).replaceAll('\\', '/');
  await writeOut(file, savePlan(deployments, secrets, { workspace, ...commit, shorten }));
}

/** The ids or names that the options ask for. The definitions' content is not used: the plan is. */
async function requested(config: Config, { containers }: DefinitionOptions, run: Run) {
  if (containers || !config) return containers;
  const { targets } = await readTargets(config, {}, run, 'read');
  const ids = targets.flatMap(({ id }) => id ?? []);
  return ids.length > 0 ? ids : undefined;
}

export async function readPlanFile(
  path: string,
  config: Config,
  options: DefinitionOptions & { workspace?: string },
  run: Run,
) {
  const file = resolve(run.cwd, path);
  const { containers, workspace, commit, subject } = parsePlan(readText(file), file);
  const refuse = (what: string) =>
    new UserError(
      `The saved plan is for ${what}. Nothing was written.`,
      'Plan again for what you mean to deploy.',
      { file, line: 1 },
    );
  if (workspace !== undefined && (options.workspace ?? workspace) !== workspace)
    throw refuse(`the workspace "${workspace}"`);

  const wanted = await requested(config, options, run);
  const chosen = containers.filter(
    ({ target }) => wanted?.some((word) => matchesContainer(target, word)) ?? true,
  );
  const isOther = options.containers
    ? wanted?.some((word) => !containers.some(({ target }) => matchesContainer(target, word)))
    : chosen.length < containers.length;
  if (isOther)
    throw refuse(
      `${listOf(containers.map(({ target }) => targetLabel(target)))}, not for ${listOf(wanted ?? [])}`,
    );

  return {
    targets: chosen
      .map((saved) => targetOf(saved, (stored) => resolve(run.cwd, stored)))
      .map((target) => ({ ownerPath: ownerPathOf(target.file, run.cwd), ...target })),
    workspace,
    commit: { commit, subject },
    /** Throws unless the fresh plans say what the saved ones do. */
    assertFresh(deployments: readonly Deployment[], secrets: Secrets): void {
      const problems = staleness(chosen, deployments, secrets);
      if (problems.length > 0) throw new UserError(problems);
    },
  };
}
