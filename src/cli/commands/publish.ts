import { command } from '../command.js';
import { connection, definition, format, text, onDrift } from '../options.js';
import { online } from '../terminal/connection.js';

export const publish = command({
  command: 'publish',
  describe: 'Make an existing version live',
  options: {
    ...definition,
    version: text('The version to publish'),
    'from-environment': text('Publish the version that this environment serves'),
    ...onDrift,
    ...format(),
    ...connection,
  },
  examples: [
    ['gtmctl publish --from-environment staging', 'Promote what was tested'],
    ['gtmctl publish --container GTM-AAAAAAA --version 42', 'Publish version 42'],
  ],
  async run(args, context) {
    const { publish } = await import('../../operations/publish.js');
    const { printDeploy } = await import('../terminal/print-plans.js');
    const options = await online(args, context);
    return printDeploy(
      (onPlans) => publish(args.containers, { ...options, onPlans }),
      args,
      context,
    );
  },
});
