import { printable } from '../../model/text.js';
import { command } from '../command.js';
import { connection, definition, flag, format, list, text } from '../options.js';
import { online } from '../terminal/connection.js';

const number = (describe: string, defaultDescription: string) =>
  ({ ...text(describe, defaultDescription), type: 'number' }) as const;

export const verify = command({
  command: 'verify [paths..]',
  describe: 'Check tracking on the real site, in a browser',
  positionals: {
    paths: {
      type: 'string',
      array: true,
      describe: 'Journey files, folders of them, or addresses; default: --config',
    },
  },
  options: {
    ...definition,
    site: text("Replaces the journey files' site"),
    environment: text("Run this environment's version of the container"),
    simulate: flag('Run the definition in the simulator, in place of the container'),
    pages: number('For an address: how many pages of its sitemap', '1'),
    allow: list('Another host that the site needs'),
    'send-hits': flag('Let hits reach their vendors'),
    strict: flag('Fail on warnings too'),
    report: text('Write an HTML report to this file'),
    record: text('Save the run as a scenario file'),
    browser: text('Chrome, Edge or Chromium (or GTMCTL_BROWSER)', 'one that is installed'),
    timeout: number('Seconds to wait for a page, an element or a banner', '15'),
    ...format('junit'),
    ...connection,
  },
  examples: [
    ['gtmctl verify --simulate --report report.html', 'The definition in git, on the real site'],
  ],
  async run(args, context) {
    const { verify } = await import('../../operations/verify/verify.js');
    const views = await import('../../report/verify/text.js');
    const report = await verify([args.paths ?? [], args.config ?? []].flat(), {
      ...(await online(args, context)),
      // The browser must be closed in order, or it would release the hits that it holds.
      signal: context.signal,
      onJourney(name) {
        if (context.io.stderr.isTTY) context.note(`Running ${printable(name)}`);
      },
    });
    if (args.format === 'json') context.json(report);
    else if (args.format === 'junit') context.raw(views.verifyJUnit(report));
    else if (args.format === 'markdown') context.out(views.verifyMarkdown(report));
    else context.out(views.verifyText(report, context.style.colour));
    if (args.report) context.note(`Wrote the report to ${printable(args.report)}.`);
    if (args.record) context.note(`Wrote the scenarios to ${printable(args.record)}.`);
    return report.passed ? 0 : 1;
  },
});
