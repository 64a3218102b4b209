/** The Action's `plan`. It returns whether the step passes. */
import { plan as planCommand } from '../cli/commands/plan.js';
import { online } from '../cli/terminal/connection.js';
import { hasErrors, mergeProblems, UserError, warning, type Problem } from '../model/problem.js';
import { withContractChanges } from '../operations/diff/contracts.js';
import { diff } from '../operations/diff/diff.js';
import { plan as planContainers, type PlanOptions } from '../operations/plan.js';
import { isRefused } from '../plan/outcome.js';
import { hasChanges, type Comparison, type Plan } from '../plan/plan.js';
import { paragraphs } from '../report/format/fit.js';
import { planMarkdown } from '../report/plan/markdown.js';
import { passedOverText, plansText, titleOf } from '../report/plan/text.js';
import { check } from './checks.js';
import { baseOf, pullRequestOf, type PullRequest } from './commits.js';
import { putComment } from './github.js';
import { optionsOf, selectionKey, type Inputs } from './inputs.js';
import type { Job } from './job.js';

type Shown = Comparison & Partial<Plan>;

interface Compared {
  result?: Shown[];
  problems: Problem[];
  passedOver?: number;
}

export function logPlans(plans: readonly Shown[], job: Job): void {
  job.out(plansText(plans, job.style));
  job.annotate(
    mergeProblems(plans.map((one) => ({ label: titleOf(one), problems: one.problems ?? [] }))),
  );
}

export function report(plans: readonly Shown[], job: Job): void {
  logPlans(plans, job);
  const live = plans.map(({ container, liveVersion }) => [container, liveVersion]);
  job.setOutputs(plans.some(hasChanges), live);
}

export const planOnline = (inputs: Inputs, job: Job, onPassedOver?: PlanOptions['onPassedOver']) =>
  job.orProblems<Shown[]>(async () => {
    const options = await optionsOf(planCommand, inputs);
    return planContainers(options.config, { ...(await online(options, job)), onPassedOver });
  });

/** The new side is valid by now, and a broken base must not hold up the change that fixes it. */
const notCompared = ({ message, hint }: Problem) =>
  warning(`Could not compare with the base branch: ${message}`, hint);

/** GTM holds no contract, so its changes come from the base branch. */
async function planAgainstGtm(inputs: Inputs, job: Job): Promise<Compared> {
  let count = 0;
  const planned = await planOnline(inputs, job, ({ length }) => (count = length));
  const passedOver = planned.result && count;
  const [plans, base] = [planned.result, baseOf(job)];
  if (!plans || !base) return { ...planned, passedOver };
  const options = job.offline({ config: [inputs.config], containers: inputs.containers });
  const { result = plans, problems } = await job.orProblems(() =>
    withContractChanges(plans, base, options),
  );
  return { result, problems: problems.map(notCompared), passedOver };
}

const OFFLINE =
  '> [!NOTE]\n> This run has no Google credentials, so it compares the definitions with the base branch, not with GTM. Hand edits and unpublished work do not show, and an entity that leaves a definition shows as deleted even without `prune`.';

async function planOffline(inputs: Inputs, job: Job): Promise<Compared> {
  const commit = baseOf(job);
  if (!commit) job.requireCredentials();
  const base = `git:${commit?.slice(0, 12)}`;
  const options = job.offline({ config: [inputs.config], containers: inputs.containers });
  const compared = await job.orProblems<Shown[]>(() => diff(base, inputs.config, options));
  return { result: compared.result, problems: compared.problems.map(notCompared) };
}

async function comment(markdown: string, pull: PullRequest, inputs: Inputs, job: Job) {
  const { GITHUB_SERVER_URL, GITHUB_REPOSITORY, GITHUB_RUN_ID } = job.env;
  const log = `${GITHUB_SERVER_URL}/${GITHUB_REPOSITORY}/actions/runs/${GITHUB_RUN_ID}`;
  const footer = `<sub>gtmctl, for commit ${pull.head.sha.slice(0, 7)} · [Log](${log})</sub>`;
  try {
    await putComment(job.env, pull.number, selectionKey(inputs), paragraphs(markdown, footer));
  } catch (cause) {
    if (!(cause instanceof UserError)) throw cause;
    const hint = "A comment needs `pull-requests: write`, which a fork's token never has.";
    job.annotate([warning(`The plan is only in the job summary. ${cause.message}`, hint)]);
  }
}

export async function plan(inputs: Inputs, job: Job): Promise<boolean> {
  const pull = pullRequestOf(job);
  const checks = await check(inputs, job);
  job.out(checks.summary);
  job.annotate(checks.problems);
  const compare = job.hasCredentials ? planAgainstGtm : planOffline;
  const compared = checks.isValid ? await compare(inputs, job) : { problems: [] };
  const { result: plans = [], passedOver } = compared;
  job.annotate(compared.problems);
  report(plans, job);
  if (passedOver) job.out(passedOverText(passedOver));

  // With no plan there is still a comment, or the last one would pass for this commit's.
  const problems = [...checks.problems, ...compared.problems];
  const note = paragraphs(checks.summary, plans.length > 0 && !job.hasCredentials && OFFLINE);
  const markdown = planMarkdown(plans, { cwd: job.cwd, note, problems, passedOver });
  job.summarise(markdown);
  if (pull) await comment(markdown, pull, inputs, job);
  return !hasErrors(problems) && !plans.some(isRefused);
}
