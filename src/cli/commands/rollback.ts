import { command } from '../command.js';
import { connection, definition, format } from '../options.js';

export const rollback = command({
  command: 'rollback',
  describe: 'Publish the version that was live before, or a given one',
  options: {
    ...definition,
    'to-version': { type: 'string', requiresArg: true, describe: 'The version to go back to' },
    only: {
      type: 'string',
      array: true,
      requiresArg: true,
      describe: 'Restore only this entity, as KIND:NAME (repeatable)',
    },
    workspace: {
      type: 'string',
      requiresArg: true,
      describe: 'The workspace that --only writes to',
      defaultDescription: 'gtmctl',
    },
    'keep-latest': { type: 'boolean', describe: 'Do not make the old version the latest as well' },
    ...format(),
    ...connection,
  },
  examples: [
    ['gtmctl rollback --container GTM-AAAAAAA', 'Undo the last publish'],
    ['gtmctl rollback --container GTM-AAAAAAA --to-version 41', 'Go back to version 41'],
    ['gtmctl rollback --container GTM-AAAAAAA --only "tag:Chat widget"', 'Restore one tag'],
  ],
  run: async (args, context) => (await import('../../operations/rollback.js')).runRollback(args, context),
});
