import { basename, dirname, extname, join, resolve } from 'node:path';
import { UserError } from '../../model/problem.js';
import { plural, printable, shellWord } from '../../model/text.js';
import { shortPath } from '../../report/format/style.js';
import { command } from '../command.js';
import { connection, container } from '../options.js';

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
    out: {
      type: 'string',
      demandOption: true,
      requiresArg: true,
      describe: 'The definition to write',
    },
    force: { type: 'boolean', describe: 'Overwrite files' },
    container: { ...container.container, describe: 'The id to write, once for each source' },
    ...connection,
  },
  examples: [
    ['gtmctl import export.json --out containers/shop.yaml', 'From a file of the GTM UI'],
    ['gtmctl import GTM-AAAAAAA GTM-BBBBBBB --out containers/markets.yaml', 'One base for two'],
  ],
  async run(args, context) {
    const { cwd } = context;
    const file = resolve(cwd, args.out);
    if (!/^(?!.*\.test\.\w+$)[^.].*\.(ya?ml|json)$/i.test(basename(file))) {
      throw new UserError(
        `"${args.out}" is not a name for a definition.`,
        'Name a .yaml or .json file, such as containers/shop.yaml. A .test.yaml file holds scenarios.',
      );
    }
    const { parseSource } = await import('../../operations/sources/source.js');
    const { readVersions } = await import('../../operations/sources/read.js');
    const { originalsOf } = await import('../../operations/import/originals.js');
    const { importContainers } = await import('../../definition/import/import.js');
    if (args.source.some((source) => resolve(cwd, source) === file))
      throw new UserError('--out names the source itself.', 'Choose another --out.');

    const versions = (await readVersions(args.source.map(parseSource), args, context)).map(
      (version, index) => {
        if (version) return version;
        throw new UserError(
          `"${args.source[index]}" is neither a GTM export nor a container id.`,
          'In GTM, choose Admin, then Export Container, and name that file.',
        );
      },
    );
    const originals = originalsOf(versions, args.container ?? []);
    const { files, warnings } = await importContainers(originals, {
      file,
      cwd,
      force: args.force ?? false,
    });

    context.problems(warnings);
    const { contentsOf } = await import('../../report/contents.js');
    for (const { name, entities } of originals)
      context.out(printable(`${name}: ${contentsOf(entities)}`));
    const [path, folder] = [file, join(dirname(file), basename(file, extname(file)))].map((one) =>
      shortPath(one, cwd),
    );
    const beside = files.size > 1 ? `, and ${plural(files.size - 1, 'file')} in ${folder}/` : '';
    context.out(printable(`Wrote ${path}${beside}.`));
    const config = printable(`--config ${shellWord(path ?? '')}`);
    context.note(`Next: gtmctl plan ${config}`);
    context.note(`The deploy workflow also needs this to pass: gtmctl validate ${config}`);
  },
});
