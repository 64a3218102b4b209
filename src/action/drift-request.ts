/** Keeps one pull request with the result of `pull`. A person's commits on its branch are never overwritten. */
import { pull as pullCommand } from '../cli/commands/pull.js';
import { online } from '../cli/terminal/connection.js';
import { hasErrors, UserError, warning, type Problem } from '../model/problem.js';
import { DEFAULT_CONFIG } from '../operations/definitions.js';
import { pull } from '../operations/pull/pull.js';
import { hasEdits, type PullResult } from '../plan/merge/result.js';
import { problemsMarkdown } from '../report/problems/markdown.js';
import { pullMarkdown, pullText } from '../report/pull.js';
import { check } from './checks.js';
import { DriftBranch, LATER_SUBJECT, SUBJECT } from './drift-branch.js';
import { closePullRequest, findPullRequest, putComment, putPullRequest } from './github.js';
import { optionsOf, selectionKey, type Inputs } from './inputs.js';
import type { Job } from './job.js';

const NEXT =
  'Merge this to keep the edits. To undo them, run `gtmctl pull --discard` in a pull request of your own. Commits that you add here are kept.';
const GONE = 'GTM no longer has edits that git lacks.';

async function runPull(inputs: Inputs, job: Job, dryRun: boolean) {
  const options = await online(await optionsOf(pullCommand, inputs), job);
  const warnings: Problem[] = [];
  const onWarnings = (found: Problem[]) => warnings.push(...found);
  const pulled = await job.orProblems(() =>
    pull(options.config, { ...options, dryRun, onWarnings }),
  );
  return { result: pulled.result, problems: [...pulled.problems, ...warnings] };
}

const isDrift = ({ containers, files }: PullResult) =>
  files.length > 0 && containers.some(hasEdits);

/** A branch that a closed pull request has left, with a person's commits on it, is passed over. */
function freeBranch(name: string, job: Job): DriftBranch {
  for (let n = 1; ; n++) {
    const branch = new DriftBranch(n > 1 ? `${name}-${n}` : name, job);
    if (!branch.hasOthersWork) return branch;
  }
}

function baseBranch({ env }: Job): string {
  const name = /^refs\/heads\/(.+)$/.exec(env.GITHUB_REF ?? '')?.[1];
  if (name) return name;
  throw new UserError(
    'A drift pull request needs a branch to merge into.',
    'Run this workflow on a branch.',
  );
}

function stop(problems: Problem[], job: Job): false {
  job.annotate(problems);
  job.summarise(problemsMarkdown('The edits in GTM could not be pulled.', problems, job.cwd));
  return false;
}

export async function driftRequest(inputs: Inputs, job: Job): Promise<boolean> {
  const { env, cwd } = job;
  const base = baseBranch(job);
  const key = `drift-${selectionKey(inputs)}`;
  const isWhole = inputs.config === DEFAULT_CONFIG && inputs.containers.length === 0;
  const open = await findPullRequest(env, base, key);
  const branch = open
    ? new DriftBranch(open.head.ref, job)
    : freeBranch(`gtmctl/${isWhole ? 'drift' : key}-${base}`, job);
  const { tip, hasOthersWork } = branch;

  return branch.on('HEAD', async () => {
    // A conflict with the base branch does not matter if a person has settled it on the pull request's.
    const onBase = await runPull(inputs, job, hasOthersWork);
    const { result } = onBase;
    if (result) job.out(pullText(result, {}, job.style));
    job.setOutputs(
      !result || isDrift(result),
      result?.containers.map((one) => [one.container, one.liveVersion]) ?? [],
    );
    if (!result && !hasOthersWork) return stop(onBase.problems, job);
    const commit = ({ files }: PullResult, subject: string) =>
      files.length > 0 &&
      branch.commit(
        files.map(({ file }) => file),
        subject,
      );
    if (result && !hasOthersWork) commit(result, SUBJECT);

    if (result && !isDrift(result)) {
      job.summarise(GONE);
      if (!open) return true;
      const text = hasOthersWork
        ? `${GONE} This pull request stays open, because it has a person's commits.`
        : GONE;
      await putComment(env, open.number, key, text);
      if (hasOthersWork) return true;
      // Deleting fails if somebody has just pushed, and the pull request then stays open.
      branch.delete();
      await closePullRequest(env, open.number);
      return true;
    }

    return branch.on(hasOthersWork && tip ? tip : 'HEAD', async () => {
      const pulled = hasOthersWork ? await runPull(inputs, job, false) : onBase;
      if (!pulled.result) return stop(pulled.problems, job);
      if (hasOthersWork) commit(pulled.result, LATER_SUBJECT);
      // GitHub starts no workflow for what a job's token pushes.
      const checks = await check(inputs, job);
      const problems = [...pulled.problems, ...checks.problems];
      const verdict = `**The checks ${hasErrors(problems) ? 'fail' : 'pass'}.** ${checks.summary}`;
      const body = pullMarkdown((result ?? pulled.result).containers, {
        notes: [NEXT, verdict],
        problems,
        cwd,
      });
      job.summarise(body);
      branch.push();
      const request = { number: open?.number, title: SUBJECT, head: branch.name, base };
      const number = await putPullRequest(env, request, key, body);
      job.annotate([
        warning(`GTM has edits that git lacks. Pull request #${number} brings them in.`),
      ]);
      return true;
    });
  });
}
