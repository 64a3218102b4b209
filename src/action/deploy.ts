/** The Action's commands that change GTM. Each returns whether the step passes. */
import { apply as applyCommand } from '../cli/commands/apply.js';
import { rollback as rollbackCommand } from '../cli/commands/rollback.js';
import { online } from '../cli/terminal/connection.js';
import type { Server } from '../model/command.js';
import { UserError } from '../model/problem.js';
import { apply } from '../operations/apply.js';
import { outcomesOf } from '../operations/outcomes.js';
import { restoreEntities, rollbackContainers } from '../operations/rollback.js';
import {
  hasChanged,
  type Outcome,
  type PlannedOutcome,
  type RollbackResult,
} from '../plan/outcome.js';
import { codeBlock } from '../report/format/markdown.js';
import { outcomesMarkdown } from '../report/outcome/markdown.js';
import { rollbacksText } from '../report/outcome/rollback.js';
import { outcomesText } from '../report/outcome/text.js';
import { COMMENT_LIMIT, paragraphs } from '../report/format/fit.js';
import { planMarkdown } from '../report/plan/markdown.js';
import { titleOf } from '../report/plan/text.js';
import { problemsText } from '../report/problems/text.js';
import { styleOf } from '../report/format/style.js';
import { refuseOldCommit } from './commits.js';
import { optionsOf, type Inputs } from './inputs.js';
import type { Job } from './job.js';
import { logPlans } from './plan.js';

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

async function report(run: Promise<PlannedOutcome[]>, server: Server, job: Job): Promise<boolean> {
  const { cwd } = job;
  const { result, problems } = await job.orProblems(() => outcomesOf(run));
  const { isOk = false, outcomes = [] } = result ?? {};
  const plans = outcomes.map(({ plan }) => plan);
  job.annotate(problems);
  logPlans(plans, job);
  conclude(outcomes, outcomes.some(hasChanged), job);
  if (outcomes.length > 0) {
    job.out(outcomesText(outcomes, server, job.style));
    job.summarise(outcomesMarkdown(outcomes, server, cwd, COMMENT_LIMIT));
  }
  job.summarise(planMarkdown(plans, { cwd, problems }));
  return isOk;
}

export async function deploy(inputs: Inputs, job: Job): Promise<boolean> {
  job.requireCredentials();
  await refuseOldCommit(job);
  const options = await online(await optionsOf(applyCommand, inputs), job);
  const { validate = true, publish = options.environment === undefined } = options;
  return report(apply(options.config, { ...options, validate, publish }), options, job);
}

export async function rollback(inputs: Inputs, job: Job): Promise<boolean> {
  job.requireCredentials();
  const flags = await online(await optionsOf(rollbackCommand, inputs), job);
  if (inputs.version && flags.toVersion)
    throw new UserError('The inputs "version" and "flags" both give a version.', 'Keep one.');
  const options = { ...flags, toVersion: inputs.version ?? flags.toVersion };
  if (job.isRerun && !(options.toVersion ?? options.fromVersion ?? options.commit)) {
    throw new UserError(
      'A re-run of a rollback with no version could go one version further back. Nothing was changed.',
      'Start a new run, and give it the version.',
    );
  }
  const { containers, only } = options;
  // Restoring single entities is a deploy, and reports like one.
  if (only) return report(restoreEntities(containers, { ...options, only }), options, job);

  const { result, problems } = await job.orProblems(() =>
    outcomesOf(rollbackContainers(containers, options)),
  );
  const { isOk = false, outcomes: results = [] } = result ?? {};
  const changed = results.some(({ status }) => status === 'published');
  const lines = rollbacksText(results, options);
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
