import { command } from '../command.js';
import { definition, format } from '../options.js';

export const test = command({
  command: 'test [paths..]',
  describe: 'Run scenarios and template tests, offline',
  positionals: {
    paths: {
      type: 'string',
      array: true,
      describe: 'Scenario files, definitions, .tpl files or folders of them; default: --config',
    },
  },
  options: { ...definition, ...format('junit') },
  examples: [
    ['gtmctl test', 'Everything in containers/'],
    ['gtmctl test containers/shop.test.yaml --container "DE Store"', 'One file on one container'],
    ['gtmctl test --format junit > results.xml', 'For a CI server'],
  ],
  async run(args, context) {
    const { test } = await import('../../operations/test.js');
    const views = await import('../../report/tests.js');
    const report = await test([args.paths ?? [], args.config ?? []].flat(), context.offline(args));
    if (args.format === 'json') context.json(report);
    else if (args.format === 'junit') context.raw(views.testsJUnit(report));
    else if (args.format === 'markdown') context.out(views.testsMarkdown(report));
    else context.out(views.testsText(report, context.style.colour));
    return report.passed ? 0 : 1;
  },
});
