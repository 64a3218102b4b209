import { resolve } from 'node:path';
import type { ConnectionOptions } from '../connect.js';
import type { Run } from '../run.js';
import { readDeployed } from './deployed.js';
import type { Source } from './source.js';
import { readExport, type Version } from './version.js';

/** The version that each source names; undefined for one that names definitions. */
export async function readVersions(
  sources: readonly Source[],
  options: ConnectionOptions,
  run: Run,
): Promise<(Version | undefined)[]> {
  const files = sources.map((source) =>
    source.is === 'path' ? readExport(resolve(run.cwd, source.path), source.path) : undefined,
  );
  const deployed = sources.filter((source) => source.is === 'deployed');
  if (deployed.length === 0) return files;
  const versions = await readDeployed(deployed, options, run);
  return sources.map((source, index) =>
    source.is === 'deployed' ? versions.shift() : files[index],
  );
}
