import { resolve } from 'node:path';
import { UserError } from '../../model/problem.js';
import type { Store } from '../../monitor/store.js';
import type { Context } from '../../cli/terminal/context.js';

const DEFAULT_FILE = '.gtmctl/monitor.jsonl';

export const store = {
  file: {
    type: 'string',
    requiresArg: true,
    conflicts: 'bigquery',
    describe: 'The JSON Lines file of rows',
    defaultDescription: DEFAULT_FILE,
  },
  bigquery: {
    type: 'string',
    requiresArg: true,
    describe: 'A table in place of the file: PROJECT.DATASET.TABLE',
  },
} as const;

export async function openStore(
  { file = DEFAULT_FILE, bigquery }: { file?: string; bigquery?: string },
  { cwd }: Context,
): Promise<Store> {
  if (bigquery !== undefined) {
    const { BigQueryStore } = await import('../../monitor/bigquery-store.js');
    return new BigQueryStore(bigquery);
  }
  const { FileStore } = await import('../../monitor/file-store.js');
  return new FileStore(resolve(cwd, file));
}

export async function containerIds(flags: string[] = []): Promise<string[]> {
  const { containerId } = await import('../../model/target.js');
  return flags.map((flag) => {
    const id = containerId(flag);
    if (id) return id;
    throw new UserError(
      `"${flag}" is not a container id.`,
      'Hits carry no names, so pass --container GTM-XXXXXXX.',
    );
  });
}
