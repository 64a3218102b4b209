import { UserError } from '../../model/problem.js';
import { mapValues } from '../../model/objects.js';
import type { Command } from '../command.js';
import { apply } from './apply.js';
import { rollback } from './rollback.js';

const ROLLBACK_FLAG = 'rollback-to-version';

// Without defaults, a flag that has a value is one that was given.
const options: Command['options'] = {
  ...mapValues(apply.options, ({ ...option }) => {
    delete option.default;
    return option;
  }),
  'keep-latest': { type: 'boolean' },
  [ROLLBACK_FLAG]: { type: 'string', requiresArg: true },
};

/** With no command, the flags alone mean `apply`, or `rollback` with --rollback-to-version. */
export const implied: Command = {
  command: '$0',
  describe: '',
  options,
  examples: [
    ['gtmctl --config shop.json --validate --publish', 'With no command, the flags mean apply'],
  ],
  run({ [ROLLBACK_FLAG]: to, ...args }, context) {
    const meant = to === undefined ? apply : rollback;
    const refused = Object.keys(options).filter((flag) => flag in args && !(flag in meant.options));
    if (refused.length > 0) {
      throw new UserError(
        `These flags mean \`gtmctl ${meant.command}\`, which does not take --${refused.join(' or --')}. Nothing was changed.`,
        `See \`gtmctl ${meant.command} --help\`.`,
      );
    }
    const defaults = mapValues(meant.options, (option): unknown => option.default);
    return meant.run({ ...defaults, ...args, 'to-version': to }, context);
  },
};
