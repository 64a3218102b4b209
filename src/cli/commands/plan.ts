import { commandLine } from '../../model/command.js';
import { printable } from '../../model/text.js';
import { isRefused } from '../../plan/outcome.js';
import { hasChanges } from '../../plan/plan.js';
import { command } from '../command.js';
import { connection, definition, exitCode, format, text, onDrift } from '../options.js';
import { online } from '../terminal/connection.js';

export const plan = command({
  command: 'plan',
  describe: 'Show what would change, field by field',
  options: {
    ...definition,
    workspace: text('Compare with this workspace, not with the live version'),
    out: text('Save the plan, for apply --plan'),
    'changed-since': text(
      'Only the containers whose compiled definition differs from this git commit',
    ),
    ...exitCode,
    ...onDrift,
    ...format(),
    ...connection,
  },
  examples: [
    ['gtmctl plan', 'Plan every container in containers/'],
    ['gtmctl plan --out plan.json', 'Save the plan that was reviewed'],
    ['gtmctl plan --exit-code', 'Exit 2 when GTM has drifted'],
  ],
  async run(args, context) {
    const { plan } = await import('../../operations/plan.js');
    const { printPlans } = await import('../terminal/print-plans.js');
    let passedOver = 0;
    const plans = await plan(args.config, {
      ...(await online(args, context)),
      onPassedOver: ({ length }) => (passedOver = length),
    });
    printPlans(plans, args, context, passedOver);
    if (plans.some(isRefused)) return 1;
    const next = commandLine({ name: 'apply', flags: { plan: args.out } }, args);
    if (args.out !== undefined) context.note(printable(`Saved the plan. Apply it with: ${next}`));
    return args.exitCode && plans.some(hasChanges) ? 2 : 0;
  },
});
