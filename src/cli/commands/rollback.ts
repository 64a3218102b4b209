import { command } from '../command.js';
import { connection, definition, flag, format, list, text } from '../options.js';
import { online } from '../terminal/connection.js';

export const rollback = command({
  command: 'rollback',
  describe: 'Publish the version that was live before, or a given one',
  options: {
    ...definition,
    'to-version': text('The version to go back to'),
    only: list('Restore only this entity, as KIND:NAME'),
    workspace: text('The workspace that --only writes to', 'gtmctl'),
    'keep-latest': flag('Do not make the old version the latest as well'),
    ...format(),
    ...connection,
  },
  examples: [
    ['gtmctl rollback --container GTM-AAAAAAA', 'Undo the last publish'],
    ['gtmctl rollback --container GTM-AAAAAAA --to-version 41', 'Go back to version 41'],
    ['gtmctl rollback --container GTM-AAAAAAA --only "tag:Chat widget"', 'Restore one tag'],
  ],
  async run(args, context) {
    const { restoreEntities, rollbackContainers } = await import('../../operations/rollback.js');
    const { printDeploy, printRollback } = await import('../terminal/print-plans.js');
    const { containers, only } = args;
    const options = await online(args, context);
    return only
      ? printDeploy(
          (onPlans) => restoreEntities(containers, { ...options, only, onPlans }),
          args,
          context,
        )
      : printRollback(rollbackContainers(containers, options), args, context);
  },
});
