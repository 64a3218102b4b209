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

export function pullRequestOf({ env }: Job): PullRequest | undefined {
  if (!env.GITHUB_EVENT_PATH) return undefined;
  const event = readFileSync(env.GITHUB_EVENT_PATH, 'utf8');
  return (JSON.parse(event) as { pull_request?: PullRequest }).pull_request;
}

/**
 * A pull request is checked out merged into its base. The event's base commit can be older than
 * that merge's, and would show other people's changes as this one's.
 */
export function baseOf({ head, base }: PullRequest, job: Job): string {
  return (commitAt('HEAD^2', job.cwd) === head.sha && commitAt('HEAD^1', job.cwd)) || base.sha;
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
