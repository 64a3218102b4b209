/** The checks of a pull request that need no credentials. */
import { resolve } from 'node:path';
import { mergeProblems, type Problem } from '../model/problem.js';
import { problemCounts } from '../report/problems/text.js';
import { summaryOf, type Note, type TestReport } from '../simulate/scenario/report.js';
import { selection, type Inputs } from './inputs.js';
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

export async function check(inputs: Inputs, job: Job): Promise<Checks> {
  const { isOk, problems } = await job.gtmctl(['validate', ...selection(inputs)]);
  const summary = `Rules: ${problemCounts(problems)}.`;
  if (!isOk) return { isValid: false, summary, problems };

  const { data } = await job.query<TestReport & Checks>(['test', ...selection(inputs)]);
  const report: TestReport = { passed: false, tests: [], unfired: [], ...data };
  return {
    isValid: true,
    summary: `${summary} ${summaryOf(report)}`,
    problems: [...problems, ...(data.problems ?? []), ...testProblems(report, job.cwd)],
  };
}
