/** A command's only way to the outside: everything that it prints passes through here. */
import { once } from 'node:events';
import type { Readable, Writable } from 'node:stream';
import type { Problem } from '../../model/problem.js';
import type { Env } from '../../model/secrets.js';
import { unicodeEscape } from '../../model/text.js';
import { problemsText } from '../../report/problems/text.js';
import { styleOf, type Style } from '../../report/format/style.js';

type Stream<T> = T & { isTTY?: boolean };

export interface Io {
  cwd: string;
  env: Env;
  stdin: Stream<Readable>;
  stdout: Stream<Writable>;
  stderr: Stream<Writable>;
  /** Takes over Ctrl-C and SIGTERM. Until it is called, they end the process at once. */
  interruption(): AbortSignal;
}

/** A CI runner obeys `::command` at the start of a line and `##[command]` anywhere in it. */
function inert(text: string): string {
  return text.replace(/^([^\S\n]*):(?=:)/gm, '$1: ').replaceAll('##[', '## [');
}

export class Context {
  readonly cwd: string;
  readonly env: Env;
  isVerbose = false;
  private interruption?: AbortSignal;

  constructor(readonly io: Io) {
    ({ cwd: this.cwd, env: this.env } = io);
  }

  /** For stdout. */
  get style(): Style {
    return this.styleFor(this.io.stdout);
  }

  /** Aborts on Ctrl-C or SIGTERM. A command that reads it must then stop by itself. */
  get signal(): AbortSignal {
    return (this.interruption ??= this.io.interruption());
  }

  /** Whether a person is there to answer a question. */
  get isInteractive(): boolean {
    return this.io.stdin.isTTY === true && this.io.stderr.isTTY === true;
  }

  /** Resolves on Ctrl-C or SIGTERM. */
  async interrupted(): Promise<void> {
    if (!this.signal.aborted) await once(this.signal, 'abort');
  }

  /** The flags as the options of an operation that does not reach GTM. */
  offline<T extends object>(args: T) {
    const onWarnings = (warnings: Problem[]) => this.problems(warnings);
    return { ...args, cwd: this.cwd, env: this.env, onWarnings };
  }

  /** A result, on stdout. Users' text in it must already be `printable`. */
  out(text: string): void {
    this.io.stdout.write(`${inert(text)}\n`);
  }

  /** A result on stdout whose own format does the escaping, such as a workflow command or XML. */
  raw(text: string): void {
    this.io.stdout.write(`${text}\n`);
  }

  json(value: unknown): void {
    const text = JSON.stringify(value, null, 2).replace(
      /[\u007f-\u009f\u202a-\u202e\u2066-\u2069]|#(?=#\[)/g,
      unicodeEscape,
    );
    this.io.stdout.write(`${text}\n`);
  }

  /** Progress, on stderr. */
  note(text: string): void {
    this.io.stderr.write(`${inert(text)}\n`);
  }

  problems(problems: readonly Problem[]): void {
    if (problems.length > 0) this.note(problemsText(problems, this.styleFor(this.io.stderr)));
  }

  /** Asks on the terminal. Ctrl-C and end of input give no answer. */
  async ask(question: string): Promise<string | undefined> {
    const { createInterface } = await import('node:readline');
    const terminal = createInterface({ input: this.io.stdin, output: this.io.stderr });
    const answer = await new Promise<string | undefined>((resolve) => {
      terminal.on('close', () => resolve(undefined)).on('SIGINT', () => resolve(undefined));
      terminal.question(`${question} `, (line) => resolve(line.trim()));
    }).finally(() => terminal.close());
    // No Enter has ended the question's line.
    if (answer === undefined) this.note('');
    return answer;
  }

  private styleFor({ isTTY }: Stream<Writable>): Style {
    const { NO_COLOR, FORCE_COLOR, TERM } = this.env;
    const wanted = FORCE_COLOR ? FORCE_COLOR !== '0' : isTTY === true && TERM !== 'dumb';
    return styleOf(this.cwd, wanted && !NO_COLOR, this.isVerbose);
  }
}
