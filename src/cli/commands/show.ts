import { command } from '../command.js';
import { definition, textOrJson } from '../options.js';

export const show = command({
  command: 'show <entity>',
  describe: 'Show a merged entity, where each field is set, and what it uses and is used by',
  positionals: {
    entity: {
      type: 'string',
      demandOption: true,
      describe: 'KIND:NAME, such as "tag:GA4 - purchase"',
    },
  },
  options: { ...definition, ...textOrJson },
  examples: [['gtmctl show tag:Chat', 'Which file sets its triggers?']],
  async run(args, context) {
    const { show } = await import('../../operations/show.js');
    const { shownData, shownText } = await import('../../report/show.js');
    const entities = await show(args.config, context.offline(args));
    if (args.format === 'json') context.json(entities.map((one) => shownData(one, context.cwd)));
    else context.out(entities.map((one) => shownText(one, context.style)).join('\n\n'));
  },
});
