import { printable } from '../../model/text.js';
import { command } from '../command.js';
import { definition, text } from '../options.js';

export const docs = command({
  command: 'docs',
  describe: 'Write a tracking plan in Markdown from the definitions and the contract, offline',
  options: {
    ...definition,
    out: text('A file to write', 'stdout'),
    format: { choices: ['markdown'], requiresArg: true, hidden: true },
  },
  examples: [
    ['gtmctl docs --out TRACKING.md', 'One plan for everything in containers/'],
    ['gtmctl docs --container "DE Store"', "Print one market's plan"],
  ],
  async run(args, context) {
    const { docs } = await import('../../operations/docs.js');
    const markdown = await docs(args.config, context.offline(args));
    if (args.out === undefined) context.out(markdown);
    else context.note(`Wrote ${printable(args.out)}.`);
  },
});
