/** Parses a command line, runs its command and turns every failure into a message. */
import { readFileSync } from 'node:fs';
import yargs, { type Argv } from 'yargs';
import { error, UserError, type Problem } from '../model/problem.js';
import { mapValues } from '../model/objects.js';
import { problemCounts, problemData } from '../report/problems/text.js';
import type { Command, Group } from './command.js';
import { COMMANDS } from './commands/index.js';
import { Context, type Io } from './terminal/context.js';
import { yes } from './options.js';
import { usageError } from './usage.js';

type Args = Record<string, unknown>;
type Choose = (command: Command, args: Args) => void;

function version(): string {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

function register(parser: Argv, entry: Command | Group, choose: Choose): Argv {
  if ('commands' in entry) {
    const builder = (inner: Argv) =>
      entry.commands
        .reduce((all, one) => register(all, one, choose), inner)
        .demandCommand(1, 'Name a command.');
    return parser.command(entry.command, entry.describe, builder);
  }
  const isImplied = entry.command === '$0';
  const all: Command['options'] = { ...entry.options, ...yes };
  const options = isImplied ? mapValues(all, (option) => ({ ...option, hidden: true })) : all;
  const builder = (inner: Argv) => {
    for (const [name, positional] of Object.entries(entry.positionals ?? {}))
      inner.positional(name, positional);
    // In two columns, yargs would break a command over lines, and it could not be copied.
    for (const [line, job] of entry.examples) inner.example(`# ${job}`, '').example(line, '');
    return inner.options(options);
  };
  return parser.command({
    command: entry.command,
    describe: !isImplied && entry.describe,
    builder,
    handler: (args) => choose(entry, args),
  });
}

/** Undefined when yargs has answered by itself, as for `--help`. */
async function parse(
  argv: readonly string[],
  context: Context,
): Promise<[Command, Args] | undefined> {
  let chosen: [Command, Args] | undefined;
  const parser = yargs()
    .scriptName('gtmctl')
    .usage('Google Tag Manager containers as code.\n\nUsage: gtmctl <command> [flags]')
    .parserConfiguration({
      'camel-case-expansion': false,
      'dot-notation': false,
      'greedy-arrays': false,
      'parse-numbers': false,
      'parse-positional-numbers': false,
    })
    .detectLocale(false)
    .alias('help', 'h')
    .strict()
    .wrap(100);
  // Only by itself: `rollback --version 3` must not print gtmctl's version and exit 0.
  if (argv.every((word) => ['--version', '--help', '-h'].includes(word))) parser.version(version());
  else parser.version(false);
  for (const entry of COMMANDS)
    register(parser, entry, (command, args) => (chosen = [command, args]));

  const { failure, output } = await new Promise<{ failure?: Error; output: string }>((resolve) => {
    void parser.parse(
      argv.length > 0 ? argv : ['--help'],
      {},
      (failure: Error | undefined, _args: unknown, output: string) => resolve({ failure, output }),
    );
  });
  if (failure) throw usageError(failure.message, argv);
  if (output) context.raw(output);
  for (const [name, option] of Object.entries(chosen?.[0].options ?? {})) {
    const value = chosen?.[1][name];
    if (!option.array && Array.isArray(value)) throw usageError(`--${name} is given twice.`, argv);
    // yargs takes `--no-x` for any flag, and reads `--publish=yes` as false.
    if (option.type !== 'boolean' && [value].flat().includes(false))
      throw usageError(`There is no --no-${name}.`, argv);
    const isMisread = (word: string) =>
      word.startsWith(`--${name}=`) && !/=(true|false)$/.test(word);
    if (option.type === 'boolean' && argv.some(isMisread))
      throw usageError(`--${name} takes true, false or no value.`, argv);
  }
  return chosen;
}

function problemsOf(cause: unknown, { env }: Context): Problem[] {
  if (cause instanceof UserError) return cause.problems;
  const failure: NodeJS.ErrnoException = cause instanceof Error ? cause : new Error(String(cause));
  if (failure.syscall) return [error(failure.message, 'Check the path and its permissions.')];
  const hint = env.GTMCTL_DEBUG
    ? failure.stack
    : 'This is a fault in gtmctl. Run again with GTMCTL_DEBUG=1, and report it.';
  return [error(`Unexpected failure: ${failure.message}`, hint)];
}

/** Returns the exit code. */
export async function run(argv: readonly string[], io: Io): Promise<number> {
  const context = new Context(io);
  let args: Args = {};
  try {
    const chosen = await parse(argv, context);
    if (!chosen) return 0;
    args = chosen[1];
    return (await chosen[0].run(args, context)) ?? 0;
  } catch (cause) {
    const problems = problemsOf(cause, context);
    context.problems(problems);
    if (problems.length > 1) context.note(`Stopped: ${problemCounts(problems)}.`);
    if (args.format === 'json')
      context.json({ problems: problems.map((problem) => problemData(problem, context.cwd)) });
    return 1;
  }
}
