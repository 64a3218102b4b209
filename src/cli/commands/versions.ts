import { command } from '../command.js';
import { connection, definition, format, list } from '../options.js';
import { online } from '../terminal/connection.js';

export const versions = command({
  command: 'versions',
  describe: 'List the versions, with the live one marked',
  options: {
    ...definition,
    only: list('Show how this entity changed, as KIND:NAME'),
    ...format(),
    ...connection,
  },
  examples: [
    ['gtmctl versions --container GTM-AAAAAAA', 'Find a version to roll back to'],
    ['gtmctl versions --only "tag:Chat widget"', 'When did this tag change, and how?'],
  ],
  async run(args, context) {
    const { versions } = await import('../../operations/versions.js');
    const { historiesMarkdown, historiesText } = await import('../../report/history.js');
    const containers = await versions(args.containers, await online(args, context));
    if (args.format === 'json') context.json({ local: args.local || undefined, containers });
    else if (args.format === 'markdown') context.out(historiesMarkdown(containers));
    else context.out(historiesText(containers, context.style));
  },
});
