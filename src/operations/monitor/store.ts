import { resolve } from 'node:path';
import { UserError } from '../../model/problem.js';
import { containerId } from '../../model/target.js';
import type { Store } from '../../monitor/store.js';
import type { Run, RunOptions } from '../run.js';

export interface MonitorOptions extends RunOptions {
  file?: string;
  /** `PROJECT.DATASET.TABLE`, in place of the file. */
  bigquery?: string;
  containers?: readonly string[];
}

export const DEFAULT_FILE = '.gtmctl/monitor.jsonl';

export async function openStore(
  { file = DEFAULT_FILE, bigquery }: MonitorOptions,
  { cwd }: Run,
): Promise<Store> {
  if (bigquery !== undefined) {
    const { BigQueryStore } = await import('../../monitor/bigquery-store.js');
    return new BigQueryStore(bigquery);
  }
  const { FileStore } = await import('../../monitor/file-store.js');
  return new FileStore(resolve(cwd, file));
}

export function monitoredIds({ containers = [] }: MonitorOptions): string[] {
  return containers.map((text) => {
    const id = containerId(text);
    if (id) return id;
    throw new UserError(
      `"${text}" is not a container id.`,
      'Hits carry no names, so pass --container GTM-XXXXXXX.',
    );
  });
}
