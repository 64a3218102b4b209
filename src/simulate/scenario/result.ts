import type { Location, Problem } from '../../model/problem.js';

/** A problem that a test found. It always has a location, and several details in place of one hint. */
export interface TestProblem extends Pick<Problem, 'message'> {
  at: Location;
  /** Why, one sentence each. */
  details: string[];
}

/** One scenario on one container, one test of a template, or a file that could not be loaded. */
export interface TestResult {
  kind: 'scenario' | 'template' | 'file';
  name: string;
  at: Location;
  container?: string;
  failures: TestProblem[];
  warnings: TestProblem[];
  /** The tags that fired. */
  fired: string[];
}

export const testProblem = ({ message, hint, at }: Problem, fallback: Location): TestProblem => ({
  message,
  details: hint ? [hint] : [],
  at: at ?? fallback,
});
