/** The inputs of action.yml. They arrive in the environment, and never meet a shell. */
import { createHash } from 'node:crypto';
import type { Options } from 'yargs';
import { nameOf, type Args, type Command } from '../cli/command.js';
import { parse } from '../cli/parse.js';
import { UserError } from '../model/problem.js';
import type { Env } from '../model/secrets.js';
import { DEFAULT_CONFIG } from '../operations/definitions.js';

const COMMANDS = ['plan', 'deploy', 'rollback', 'drift', 'verify'] as const;
const ROLLBACK_FLAGS = ['from-version', 'commit'];

export interface Inputs {
  command: (typeof COMMANDS)[number];
  config: string;
  containers: string[];
  version?: string;
  flags: string[];
  pullRequest: boolean;
}

/** Split at spaces, except between quotes. */
function words(text: string): string[] {
  const word = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;
  if (text.replace(word, '').trim() !== '')
    throw new UserError('The input "flags" has a quote that is not closed.', 'Close it.');
  return (text.match(word) ?? []).map((one) => one.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

export function readInputs(env: Env): Inputs {
  const input = (name: string) =>
    env[`GTMCTL_INPUT_${name.toUpperCase().replace('-', '_')}`]?.trim() ?? '';
  const command = COMMANDS.find((one) => one === input('command'));
  if (!command) {
    throw new UserError(
      `The input "command" is "${input('command')}".`,
      `Set it to one of ${COMMANDS.join(', ')}.`,
    );
  }
  const containers = input('container')
    .split(/[,\n]/)
    .map((one) => one.trim())
    .filter(Boolean);
  if (command === 'rollback' && containers.length === 0 && !input('commit'))
    throw new UserError('Which container?', 'Set the input "container" to its id.');
  const misplaced = command !== 'rollback' && ['version', ...ROLLBACK_FLAGS].find(input);
  if (misplaced)
    throw new UserError(`The input "${misplaced}" is only for rollback.`, 'Leave it out.');
  const pullRequest = input('pull-request') === 'true';
  if (pullRequest ? command !== 'drift' : !['', 'false'].includes(input('pull-request')))
    throw new UserError(
      'The input "pull-request" is true or false, and only for drift.',
      'Correct it, or leave it out.',
    );
  // Each is one word, so whatever it holds is that flag's value and never another flag.
  const flags = ROLLBACK_FLAGS.filter(input).map((name) => `--${name}=${input(name)}`);
  return {
    command,
    config: input('config') || DEFAULT_CONFIG,
    containers,
    version: input('version') || undefined,
    flags: [...flags, ...words(input('flags'))],
    pullRequest,
  };
}

/** The input "flags" is written as the flags of a command, and adds to the other inputs. */
export async function optionsOf<O extends Record<string, Options>>(
  command: Command<O>,
  { config, containers, flags }: Inputs,
) {
  const parsed = await parse([nameOf(command), ...flags]);
  if (typeof parsed === 'string')
    throw new UserError(`gtmctl ${nameOf(command)} did not run.`, 'Check the input "flags".');
  const args = parsed[1] as Args<O> & { config?: string[]; containers?: string[] };
  const picked = [...containers, ...(args.containers ?? [])];
  return {
    ...(args as Omit<Args<O>, 'config' | 'containers' | 'format'>),
    config: [config, ...(args.config ?? [])],
    containers: picked.length > 0 ? picked : undefined,
  };
}

/**
 * The jobs of a matrix differ in what they select, so each keeps a comment of its own.
 * The key is spelt as it always was, so that an open pull request keeps its comment.
 */
export function selectionKey({ config, containers }: Inputs): string {
  const selection = [`--config=${config}`, ...containers.map((one) => `--container=${one}`)];
  return createHash('sha256').update(selection.join()).digest('hex').slice(0, 12);
}
