import { command } from '../command.js';
import { connection, definition, flag, format, list, text, discardDrafts } from '../options.js';
import { online } from '../terminal/connection.js';

export const rollback = command({
  command: 'rollback',
  describe: 'Publish the version that was live before, or a given one',
  options: {
    ...definition,
    'to-version': text('The version to go back to'),
    'from-version': text('Refuse unless this version is live, so that a second run is harmless'),
    commit: text('Roll back just the containers whose live version came from this commit'),
    only: list('Restore only this entity, as KIND:NAME'),
    workspace: text('The workspace that --only writes to', 'gtmctl'),
    'keep-latest': flag('Do not make the old version the latest as well'),
    ...discardDrafts,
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
      : printRollback(
          (onRollbackPlans) => rollbackContainers(containers, { ...options, onRollbackPlans }),
          args,
          context,
        );
  },
});
