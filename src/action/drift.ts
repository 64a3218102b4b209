/** The Action's `drift`. It returns whether the step passes. */
import { error, hasErrors } from '../model/problem.js';
import { listOf } from '../model/text.js';
import { isRefused } from '../plan/outcome.js';
import { hasChanges } from '../plan/plan.js';
import { planMarkdown } from '../report/plan/markdown.js';
import { titleOf } from '../report/plan/text.js';
import { driftRequest } from './drift-request.js';
import type { Inputs } from './inputs.js';
import type { Job } from './job.js';
import { planOnline, report } from './plan.js';

export async function drift(inputs: Inputs, job: Job): Promise<boolean> {
  job.requireCredentials();
  if (inputs.pullRequest) return driftRequest(inputs, job);
  const { result: plans = [], problems } = await planOnline(inputs, job);
  const changed = plans.some(hasChanges);
  job.annotate(problems);
  report(plans, job);
  const note = changed ? 'GTM differs from git. The next deploy makes these changes.' : undefined;
  job.summarise(planMarkdown(plans, { cwd: job.cwd, note, problems }));
  if (changed) {
    const drifted = listOf(plans.filter(hasChanges).map(titleOf));
    const hint =
      '`gtmctl pull` brings edits that were made in GTM into the definition. A deploy makes the other changes.';
    job.annotate([error(`GTM differs from git in ${drifted}.`, hint)]);
  }
  return !hasErrors(problems) && !plans.some(isRefused) && !changed;
}
