/** The Action's `verify`: journeys in the runner's browser, with annotations and a summary. */
import { resolve } from 'node:path';
import { verify as command } from '../cli/commands/verify.js';
import { online } from '../cli/terminal/connection.js';
import type { Problem } from '../model/problem.js';
import { verify as run } from '../operations/verify/verify.js';
import { problemsMarkdown } from '../report/problems/markdown.js';
import type { Finding, JourneyResult } from '../report/verify/result.js';
import { stepOf } from '../report/verify/summary.js';
import { verifyMarkdown, verifyText } from '../report/verify/text.js';
import { optionsOf, type Inputs } from './inputs.js';
import type { Job } from './job.js';

function problemsOf(journey: JourneyResult, isStrict: boolean, cwd: string): Problem[] {
  const problem = (severity: Problem['severity'], lead: string) => (finding: Finding) => {
    const { message, details, file, line = 1 } = finding;
    const where = [`'${journey.name}'`, stepOf(finding, journey) ?? []].flat().join(', ');
    const at = file === undefined ? undefined : { file: resolve(cwd, file), line };
    return {
      severity,
      message: `${lead} ${where}: ${message}`,
      hint: details.join(' ') || undefined,
      at,
    };
  };
  return [
    ...journey.failures.map(problem('error', 'In')),
    ...journey.warnings.map(problem(isStrict ? 'error' : 'warning', 'In')),
    ...journey.notChecked.map(problem('warning', 'Not checked in')),
  ];
}

export async function verify(inputs: Inputs, job: Job): Promise<boolean> {
  const { config, ...flags } = await optionsOf(command, inputs);
  if (flags.environment !== undefined && !flags.local && flags.endpoint === undefined)
    job.requireCredentials();
  const options = { ...(await online(flags, job)), signal: job.signal };
  const { result, problems } = await job.orProblems(() => run(config, options));
  job.setOutputs(false, []);
  if (!result) {
    job.annotate(problems);
    job.summarise(problemsMarkdown('Nothing was verified.', problems, job.cwd));
    return false;
  }
  job.out(verifyText(result, job.style.colour));
  job.annotate(result.journeys.flatMap((one) => problemsOf(one, result.strict, job.cwd)));
  job.summarise(verifyMarkdown(result));
  return result.passed;
}
