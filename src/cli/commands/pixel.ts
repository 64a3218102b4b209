import { printable } from '../../model/text.js';
import { command } from '../command.js';
import { definition, flag, text } from '../options.js';

export const pixel = command({
  command: 'pixel',
  describe: 'Write the Shopify custom pixel that loads a container built on gtmctl:shopify',
  options: {
    ...definition,
    out: text('A file to write', 'stdout'),
    force: flag('Overwrite a file that holds something else'),
  },
  examples: [
    ['gtmctl pixel --container GTM-AAAAAAA', 'Print it, to paste into Settings, Customer events'],
    ['gtmctl pixel --container "DE Store" --out pixel.js', 'Take the id from the definition'],
  ],
  async run(args, context) {
    const { pixel } = await import('../../operations/pixel.js');
    const { id, code } = await pixel(args.config, context.offline(args));
    if (args.out === undefined) context.out(code.trimEnd());
    else context.note(`Wrote ${printable(args.out)} for ${id}.`);
  },
});
