import { command } from '../command.js';
import { connection, definition, flag, text, textOrJson } from '../options.js';
import { online } from '../terminal/connection.js';

export const pull = command({
  command: 'pull',
  describe: 'Merge what changed in GTM into the definitions',
  options: {
    ...definition,
    workspace: text('Pull from this workspace', 'the live version'),
    from: text('Pull from a version (47, latest, GTM-XXXXXXX@47) or an export file'),
    keep: {
      choices: ['ours', 'theirs'] as const,
      requiresArg: true,
      describe: "The side that wins a conflict: git's (ours) or GTM's (theirs)",
    },
    discard: flag('Only set syncedWith, so that the next deploy may undo the edits'),
    'dry-run': flag('Show the diff, and write nothing'),
    ...textOrJson,
    ...connection,
  },
  examples: [
    ['gtmctl pull --dry-run', 'What was edited in GTM, as a diff of the files'],
    ['gtmctl pull --keep theirs', 'Where git changed the same field, GTM wins'],
  ],
  async run(args, context) {
    const { pull } = await import('../../operations/pull/pull.js');
    const { pullJson, pullText } = await import('../../report/pull.js');
    const result = await pull(args.config, await online(args, context));
    if (args.format === 'json') context.json(pullJson(result, { ...args, cwd: context.cwd }));
    else context.out(pullText(result, args, context.style));
  },
});
