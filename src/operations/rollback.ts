/** What `rollback` does between its flags and its output. */
import { scopesFor } from '../deploy/fleet.js';
import { prepareRestore } from '../deploy/release/restore.js';
import { prepareRollback, rollBack, rollbackScopes, type Rollback } from '../deploy/release/rollback.js';
import { Directory } from '../gtm/lookup.js';
import { UserError } from '../model/problem.js';
import { versionNumber } from '../model/target.js';
import { GIT_REMINDER, rollbackLines } from '../report/outcome/text.js';
import { confirm } from '../cli/confirm.js';
import { pointedAt, whereOf, withGtm } from './connect.js';
import { containerIds, onlyOne } from './container-ids.js';
import type { Context } from '../cli/terminal/context.js';
import { deploy, type FlowArgs } from './deploy/deployments.js';
import type { DefinitionArgs } from '../cli/options.js';
import { withProblemData } from '../cli/terminal/print-plans.js';

interface Args extends FlowArgs, DefinitionArgs {
  'to-version'?: string;
  'keep-latest'?: boolean;
  only?: string[];
  workspace?: string;
}

async function restore(
  [rollback]: readonly Rollback[],
  only: string[],
  args: Args,
  context: Context,
): Promise<number> {
  const deployments = rollback ? [await prepareRestore(rollback, only, args.workspace)] : [];
  const code = await deploy(deployments, true, args, context);
  if (deployments.some(({ outcome }) => outcome.status === 'published') && args.format !== 'json')
    context.out(GIT_REMINDER);
  return code;
}

async function republish(
  rollbacks: readonly Rollback[],
  args: Args,
  context: Context,
): Promise<number> {
  const due = rollbacks.filter(({ live, to }) => live.id !== to);
  const steps = due.map(
    ({ container, live, to }) => `${container.publicId} from version ${live.id} to ${to}`,
  );
  if (due.length > 0) await confirm(`Roll back ${steps.join(', ')}?`, args, context);
  const keepLatest = args['keep-latest'] === true;
  const results = await rollBack(rollbacks, keepLatest);
  for (const result of results) result.problems = pointedAt(result.problems, args);
  const problems = results.flatMap((result) => result.problems);
  context.problems(problems);
  if (args.format === 'json') {
    const changed = results.some(({ status }) => status === 'published');
    context.json({
      local: args.local || undefined,
      changed,
      containers: results.map((result) => withProblemData(result, context)),
    });
  } else {
    context.out(
      rollbackLines(results, keepLatest, whereOf(args)).join(
        args.format === 'markdown' ? '\n\n' : '\n',
      ),
    );
  }
  return problems.length > 0 ? 1 : 0;
}

export async function runRollback(args: Args, context: Context): Promise<number> {
  const to =
    args['to-version'] === undefined
      ? undefined
      : versionNumber(args['to-version'], '--to-version');
  const ids = await containerIds(args, context);
  if (to !== undefined || args.only) onlyOne(ids, 'This rollback is for one container');
  // The last deploy may not have touched them all, so a whole folder is never taken for granted.
  if (!args.config && !args.container) onlyOne(ids, 'Say which container to roll back');

  const scopes = args.only ? scopesFor({ publish: true }) : rollbackScopes(args['keep-latest']);
  return withGtm(args, context, scopes, async (session) => {
    const directory = new Directory(session, ids);
    const rollbacks: Rollback[] = [];
    try {
      for (const id of ids) rollbacks.push(await prepareRollback(await directory.open(id), to));
    } catch (cause) {
      if (!(cause instanceof UserError) || ids.length === 1) throw cause;
      const rest = `None of the ${ids.length} containers was rolled back: take them one at a time.`;
      throw new UserError(
        cause.problems.map((one) => ({ ...one, hint: `${one.hint ?? ''} ${rest}`.trim() })),
      );
    }
    return args.only
      ? restore(rollbacks, args.only, args, context)
      : republish(rollbacks, args, context);
  });
}
