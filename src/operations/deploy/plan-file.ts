/** `plan --out` and `apply --plan`. */
import { readFileSync, statSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { loadTargets } from '../../definition/load.js';
import { readText } from '../../definition/read/text.js';
import { commitOf } from '../git/commit.js';
import type { Deployment } from '../../deploy/deployment.js';
import { parsePlan, savePlan, targetOf } from '../../deploy/prepare/saved-plan.js';
import { staleness } from '../../deploy/prepare/staleness.js';
import { UserError } from '../../model/problem.js';
import type { Secrets } from '../../model/secrets.js';
import { containerId, targetLabel } from '../../model/target.js';
import { listOf } from '../../model/text.js';
import type { Context } from '../../cli/terminal/context.js';
import type { Source } from './deployments.js';
import type { DefinitionArgs } from '../../cli/options.js';
import { loadOptions } from '../definitions.js';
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
  context: Context,
): Promise<void> {
  const { cwd, env } = context;
  const file = resolve(cwd, out);
  const inputs = deployments.flatMap(({ survey: { target } }) => [target.file, ...target.bases]);
  if (inputs.includes(file))
    throw new UserError(`--out names the definition ${out}.`, 'Save the plan to another file.');
  if (holdsSomethingElse(file))
    throw new UserError(
      `--out names ${out}, which is not a saved plan.`,
      'Save the plan to another file, or delete that one.',
    );
  const commit = await commitOf(deployments[0]?.survey.target.file, env);
  const shorten = (path: string) => relative(cwd, path).replaceAll('\\', '/');
  await writeOut(file, savePlan(deployments, secrets, { workspace, commit, shorten }));
  context.note(`Saved the plan. Apply it with: gtmctl apply --plan ${out}`);
}

/** The ids or names that the flags ask for. The definitions' content is not used: the plan is. */
async function requested(args: DefinitionArgs, context: Context): Promise<string[] | undefined> {
  if (args.container || !args.config) return args.container;
  const { targets } = await loadTargets({ ...loadOptions(args, context), purpose: 'read' });
  const ids = targets.flatMap(({ id }) => id ?? []);
  return ids.length > 0 ? ids : undefined;
}

export async function readPlanFile(
  path: string,
  args: DefinitionArgs & { workspace?: string },
  context: Context,
): Promise<Source> {
  const file = resolve(context.cwd, path);
  const { containers, workspace, commit } = parsePlan(readText(file), file);
  const refuse = (what: string) =>
    new UserError(
      `The saved plan is for ${what}. Nothing was written.`,
      'Plan again for what you mean to deploy.',
      { file, line: 1 },
    );
  if (workspace !== undefined && (args.workspace ?? workspace) !== workspace)
    throw refuse(`the workspace "${workspace}"`);

  const wanted = await requested(args, context);
  const names =
    (word: string) =>
    ({ target }: (typeof containers)[number]) =>
      target.id === containerId(word) || target.name?.toLowerCase() === word.trim().toLowerCase();
  const chosen = containers.filter((saved) => wanted?.some((word) => names(word)(saved)) ?? true);
  const isOther = args.container
    ? wanted?.some((word) => !containers.some(names(word)))
    : chosen.length < containers.length;
  if (isOther)
    throw refuse(
      `${listOf(containers.map(({ target }) => targetLabel(target)))}, not for ${listOf(wanted ?? [])}`,
    );

  return {
    targets: chosen.map((saved) => targetOf(saved, (stored) => resolve(context.cwd, stored))),
    workspace,
    commit,
    check: (deployments, secrets) => staleness(chosen, deployments, secrets),
  };
}
