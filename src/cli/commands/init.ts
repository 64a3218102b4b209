import { UserError } from '../../model/problem.js';
import { printable } from '../../model/text.js';
import { initText } from '../../report/init.js';
import { command } from '../command.js';
import { text } from '../options.js';

export const init = command({
  command: 'init',
  describe: 'Write a starter definition, a scenario, rules and workflows. Overwrites nothing',
  options: {
    container: text("The container's id", 'a placeholder that works only with --local'),
  },
  examples: [
    ['gtmctl init', 'Ask for the ids, then write the files'],
    ['gtmctl init --yes --container GTM-AAAAAAA', 'Ask nothing'],
  ],
  async run(args, context) {
    const { init } = await import('../../operations/init/init.js');
    async function askFor(what: string, parse: (text: string) => string | undefined) {
      while (context.isInteractive && !args.yes) {
        const answer = await context.ask(`${what}, or Enter for a placeholder:`);
        if (answer === undefined) throw new UserError('Stopped: nothing was written.');
        if (answer === '' || parse(answer)) return parse(answer);
        context.note(`"${printable(answer)}" is not one.`);
      }
      return undefined;
    }
    const options = context.offline({ container: args.containers, askFor });
    context.out(initText(await init(options), context.style));
  },
});
