import { UserError } from '../../model/problem.js';
import { plural, printable } from '../../model/text.js';
import { DEFAULT_FILE } from '../../operations/monitor/store.js';
import { command, type Group } from '../command.js';
import { flag, format, list, text } from '../options.js';

const store = {
  file: { ...text('The JSON Lines file of rows', DEFAULT_FILE), conflicts: 'bigquery' },
  bigquery: text('A table in place of the file: PROJECT.DATASET.TABLE'),
};

const serve = command({
  command: 'serve',
  describe: 'Collect the hits of the gtmctl:monitor base',
  options: {
    ...store,
    port: text('The port, or 0 for a free one', '$PORT, else 8080'),
    host: text('The interface to listen on', '127.0.0.1, or 0.0.0.0 on Cloud Run'),
    container: list('Refuse hits that name another container than this one'),
  },
  examples: [
    ['gtmctl monitor serve', 'Collect on loopback, into a file'],
    ['gtmctl monitor serve --bigquery my-project.gtm_monitor.tag_runs', 'Collect into BigQuery'],
  ],
  async run(args, context) {
    const { monitorServe } = await import('../../operations/monitor/serve.js');
    const interrupted = context.interrupted();
    const log = (line: string) => context.note(printable(line));
    const collector = await monitorServe({ ...context.offline(args), log });
    context.out(`Collecting on ${collector.url}`);
    await interrupted;
    const { written, unwritten } = await collector.close();
    context.note(`Stopped. Wrote ${plural(written, 'row')}.`);
    if (unwritten > 0)
      throw new UserError(`Lost ${plural(unwritten, 'row')} that the store did not take in time.`);
  },
});

const report = command({
  command: 'report',
  describe: 'Show tag health by version, and flag what the current version broke',
  options: {
    ...store,
    since: {
      ...text('A period (90m, 24h, 7d) or a date (2026-03-01, 2026-03-01T12:00Z)'),
      default: '24h',
    },
    container: list('Only this container id'),
    ignore: list('Never flag tags of this name; * is a wildcard'),
    ...format(),
    'exit-code': flag('Exit 2 when a tag is flagged'),
  },
  examples: [
    ['gtmctl monitor report', 'The last 24 hours, from the file'],
    ['gtmctl monitor report --container GTM-AAAAAAA --exit-code', 'Fail a job on a broken tag'],
  ],
  async run(args, context) {
    const { monitorReport } = await import('../../operations/monitor/report.js');
    const { renderHealth } = await import('../../report/health.js');
    const health = await monitorReport(context.offline(args));
    if (args.format === 'json') context.json(health);
    else context.out(renderHealth(health, args.format));
    return args.exitCode && health.containers.some(({ flags }) => flags.length > 0) ? 2 : 0;
  },
});

export const monitor: Group = {
  command: 'monitor',
  describe: 'Collect and report how tags run on the live site',
  commands: [serve, report],
};
