import { UserError } from '../../model/problem.js';
import { plural, printable } from '../../model/text.js';
import { command } from '../command.js';
import { definition, flag, required } from '../options.js';

export const generate = command({
  command: 'generate',
  describe: 'Write typed pushes for the site from the data layer contract',
  options: {
    out: required('A .ts file, or a .js file, which gets a .d.ts beside it'),
    check: flag('Write nothing, and exit 1 if the file is out of date'),
    ...definition,
  },
  examples: [['gtmctl generate --out src/tracking.ts', 'Then import { track } from it']],
  async run(args, context) {
    const { generate } = await import('../../operations/generate.js');
    const { events, files } = await generate(args.config, context.offline(args));
    const stale = files.filter(({ isCurrent }) => !isCurrent).map(({ path }) => path);
    if (args.check && stale.length > 0)
      throw new UserError(
        `Out of date: ${stale.join(', ')}.`,
        'Run the command without --check, and commit the result.',
      );
    const done = stale.length > 0 ? `Wrote ${stale.join(' and ')}` : `${args.out} is up to date`;
    context.out(printable(`${done}: ${plural(events, 'event')}.`));
  },
});
