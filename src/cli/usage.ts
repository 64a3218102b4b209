/** A command line that cannot be read, and what was probably meant. */
import { UserError } from '../model/problem.js';
import { didYouMean, shellWord } from '../model/text.js';
import { nameOf, type Entry } from './command.js';
import { COMMANDS } from './commands/index.js';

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
  const entry = COMMANDS.find((one) => argv.includes(nameOf(one)));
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
