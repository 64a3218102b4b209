import type { Location, Problem } from '../../model/problem.js';

/** A problem that a test found. It always has a location, and several details in place of one hint. */
export interface TestProblem extends Pick<Problem, 'message'> {
  at: Location;
  /** Why, one sentence each. */
  details: string[];
  /** The expectation is not wrong: it depends on something that cannot be known. */
  unknown?: boolean;
}

export interface TracedTag {
  tag: string;
  /** Only when the page has several containers. */
  container?: string;
  outcome: 'fired' | 'notFired' | 'unknown';
  reason: string;
}

export interface TracedEvent {
  /** Absent for events that a real page might raise, and the simulator does not. */
  event?: string;
  tags: TracedTag[];
}

export interface TracedStep {
  step: string;
  events: TracedEvent[];
}

/** One scenario on one container, one test of a template, or a file that could not be loaded. */
export interface TestResult {
  kind: 'scenario' | 'template' | 'file';
  name: string;
  at: Location;
  container?: string;
  failures: TestProblem[];
  warnings: TestProblem[];
  /** A gallery template's own test failed, and its failures are among the warnings. */
  failedWithoutBlocking?: true;
  /** The tags that fired. */
  fired: string[];
  trace?: TracedStep[];
}

export const testProblem = ({ message, hint, at }: Problem, fallback: Location): TestProblem => ({
  message,
  details: hint ? [hint] : [],
  at: at ?? fallback,
});
