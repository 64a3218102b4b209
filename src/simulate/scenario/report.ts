/** The JSON output of `gtmctl test`. The views in report/tests.ts are made from it. */
import type { Location } from '../../model/problem.js';
import type { TestProblem, TestResult } from './result.js';

/** In JSON, `file` and `line` stand in place of `at`. */
export type Note = Omit<TestProblem, 'at' | 'unknown'> & Location;

export interface ReportedTest
  extends
    Pick<TestResult, 'kind' | 'name' | 'container' | 'failedWithoutBlocking' | 'trace'>,
    Location {
  /** It does not fail the run. */
  passed: boolean;
  failures: Note[];
  warnings: Note[];
}

export interface TestReport {
  passed: boolean;
  tests: ReportedTest[];
  /** The tags that no scenario fires, leaving out paused ones. */
  unfired: { container: string; tags: string[] }[];
}

export function testReport(
  results: readonly TestResult[],
  unfired: TestReport['unfired'],
  shorten: (file: string) => string,
): TestReport {
  const location = ({ file, line }: Location) => ({ file: shorten(file), line });
  const note = ({ message, details, at }: TestProblem) => ({ message, details, ...location(at) });
  const tests = results.map(
    ({ kind, name, container, at, failures, warnings, trace, failedWithoutBlocking }) => ({
      kind,
      name,
      container,
      ...location(at),
      passed: failures.length === 0,
      ...(failedWithoutBlocking && { failedWithoutBlocking }),
      failures: failures.map(note),
      warnings: warnings.map(note),
      ...(trace && { trace }),
    }),
  );
  return { passed: tests.every(({ passed }) => passed), tests, unfired };
}
