import { resolve } from 'node:path';
import type { Context } from '../../cli/terminal/context.js';
import type { ConnectionArgs } from '../../cli/options.js';
import type { Source } from './source.js';
import { readExport, type Version } from './version.js';

/** The version that each source names; undefined for one that names definitions. */
export async function readVersions(
  sources: readonly Source[],
  args: ConnectionArgs,
  context: Context,
): Promise<(Version | undefined)[]> {
  const files = sources.map((source) =>
    source.is === 'path' ? readExport(resolve(context.cwd, source.path), source.path) : undefined,
  );
  const deployed = sources.filter((source) => source.is === 'deployed');
  if (deployed.length === 0) return files;
  const { readDeployed } = await import('./deployed.js');
  const versions = await readDeployed(deployed, args, context);
  return sources.map((source, index) =>
    source.is === 'deployed' ? versions.shift() : files[index],
  );
}
