import { listOf, plural, printable } from '../../model/text.js';
import { command } from '../command.js';
import { definition, flag, textOrJson } from '../options.js';

export const rename = command({
  command: 'rename <entity> <to>',
  describe: 'Rename an entity and every reference to it in the files, offline',
  positionals: {
    entity: { type: 'string', demandOption: true, describe: 'KIND:NAME, such as "tag:Old name"' },
    to: { type: 'string', demandOption: true, describe: 'The new name' },
  },
  options: { ...definition, 'dry-run': flag('Show the diff, and write nothing'), ...textOrJson },
  examples: [['gtmctl rename tag:Chat "Chat widget" --dry-run', 'What would this rename edit?']],
  async run(args, context) {
    const { rename } = await import('../../operations/edit/rename.js');
    const { diffText, fileChangesData, fileChangesText } = await import('../../report/edits.js');
    const { label } = await import('../../model/kinds.js');
    const result = await rename(args.config, context.offline(args));
    const { kind, from, to, containers, files } = result;
    if (args.format === 'json')
      return context.json({ ...result, files: fileChangesData(files, context.cwd) });
    const subject = label({ kind, name: from });
    if (files.length === 0)
      return context.out(printable(`The ${subject} is "${to}" everywhere already.`));
    if (args.dryRun) return context.out(diffText(files, context.style));
    const count = plural(files.length, 'file');
    context.out(
      printable(`Renamed the ${subject} to "${to}" for ${listOf(containers)}, in ${count}:`),
    );
    context.out(fileChangesText(files, context.style));
    context.out('The next deploy renames it in GTM, where it keeps its id.');
  },
});
