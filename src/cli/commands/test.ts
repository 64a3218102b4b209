import { UserError } from '../../model/problem.js';
import { command } from '../command.js';
import { definition, flag, format } from '../options.js';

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
  options: {
    ...definition,
    ...format('junit'),
    trace: flag('Show which tags each event fired, and why the others that listen to it did not'),
    init: flag('Write a first scenario for each definition that has none, and run nothing'),
  },
  examples: [
    ['gtmctl test', 'Everything in containers/'],
    ['gtmctl test containers/shop.test.yaml --container "DE Store"', 'One file on one container'],
    ['gtmctl test --trace', 'Why each tag fired, or did not'],
    ['gtmctl test --init', 'A first scenario, which expects what fires today'],
    ['gtmctl test --format junit > results.xml', 'For a CI server'],
  ],
  async run(args, context) {
    const views = await import('../../report/tests.js');
    const paths = [args.paths ?? [], args.config ?? []].flat();
    if (args.init) {
      if (args.trace || args.format === 'junit') {
        const message = `--init runs no test, so it cannot take ${args.trace ? '--trace' : '--format junit'}.`;
        throw new UserError(message, 'Run `gtmctl test --init` first, and the tests afterwards.');
      }
      const { initTests } = await import('../../operations/init-tests.js');
      const result = await initTests(paths, context.offline(args));
      if (args.format === 'json') context.json(result);
      else context.out(views.initTestsText(result));
      return 0;
    }
    const { test } = await import('../../operations/test.js');
    const report = await test(paths, { ...context.offline(args), trace: args.trace });
    if (args.format === 'json') context.json(report);
    else if (args.format === 'junit') context.raw(views.testsJUnit(report));
    else if (args.format === 'markdown') context.out(views.testsMarkdown(report));
    else context.out(views.testsText(report, context.style.colour));
    return report.passed ? 0 : 1;
  },
});
