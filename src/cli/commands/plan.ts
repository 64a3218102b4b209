import { hasErrors } from '../../model/problem.js';
import { hasChanges } from '../../plan/plan.js';
import { command } from '../command.js';
import { connection, definition, exitCode, format } from '../options.js';

export const plan = command({
  command: 'plan',
  describe: 'Show what would change, field by field',
  options: {
    ...definition,
    workspace: {
      type: 'string',
      requiresArg: true,
      describe: 'Compare with this workspace, not with the live version',
    },
    out: { type: 'string', requiresArg: true, describe: 'Save the plan, for apply --plan' },
    ...exitCode,
    ...format(),
    ...connection,
  },
  examples: [
    ['gtmctl plan', 'Plan every container in containers/'],
    ['gtmctl plan --out plan.json', 'Save the plan that was reviewed'],
    ['gtmctl plan --exit-code', 'Exit 2 when GTM has drifted'],
  ],
  async run(args, context) {
    const [{ targetsOf }, { withDeployments }, { printPlans }] = await Promise.all([
      import('../../operations/definitions.js'),
      import('../../operations/deploy/deployments.js'),
      import('../terminal/print-plans.js'),
    ]);
    const { workspace, out } = args;
    const targets = await targetsOf(args, context, 'plan');
    return withDeployments(
      targets,
      { readOnly: true, workspace },
      args,
      context,
      async (deployments, secrets) => {
        const plans = deployments.map((deployment) => deployment.plan);
        const isRefused = plans.some(({ problems }) => hasErrors(problems));
        if (out !== undefined && !isRefused) {
          await (
            await import('../../operations/deploy/plan-file.js')
          ).writePlanFile(out, deployments, secrets, workspace, context);
        }
        printPlans(plans, args.format, context, args.local);
        if (isRefused) return 1;
        return args['exit-code'] && plans.some(hasChanges) ? 2 : 0;
      },
    );
  },
});
