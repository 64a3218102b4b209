import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hasChanges } from '../../plan/plan.js';
import { command } from '../command.js';
import { connection, definition, exitCode, format } from '../options.js';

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
    config: {
      ...definition.config,
      describe: 'The definitions that git:REF means (repeatable)',
      defaultDescription: 'the other side, or containers/',
    },
    ...format(),
    ...exitCode,
    ...connection,
  },
  examples: [
    ['gtmctl diff GTM-AAAAAAA@46 GTM-AAAAAAA@47', 'What changed in version 47?'],
    ['gtmctl diff git:origin/main containers', 'What does this branch change? No credentials'],
  ],
  async run(args, context) {
    const { readPairs } = await import('../../operations/diff/sides.js');
    const { comparePair } = await import('../../operations/diff/compare.js');
    const { printPlans } = await import('../terminal/print-plans.js');
    const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'gtmctl-diff-')));
    try {
      const pairs = await readPairs([args.a, args.b], args, scratch, context);
      const comparisons = [];
      for (const pair of pairs) comparisons.push(await comparePair(pair, context));
      printPlans(comparisons, args.format, context, args.local);
      return args['exit-code'] && comparisons.some(hasChanges) ? 2 : 0;
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  },
});
