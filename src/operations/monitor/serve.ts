import { UserError } from '../../model/problem.js';
import { startCollector } from '../../monitor/collector.js';
import { perform } from '../run.js';
import { monitoredIds, openStore, type MonitorOptions } from './store.js';

interface ServeOptions extends MonitorOptions {
  port?: string;
  host?: string;
  log: (line: string) => void;
}

/** Starts the collector. The caller closes it. */
export function monitorServe(options: ServeOptions): ReturnType<typeof startCollector> {
  return perform(options, async (run) => {
    const onCloudRun = Boolean(run.env.K_SERVICE);
    const { port = run.env.PORT || '8080', file, bigquery, log } = options;
    if (!/^\d+$/.test(port) || Number(port) > 65_535)
      throw new UserError(`"${port}" is not a port.`, 'Set --port or PORT to 0 to 65535.');
    if (onCloudRun && file === undefined && bigquery === undefined) {
      throw new UserError(
        'Cloud Run keeps files in memory, so the rows would be lost.',
        'Pass --bigquery PROJECT.DATASET.TABLE, or --file with a path on a mounted volume.',
      );
    }
    const containers = monitoredIds(options);
    const store = await openStore(options, run);
    await store.check();
    // An empty host, as from an unset shell variable, would mean every interface to Node.
    const host = options.host || (onCloudRun ? '0.0.0.0' : '127.0.0.1');
    return startCollector({ store, host, port: Number(port), containers, log });
  });
}
