/** The checks of a pull request that need no credentials. */
import { resolve } from 'node:path';
import { mergeProblems, type Problem } from '../model/problem.js';
import { test } from '../operations/test.js';
import { validate } from '../operations/validate.js';
import { acceptedText } from '../report/baseline.js';
import { problemCounts } from '../report/problems/text.js';
import { summaryOf } from '../report/tests.js';
import type { Note, TestReport } from '../simulate/scenario/report.js';
import type { Inputs } from './inputs.js';
import type { Job } from './job.js';

interface Checks {
  isValid: boolean;
  /** A line for the comment. */
  summary: string;
  problems: Problem[];
}

function testProblems({ tests }: TestReport, cwd: string): Problem[] {
  const byContainer = new Map<string, Problem[]>();
  for (const { name, container = '', failures, warnings } of tests) {
    const problem = (severity: Problem['severity'], lead: string) => (note: Note) => ({
      severity,
      message: `${lead} ${note.message}`,
      hint: note.details.join(' ') || undefined,
      at: { file: resolve(cwd, note.file), line: note.line },
    });
    byContainer.set(container, [
      ...(byContainer.get(container) ?? []),
      ...failures.map(problem('error', `The test '${name}' fails.`)),
      ...warnings.map(problem('warning', `In the test '${name}':`)),
    ]);
  }
  const merge = (labels: string[]) =>
    mergeProblems(labels.map((label) => ({ label, problems: byContainer.get(label) ?? [] })));
  // A template's tests belong to no container.
  return [...merge(['']), ...merge([...byContainer.keys()].filter(Boolean))];
}

export async function check({ config, containers }: Inputs, job: Job): Promise<Checks> {
  const options = job.offline({ containers });
  const { valid, problems, accepted } = await validate(config, options);
  const summary = [`Rules: ${problemCounts(problems)}.`, ...acceptedText(accepted)].join(' ');
  if (!valid) return { isValid: false, summary, problems };

  const tested = await job.orProblems(() => test(config, options));
  const report = tested.result ?? { passed: false, tests: [], unfired: [] };
  return {
    isValid: true,
    summary: `${summary} ${summaryOf(report)}`,
    problems: [...problems, ...tested.problems, ...testProblems(report, job.cwd)],
  };
}
