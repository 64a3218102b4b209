import { resolve } from 'node:path';
import { commandLine } from '../../model/command.js';
import type { Problem } from '../../model/problem.js';
import { plural, printable } from '../../model/text.js';
import { shortPath } from '../../report/format/style.js';
import { command } from '../command.js';
import { connection, flag, list, required } from '../options.js';
import { online } from '../terminal/connection.js';

export const importCommand = command({
  command: 'import <source..>',
  describe: 'Turn GTM export files or containers into a definition',
  positionals: {
    source: {
      type: 'string',
      array: true,
      demandOption: true,
      describe: 'An export file, GTM-XXXXXXX, or GTM-XXXXXXX@latest or @47. Several share a base',
    },
  },
  options: {
    out: required('The definition to write'),
    force: flag('Overwrite files'),
    container: list('The id to write, once for each source'),
    ...connection,
  },
  examples: [
    ['gtmctl import export.json --out containers/shop.yaml', 'From a file of the GTM UI'],
    ['gtmctl import GTM-AAAAAAA GTM-BBBBBBB --out containers/markets.yaml', 'One base for two'],
  ],
  async run(args, context) {
    const { importContainers } = await import('../../operations/import/import.js');
    async function confirmLoss(loss: Problem) {
      context.problems([loss]);
      return /^y(es)?$/i.test((await context.ask('Import anyway? [y/N]')) ?? '');
    }
    const result = await importContainers(args.source, {
      ...(await online(args, context)),
      ...(context.isInteractive && !args.yes && { confirmLoss }),
    });
    context.problems(result.warnings);
    for (const { name, contents } of result.containers)
      context.out(printable(`${name}: ${contents}`));
    const config = shortPath(resolve(context.cwd, args.out), context.cwd);
    const more = result.files.length - 1;
    const beside = `, and ${plural(more, 'file')} in ${config.replace(/\.\w+$/, '')}/`;
    context.out(printable(`Wrote ${config}${more > 0 ? beside : ''}.`));
    if (result.copies)
      context.out(printable(`The files that it replaced are in ${result.copies}/.`));
    if (result.accepted > 0)
      context.out(
        `The baseline accepts ${plural(result.accepted, 'finding')}: only new ones fail.`,
      );
    context.note(printable(`Next: ${commandLine({ name: 'plan', flags: { config } }, args)}`));
  },
});
