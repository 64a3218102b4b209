import { UserError } from '../../model/problem.js';
import { optionName, type Command } from '../command.js';
import { text } from '../options.js';
import { apply } from './apply.js';
import { rollback } from './rollback.js';

const options = {
  ...apply.options,
  // Without its default, it has a value only when it was given.
  bulk: { type: 'boolean' },
  'keep-latest': rollback.options['keep-latest'],
  'from-version': rollback.options['from-version'],
  'rollback-to-version': text('Roll back to this version'),
} as const;

/** With no command, the flags alone mean `apply`, or `rollback` with --rollback-to-version. */
export const implied: Command = {
  command: '$0',
  describe: '',
  options,
  examples: [
    ['gtmctl --config shop.json --validate --publish', 'With no command, the flags mean apply'],
  ],
  run({ rollbackToVersion: toVersion, ...args }, context) {
    const meant = toVersion === undefined ? apply : rollback;
    const refused = Object.keys(options).filter(
      (flag) => args[optionName(flag)] !== undefined && !(flag in meant.options),
    );
    if (refused.length === 0) return meant.run({ ...args, toVersion }, context);
    throw new UserError(
      `These flags mean \`gtmctl ${meant.command}\`, which does not take --${refused.join(' or --')}. Nothing was changed.`,
      `See \`gtmctl ${meant.command} --help\`.`,
    );
  },
};
