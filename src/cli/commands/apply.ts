import { command } from '../command.js';
import { connection, definition, format } from '../options.js';

export const apply = command({
  command: 'apply',
  describe: 'Write the difference to a workspace, and version and publish it if asked',
  options: {
    ...definition,
    workspace: {
      type: 'string',
      requiresArg: true,
      describe: 'The workspace to write to',
      defaultDescription: 'gtmctl',
    },
    validate: { type: 'boolean', describe: 'Stop if a rule or a scenario fails' },
    publish: { type: 'boolean', describe: 'Create a version and make it live' },
    environment: {
      type: 'string',
      requiresArg: true,
      describe: 'Create a version and deploy it to this environment only',
    },
    plan: { type: 'string', requiresArg: true, describe: 'Apply a plan saved with plan --out' },
    bulk: { type: 'boolean', default: true, describe: 'With --no-bulk, write one entity a call' },
    'on-conflict': {
      choices: ['abort', 'ours'],
      default: 'abort',
      requiresArg: true,
      describe: 'What to do about a merge conflict',
    },
    'allow-mass-delete': { type: 'boolean', describe: 'Go on although many entities are deleted' },
    'include-unpublished': {
      type: 'boolean',
      describe: "Also ship other people's unpublished changes",
    },
    'accept-server-changes': {
      type: 'boolean',
      describe: 'Publish although the version differs from the plan',
    },
    ...format(),
    ...connection,
  },
  examples: [
    ['gtmctl apply --validate --publish', 'Deploy every container in containers/'],
    ['gtmctl apply --workspace Spring', 'Write to a workspace, to preview in GTM'],
    ['gtmctl apply --plan plan.json --publish', 'Ship exactly what was reviewed'],
  ],
  async run(args, context) {
    const { workspace, publish, environment, bulk } = args;
    const source =
      args.plan === undefined
        ? { targets: await (await import('../../operations/definitions.js')).targetsOf(args, context, 'deploy') }
        : await (await import('../../operations/deploy/plan-file.js')).readPlanFile(args.plan, args, context);
    if (args.validate) {
      await (await import('../../operations/validate.js')).enforceRules(source.targets, context);
      await (await import('../../operations/scenarios.js')).enforceScenarios(source.targets, context);
    }
    const options = {
      workspace,
      publish,
      environment,
      bulk,
      onConflict: args['on-conflict'],
      allowMassDelete: args['allow-mass-delete'],
      includeUnpublished: args['include-unpublished'],
      acceptServerChanges: args['accept-server-changes'],
    };
    return (await import('../../operations/deploy/deployments.js')).applyTargets(source, options, args, context);
  },
});
