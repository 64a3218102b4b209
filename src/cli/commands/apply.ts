import { command } from '../command.js';
import { connection, definition, flag, format, text, onDrift, discardDrafts } from '../options.js';
import { online } from '../terminal/connection.js';

export const apply = command({
  command: 'apply',
  describe: 'Write the difference to a workspace, and version and publish it if asked',
  options: {
    ...definition,
    workspace: text('The workspace to write to', 'gtmctl'),
    validate: flag('Stop if a rule or a scenario fails'),
    publish: flag('Create a version and make it live'),
    environment: text('Create a version and deploy it to this environment only'),
    plan: text('Apply a plan saved with plan --out'),
    bulk: { ...flag('With --no-bulk, write one entity a call'), default: true },
    'on-conflict': {
      ...text('What to do about a merge conflict', 'abort'),
      choices: ['abort', 'ours'],
    },
    'allow-mass-delete': flag('Go on although many entities are deleted'),
    'include-unpublished': flag("Also ship other people's unpublished changes"),
    'accept-server-changes': flag('Publish although the version differs from the plan'),
    ...onDrift,
    ...discardDrafts,
    ...format(),
    ...connection,
  },
  examples: [
    ['gtmctl apply --validate --publish', 'Deploy every container in containers/'],
    ['gtmctl apply --workspace Spring', 'Write to a workspace, to preview in GTM'],
    ['gtmctl apply --plan plan.json --publish', 'Ship exactly what was reviewed'],
  ],
  async run(args, context) {
    const { apply } = await import('../../operations/apply.js');
    const { printDeploy } = await import('../terminal/print-plans.js');
    const options = await online(args, context);
    return printDeploy((onPlans) => apply(args.config, { ...options, onPlans }), args, context);
  },
});
