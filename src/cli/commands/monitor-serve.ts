import { once } from 'node:events';
import { UserError } from '../../model/problem.js';
import { plural, printable } from '../../model/text.js';
import { command } from '../command.js';
import { container } from '../options.js';
import { containerIds, openStore, store } from '../../operations/monitor/store.js';

export const serve = command({
  command: 'serve',
  describe: 'Collect the hits of the gtmctl:monitor base',
  options: {
    ...store,
    port: {
      type: 'string',
      requiresArg: true,
      describe: 'The port, or 0 for a free one',
      defaultDescription: '$PORT, else 8080',
    },
    host: {
      type: 'string',
      requiresArg: true,
      describe: 'The interface to listen on',
      defaultDescription: '127.0.0.1, or 0.0.0.0 on Cloud Run',
    },
    container: {
      ...container.container,
      describe: 'Refuse hits that name another container than this one (repeatable)',
    },
  },
  examples: [
    ['gtmctl monitor serve', 'Collect on loopback, into a file'],
    ['gtmctl monitor serve --bigquery my-project.gtm_monitor.tag_runs', 'Collect into BigQuery'],
  ],
  async run(args, context) {
    const { signal, env } = context;
    const onCloudRun = Boolean(env.K_SERVICE);
    const port = args.port ?? (env.PORT || '8080');
    if (!/^\d+$/.test(port) || Number(port) > 65_535) {
      throw new UserError(`"${port}" is not a port.`, 'Set --port or PORT to 0 to 65535.');
    }
    if (onCloudRun && args.file === undefined && args.bigquery === undefined) {
      throw new UserError(
        'Cloud Run keeps files in memory, so the rows would be lost.',
        'Pass --bigquery PROJECT.DATASET.TABLE, or --file with a path on a mounted volume.',
      );
    }
    const containers = await containerIds(args.container);
    const rows = await openStore(args, context);
    await rows.check();

    const { startCollector } = await import('../../monitor/collector.js');
    const collector = await startCollector({
      store: rows,
      // An empty host, as from an unset shell variable, would mean every interface to Node.
      host: args.host || (onCloudRun ? '0.0.0.0' : '127.0.0.1'),
      port: Number(port),
      containers,
      log: (line) => context.note(printable(line)),
    });
    context.out(`Collecting on ${collector.url}`);

    if (!signal.aborted) await once(signal, 'abort');
    const { written, unwritten } = await collector.close();
    context.note(`Stopped. Wrote ${plural(written, 'row')}.`);
    if (unwritten > 0)
      throw new UserError(`Lost ${plural(unwritten, 'row')} that the store did not take in time.`);
  },
});
