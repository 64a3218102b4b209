/** The runner, as the Action sees it: the log, annotations, the summary and the outputs. */
import { appendFileSync } from 'node:fs';
import { problemsOf } from '../cli/run.js';
import { Context } from '../cli/terminal/context.js';
import { UserError, type Problem } from '../model/problem.js';
import { annotation } from '../report/problems/annotations.js';

export class Job extends Context {
  /** The comment points to the log for what it leaves out. */
  override isVerbose = true;

  /** Whether a sign-in step, or the workflow, has given us a way to reach GTM. */
  get hasCredentials(): boolean {
    const { GOOGLE_APPLICATION_CREDENTIALS, GTMCTL_ACCESS_TOKEN, GTMCTL_ENDPOINT } = this.env;
    return Boolean(GOOGLE_APPLICATION_CREDENTIALS || GTMCTL_ACCESS_TOKEN || GTMCTL_ENDPOINT);
  }

  get isRerun(): boolean {
    return Number(this.env.GITHUB_RUN_ATTEMPT) > 1;
  }

  requireCredentials(): void {
    if (this.hasCredentials) return;
    throw new UserError(
      'This job has no Google credentials.',
      'Run google-github-actions/auth before this step, or set GTMCTL_ACCESS_TOKEN.',
    );
  }

  /** A failure becomes problems, since a job still has a summary and outputs to write. */
  async orProblems<T>(operation: () => Promise<T>): Promise<{ result?: T; problems: Problem[] }> {
    try {
      return { result: await operation(), problems: [] };
    } catch (cause) {
      return { problems: problemsOf(cause, this) };
    }
  }

  annotate(problems: readonly Problem[]): void {
    for (const problem of problems)
      this.raw(annotation(problem, this.env.GITHUB_WORKSPACE || this.cwd));
  }

  summarise(markdown: string): void {
    this.append('GITHUB_STEP_SUMMARY', `${markdown}\n`);
  }

  /** `live` pairs a container's id with its live version, where that is known. */
  setOutputs(changed: boolean, live: (string | undefined)[][]): void {
    const versions = JSON.stringify(Object.fromEntries(live.filter((pair) => pair.every(Boolean))));
    this.append('GITHUB_OUTPUT', `changed=${changed}\nversions=${versions}`);
  }

  private append(variable: string, content: string): void {
    const file = this.env[variable];
    if (file) appendFileSync(file, `${content}\n`);
  }
}
