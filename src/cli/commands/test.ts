import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { shortPath } from '../../report/format/style.js';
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
    const { cwd, env } = context;
    const { DEFAULT_CONFIG } = await import('../../definition/discover.js');
    const { runTests } = await import('../../simulate/scenario/run/run-all.js');
    const views = await import('../../report/tests.js');
    const { secretsIn } = await import('../../operations/scenarios.js');
    const named = [args.paths ?? [], args.config ?? []].flat();
    const report = await runTests({
      paths:
        named.length > 0 ? named : [DEFAULT_CONFIG].filter((one) => existsSync(resolve(cwd, one))),
      containers: args.container ?? [],
      cwd,
      env,
      secretsOf: (target) => secretsIn(target, context),
      shorten: (file) => shortPath(file, cwd),
    });

    if (args.format === 'json') context.json(report);
    else if (args.format === 'junit') context.raw(views.reportJUnit(report));
    else if (args.format === 'markdown') context.out(views.reportMarkdown(report));
    else context.out(views.reportText(report, context.style.colour));
    return report.passed ? 0 : 1;
  },
});
