import { listOf, printable } from '../../model/text.js';
import { command } from '../command.js';
import { definition, flag, required } from '../options.js';

export const exportCommand = command({
  command: 'export',
  describe: 'Write a file that the GTM UI imports. Needs no credentials',
  options: {
    out: required('The JSON file to write'),
    force: flag('Overwrite a file that is not an earlier export'),
    ...definition,
  },
  examples: [
    ['gtmctl export --container GTM-AAAAAAA --out shop.json', 'For Admin, Import Container'],
  ],
  async run(args, context) {
    const { exportContainer } = await import('../../operations/export.js');
    const { contents, secrets } = await exportContainer(args.config, context.offline(args));
    context.out(printable(`Wrote ${args.out}: ${contents}.`));
    const held = `It holds the values of ${listOf(secrets)} from the environment. Do not commit it.`;
    if (secrets.length > 0) context.note(printable(held));
  },
});
