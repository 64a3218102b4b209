/** Turns a command line into a command and its arguments. */
import { readFileSync } from 'node:fs';
import yargs, { type Argv } from 'yargs';
import { mapValues } from '../model/objects.js';
import { packageUrl } from '../model/package-files.js';
import { optionName, type Command, type Entry } from './command.js';
import { COMMANDS } from './commands/index.js';
import { everywhere } from './options.js';
import { entryIn, overview, usageError } from './usage.js';

type Args = Record<string, unknown>;
type Choose = (command: Command, args: Args) => void;

function version(): string {
  const manifest = readFileSync(packageUrl('package.json'), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

/** yargs lays out a command's help on every run, which is slow. So it gets the text only for help. */
function register(parser: Argv, entry: Entry, choose: Choose, withHelp: boolean): Argv {
  const describe = withHelp && entry.describe;
  if ('commands' in entry) {
    const builder = (inner: Argv) =>
      entry.commands
        .reduce((all, one) => register(all, one, choose, withHelp), inner)
        .demandCommand(1, 'Name a command.');
    return parser.command({ command: entry.command, describe, builder, handler() {} });
  }
  const isImplied = entry.command === '$0';
  const all: Command['options'] = { ...entry.options, ...everywhere };
  const options =
    withHelp && !isImplied ? all : mapValues(all, (option) => ({ ...option, hidden: true }));
  const builder = (inner: Argv) => {
    for (const [name, positional] of Object.entries(entry.positionals ?? {}))
      inner.positional(name, positional);
    // In two columns, yargs would break a command over lines, and it could not be copied.
    for (const [line, job] of withHelp || isImplied ? entry.examples : [])
      inner.example(`# ${job}`, '').example(line, '');
    return inner.options(options);
  };
  return parser.command({
    command: entry.command,
    describe: !isImplied && describe,
    builder,
    handler: (args) => choose(entry, args),
  });
}

/** Gives text when yargs has answered by itself, as for `--help`. */
export async function parse(argv: readonly string[]): Promise<[Command, Args] | string> {
  let chosen: [Command, Args] | undefined;
  // yargs cannot group commands, so the overview lists them. Wrapping would drop its indents.
  const withHelp = entryIn(argv) !== undefined && argv.some((word) => /^(-+h|help$)/.test(word));
  const parser = yargs()
    .scriptName('gtmctl')
    .usage(overview())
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
    .wrap(withHelp ? 100 : null);
  // Only by itself: `rollback --version 3` must not print gtmctl's version and exit 0.
  if (argv.every((word) => ['--version', '--help', '-h'].includes(word))) parser.version(version());
  else parser.version(false);
  for (const entry of COMMANDS)
    register(parser, entry, (command, args) => (chosen = [command, args]), withHelp);

  const { failure, output } = await new Promise<{ failure?: Error; output: string }>((resolve) => {
    void parser.parse(
      argv.length > 0 ? argv : ['--help'],
      {},
      (failure: Error | undefined, _args: unknown, output: string) => resolve({ failure, output }),
    );
  });
  if (failure) throw usageError(failure.message, argv);
  if (!chosen) return output;
  const [command, args] = chosen;
  for (const [name, option] of Object.entries(command.options)) {
    const value = args[name];
    if (!option.array && Array.isArray(value)) throw usageError(`--${name} is given twice.`, argv);
    // yargs takes `--no-x` for any flag, and reads `--publish=yes` as false.
    if (option.type !== 'boolean' && [value].flat().includes(false))
      throw usageError(`There is no --no-${name}.`, argv);
    const isMisread = (word: string) =>
      word.startsWith(`--${name}=`) && !/=(true|false)$/.test(word);
    if (option.type === 'boolean' && argv.some(isMisread))
      throw usageError(`--${name} takes true, false or no value.`, argv);
  }
  const named = Object.entries(args).map(([flag, value]) => [optionName(flag), value] as const);
  return [command, Object.fromEntries(named)];
}
