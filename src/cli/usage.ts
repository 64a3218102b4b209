/** The list of commands, and what a command line that cannot be read probably meant. */
import { UserError } from '../model/problem.js';
import { didYouMean, shellWord } from '../model/text.js';
import { nameOf, type Entry } from './command.js';
import { COMMANDS, JOBS } from './commands/index.js';

export function overview(): string {
  const width = Math.max(...COMMANDS.map((entry) => nameOf(entry).length));
  const line = (entry: Entry) => `  ${nameOf(entry).padEnd(width)}  ${entry.describe}`;
  return [
    'Google Tag Manager containers as code.',
    'Usage: gtmctl <command> [flags]',
    ...Object.entries(JOBS).map(([job, entries]) => [`${job}:`, ...entries.map(line)].join('\n')),
    '`gtmctl <command> --help` shows its flags and examples.',
  ].join('\n\n');
}

export const entryIn = (argv: readonly string[]) =>
  COMMANDS.find((one) => argv.includes(nameOf(one)));

const flagsOf = (entry: Entry): string[] =>
  'commands' in entry ? entry.commands.flatMap(flagsOf) : Object.keys(entry.options);

/** Words from other tools. */
const OTHER_NAMES = new Map([
  ['deploy', 'gtmctl apply --publish'],
  ['dry-run', 'gtmctl plan'],
  ['lint', 'gtmctl validate'],
  ['revert', 'gtmctl rollback'],
]);

function forWord(word: string, entry: Entry | undefined): string | undefined {
  const flags = (entry ? [entry] : COMMANDS).flatMap(flagsOf);
  const flag = /^GTM-/i.test(word) ? 'container' : /\/|\.(ya?ml|json)$/.test(word) && 'config';
  if (flag && flags.includes(flag)) return `Did you mean "--${flag} ${shellWord(word)}"?`;
  return didYouMean(word, COMMANDS.map(nameOf));
}

function forFlag(word: string, entry: Entry | undefined): string | undefined {
  const flags = (entry ? [entry] : COMMANDS).flatMap(flagsOf);
  const longer = flags.find((flag) => flag.split('-').includes(word));
  if (longer) return `Did you mean "--${longer}"?`;
  return didYouMean(
    `--${word}`,
    flags.map((flag) => `--${flag}`),
  );
}

export function usageError(message: string, argv: readonly string[]): UserError {
  const entry = entryIn(argv);
  const word = /^Unknown arguments?: ([^,]+)/.exec(message)?.[1] ?? '';
  const other = OTHER_NAMES.get(word);
  const suggestion = other
    ? `Did you mean "${other}"?`
    : (argv.includes(word) ? forWord : forFlag)(word, entry);
  const help = `See \`gtmctl ${entry ? `${nameOf(entry)} ` : ''}--help\`.`;
  return new UserError(
    message.replace(/\s*\n\s*/g, ' '),
    suggestion ? `${suggestion} ${help}` : help,
  );
}
