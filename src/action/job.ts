/** The runner, as the Action sees it: the log, annotations, the summary, outputs and gtmctl. */
import { appendFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { Context, type Io } from '../cli/terminal/context.js';
import { run } from '../cli/run.js';
import { UserError, type Problem } from '../model/problem.js';
import { annotation } from '../report/problems/annotations.js';

interface Result<T> {
  isOk: boolean;
  /** Empty when the command stopped before it had anything to say of a container. */
  containers: T[];
  changed: boolean;
  /** Those that belong to no one container. */
  problems: Problem[];
}

export class Job extends Context {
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

  /** Runs a command once, for JSON. Every view is made from that, because requests are the cost. */
  async query<T>(args: string[]): Promise<{ isOk: boolean; data: Partial<T> }> {
    const stdout = new PassThrough();
    const io: Io = { ...this.io, stdout };
    const code = await run([...args, '--format=json', '--yes'], io);
    const output = await text(stdout.end());
    // JSON output spells a problem's place as `file` and `line`.
    const located = (key: string, value: unknown) =>
      key === 'problems'
        ? (value as (Problem & { file?: string; line: number })[]).map(({ file, line, ...rest }) =>
            file === undefined ? rest : { ...rest, at: { file: resolve(this.cwd, file), line } },
          )
        : value;
    if (!output.startsWith('{'))
      throw new UserError(`gtmctl ${args[0]} did not run.`, 'Check the input "flags".');
    return { isOk: code !== 1, data: JSON.parse(output, located) as Partial<T> };
  }

  async gtmctl<T>(args: string[]): Promise<Result<T>> {
    const { isOk, data } = await this.query<Result<T>>(args);
    return { isOk, containers: [], changed: false, problems: [], ...data };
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
