import { command } from '../command.js';

export const init = command({
  command: 'init',
  describe: 'Write a starter definition, a scenario, rules and workflows. Overwrites nothing',
  options: {
    container: {
      type: 'string',
      requiresArg: true,
      describe: "The container's id",
      defaultDescription: 'a placeholder that works only with --local',
    },
  },
  examples: [
    ['gtmctl init', 'Ask for the ids, then write the files'],
    ['gtmctl init --yes --container GTM-AAAAAAA', 'Ask nothing'],
  ],
  run: async (args, context) => (await import('../../operations/init/init.js')).runInit(args, context),
});
