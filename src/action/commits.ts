/** Which commits a job is about. */
import { readFileSync } from 'node:fs';
import { UserError } from '../model/problem.js';
import { commitAt } from '../operations/git/git.js';
import { tipOf } from './github.js';
import type { Job } from './job.js';

export interface PullRequest {
  number: number;
  head: { sha: string };
  base: { sha: string };
}

interface Event {
  pull_request?: PullRequest;
  merge_group?: { base_sha: string };
}

const eventOf = ({ env }: Job) =>
  env.GITHUB_EVENT_PATH ? (JSON.parse(readFileSync(env.GITHUB_EVENT_PATH, 'utf8')) as Event) : {};

export const pullRequestOf = (job: Job) => eventOf(job).pull_request;

/**
 * What a pull request or a merge queue's entry builds on. A pull request is checked out merged into
 * its base. The event's base commit can be older than that merge's, and would show other people's
 * changes as this one's.
 */
export function baseOf(job: Job): string | undefined {
  const { pull_request: pull, merge_group: group } = eventOf(job);
  if (!pull) return group?.base_sha;
  const isMerged = commitAt('HEAD^2', job.cwd) === pull.head.sha;
  return (isMerged && commitAt('HEAD^1', job.cwd)) || pull.base.sha;
}

/** A re-run keeps its old commit, and deploying that would undo every deploy since. */
export async function refuseOldCommit(job: Job): Promise<void> {
  const { GITHUB_REF: ref = '', GITHUB_SHA } = job.env;
  if (!job.isRerun || !ref.startsWith('refs/heads/')) return;
  const [commit, tip] = [commitAt('HEAD', job.cwd) ?? GITHUB_SHA, await tipOf(job.env, ref)];
  if (commit === tip) return;
  throw new UserError(
    `This re-run would deploy ${commit?.slice(0, 7)}, but the branch has moved on to ${tip.slice(0, 7)}. Nothing was written.`,
    'Start a new run. To go back to an older state, roll back or revert the commit.',
  );
}
