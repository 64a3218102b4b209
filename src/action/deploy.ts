/** The Action's commands that change GTM. Each returns whether the step passes. */
import { UserError } from '../model/problem.js';
import type { Outcome, RollbackResult } from '../plan/outcome.js';
import type { Plan } from '../plan/plan.js';
import { codeBlock } from '../report/format/markdown.js';
import { outcomesMarkdown } from '../report/outcome/markdown.js';
import { GIT_REMINDER, outcomesText, rollbackLines } from '../report/outcome/text.js';
import { COMMENT_ROOM, paragraphs } from '../report/format/fit.js';
import { planMarkdown } from '../report/plan/markdown.js';
import { titleOf } from '../report/plan/text.js';
import { problemsText } from '../report/problems/text.js';
import { styleOf } from '../report/format/style.js';
import { refuseOldCommit } from './commits.js';
import { selection, type Inputs } from './inputs.js';
import type { Job } from './job.js';
import { logPlans } from './plan.js';

type Deployed = Outcome & { plan?: Plan };

const WHERE = { local: false, flags: '' };

const hasFlag = ({ flags }: Inputs, name: string) =>
  flags.some((flag) => flag.split('=')[0] === name);

function liveVersion({ status, version, previousVersion }: Outcome | RollbackResult) {
  if (status === 'unknown') return undefined;
  return status === 'published' ? version : previousVersion;
}

function conclude(results: readonly (Outcome | RollbackResult)[], changed: boolean, job: Job) {
  job.annotate(
    results.flatMap((one) => one.problems.map((own) => ({ ...own, containers: [titleOf(one)] }))),
  );
  job.setOutputs(
    changed,
    results.map((one) => [one.container, liveVersion(one)]),
  );
}

async function write(args: string[], job: Job): Promise<boolean> {
  const { cwd } = job;
  const { isOk, changed, containers: outcomes, problems } = await job.gtmctl<Deployed>(args);
  const plans = outcomes.flatMap((outcome) => outcome.plan ?? []);
  job.annotate(problems);
  logPlans(plans, job);
  conclude(outcomes, changed, job);
  if (outcomes.length > 0) {
    job.out(outcomesText(outcomes, WHERE, job.style));
    job.summarise(outcomesMarkdown(outcomes, WHERE, cwd, COMMENT_ROOM));
  }
  job.summarise(planMarkdown(plans, { cwd, problems }));
  return isOk;
}

export async function deploy(inputs: Inputs, job: Job): Promise<boolean> {
  job.requireCredentials();
  await refuseOldCommit(job);
  const publish = hasFlag(inputs, '--environment') ? [] : ['--publish'];
  return write(['apply', '--validate', ...publish, ...selection(inputs), ...inputs.flags], job);
}

export async function rollback(inputs: Inputs, job: Job): Promise<boolean> {
  job.requireCredentials();
  if (job.isRerun && !inputs.version) {
    throw new UserError(
      'A re-run of a rollback with no version could go one version further back. Nothing was changed.',
      'Start a new run, and give it the version.',
    );
  }
  const version = inputs.version ? [`--to-version=${inputs.version}`] : [];
  const args = ['rollback', ...selection(inputs), ...version, ...inputs.flags];
  // Restoring single entities is a deploy, and reports like one.
  if (hasFlag(inputs, '--only')) {
    const isOk = await write(args, job);
    if (isOk) job.summarise(GIT_REMINDER);
    return isOk;
  }

  const { isOk, changed, containers: results, problems } = await job.gtmctl<RollbackResult>(args);
  const lines = rollbackLines(results, hasFlag(inputs, '--keep-latest'), WHERE).join('\n');
  const all = [...problems, ...results.flatMap((result) => result.problems)];
  job.out(lines);
  job.annotate(problems);
  conclude(results, changed, job);
  job.summarise(
    paragraphs(
      `## Tag Manager rollback: ${isOk ? 'done' : 'not done'}`,
      codeBlock(paragraphs(lines, problemsText(all, styleOf(job.cwd, false)))),
    ),
  );
  return isOk;
}
