import { command } from '../command.js';
import { containerIds } from '../../operations/container-ids.js';
import { connection, definition, format } from '../options.js';

export const versions = command({
  command: 'versions',
  describe: 'List the versions, with the live one marked',
  options: { ...definition, ...format(), ...connection },
  examples: [['gtmctl versions --container GTM-AAAAAAA', 'Find a version to roll back to']],
  async run(args, context) {
    const ids = await containerIds(args, context);
    const [{ withGtm }, { Directory }, { historyOf }, { historiesMarkdown, historiesText }] =
      await Promise.all([
        import('../../operations/connect.js'),
        import('../../gtm/lookup.js'),
        import('../../deploy/history.js'),
        import('../../report/history.js'),
      ]);
    await withGtm(args, context, ['readonly'], async (session) => {
      const directory = new Directory(session, ids);
      const containers = [];
      for (const id of ids) containers.push(await historyOf(await directory.open(id)));
      if (args.format === 'json') context.json({ local: args.local || undefined, containers });
      else
        context.out(
          args.format === 'markdown' ? historiesMarkdown(containers) : historiesText(containers),
        );
    });
  },
});
