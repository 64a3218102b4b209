import { resolve } from 'node:path';
import { UserError, type Problem } from '../../model/problem.js';
import { printable } from '../../model/text.js';
import { command } from '../command.js';
import { definition, outOrStdout } from '../options.js';
import { writeOut } from '../../operations/write-file.js';

export const docs = command({
  command: 'docs',
  describe: 'Write a tracking plan in Markdown from the definitions and the contract, offline',
  options: {
    ...definition,
    ...outOrStdout,
    format: { choices: ['markdown'], requiresArg: true, hidden: true },
  },
  examples: [
    ['gtmctl docs --out TRACKING.md', 'One plan for everything in containers/'],
    ['gtmctl docs --container "DE Store"', "Print one market's plan"],
  ],
  async run(args, context) {
    if (args.out !== undefined && /\.(ya?ml|jsonc?|tpl)$/i.test(args.out)) {
      throw new UserError(
        `--out ${args.out} is named like a source file, which the plan would replace.`,
        'Name a Markdown file, such as TRACKING.md.',
      );
    }
    const { targetsOf } = await import('../../operations/definitions.js');
    const { contractsOf } = await import('../../operations/validate.js');
    const { trackingPlan } = await import('../../report/tracking-plan/markdown.js');
    const targets = await targetsOf(args, context, 'plan');
    const problems: Problem[] = [];
    const contracts = await contractsOf(targets, problems);
    if (problems.length > 0) throw new UserError(problems);
    const planned = targets.map((target) => ({ target, contract: contracts.get(target.contract) }));
    const plan = trackingPlan(planned, context.cwd);

    if (args.out === undefined) return context.out(plan);
    const file = resolve(context.cwd, args.out);
    await writeOut(file, `${plan}\n`);
    context.note(`Wrote ${printable(args.out)}.`);
  },
});
