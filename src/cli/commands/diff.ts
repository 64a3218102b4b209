import { hasChanges } from '../../plan/plan.js';
import { command } from '../command.js';
import { connection, definition, exitCode, format, list } from '../options.js';
import { online } from '../terminal/connection.js';

const SIDE =
  'a definition or folder, an export file, GTM-X@live, GTM-X@latest, GTM-X@47 or git:REF';

export const diff = command({
  command: 'diff <a> <b>',
  describe: 'Show what changes from one definition, export, version or commit to another',
  positionals: {
    a: { type: 'string', demandOption: true, describe: `The old side: ${SIDE}` },
    b: { type: 'string', demandOption: true, describe: 'The new side' },
  },
  options: {
    ...definition,
    config: list('The definitions that git:REF means', 'the other side, or containers/'),
    ...format(),
    ...exitCode,
    ...connection,
  },
  examples: [
    ['gtmctl diff GTM-AAAAAAA@46 GTM-AAAAAAA@47', 'What changed in version 47?'],
    ['gtmctl diff git:origin/main containers', 'What does this branch change? No credentials'],
  ],
  async run(args, context) {
    const { diff } = await import('../../operations/diff/diff.js');
    const { printPlans } = await import('../terminal/print-plans.js');
    const comparisons = await diff(args.a, args.b, await online(args, context));
    printPlans(comparisons, args, context);
    return args.exitCode && comparisons.some(hasChanges) ? 2 : 0;
  },
});
