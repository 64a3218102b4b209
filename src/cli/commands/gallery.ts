import { hasErrors } from '../../model/problem.js';
import { problemData } from '../../report/problems/text.js';
import { command, type Group } from '../command.js';
import { definition, flag, text, textOrJson } from '../options.js';

const { config } = definition;

const add = command({
  command: 'add <repository>',
  describe: 'Pin the newest version of a template, with a copy of its code',
  positionals: {
    repository: { type: 'string', demandOption: true, describe: 'OWNER/REPOSITORY on GitHub' },
  },
  options: { config, name: text('What the definition calls it', 'its own name') },
  examples: [['gtmctl gallery add example/pixel', 'Add it to the definition in containers/']],
  async run(args, context) {
    const { galleryAdd } = await import('../../operations/gallery/add.js');
    const { addedText } = await import('../../report/gallery.js');
    context.out(addedText(await galleryAdd(args.repository, context.offline(args)), context.style));
  },
});

const outdated = command({
  command: 'outdated',
  describe: 'List the templates that have a newer version, and check their vendored files',
  options: {
    ...definition,
    ...textOrJson,
    'exit-code': flag(
      "Exit 2 when a template is outdated, or its file is not the pinned version's",
    ),
  },
  examples: [['gtmctl gallery outdated', 'Check everything in containers/']],
  async run(args, context) {
    const { galleryOutdated } = await import('../../operations/gallery/outdated.js');
    const { outdatedText } = await import('../../report/gallery.js');
    const { templates, problems } = await galleryOutdated(args.config, context.offline(args));
    if (args.format === 'json')
      context.json({ templates, problems: problems.map((one) => problemData(one, context.cwd)) });
    else {
      context.out(outdatedText(templates));
      context.problems(problems);
    }
    if (hasErrors(problems)) return 1;
    const isStale = problems.length > 0 || templates.some(({ releases }) => releases.length > 0);
    return args.exitCode && isStale ? 2 : 0;
  },
});

const update = command({
  command: 'update [name]',
  describe: 'Pin the newest versions, show what they change, and replay the scenarios',
  positionals: { name: { type: 'string', describe: "A template's name. Default: all" } },
  options: {
    config,
    'dry-run': flag('Write nothing'),
    force: flag('Replace a vendored file that was edited'),
  },
  examples: [['gtmctl gallery update --dry-run', 'See what the newest versions would change']],
  async run(args, context) {
    const { galleryUpdate } = await import('../../operations/gallery/update.js');
    const { updateText } = await import('../../report/gallery.js');
    const result = await galleryUpdate(context.offline(args));
    context.out(updateText(result, args.dryRun === true, context.style));
    context.problems(result.problems);
    return hasErrors(result.problems) || result.scenarios.some(({ passed }) => !passed) ? 1 : 0;
  },
});

export const gallery: Group = {
  command: 'gallery',
  describe: 'Pin, vendor and update templates of the Community Template Gallery',
  commands: [add, outdated, update],
};
