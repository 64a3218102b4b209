/** Versions that GTM holds. Loaded only when a source names one, since it brings the API client. */
import { readNotes } from '../../deploy/record/notes.js';
import { readVersion, type ReadVersion } from '../../deploy/versions.js';
import type { ContainerApi } from '../../gtm/container.js';
import { Directory } from '../../gtm/lookup.js';
import { text } from '../../gtm/wire/wire.js';
import type { SensitiveFields } from '../../plan/mask.js';
import { withGtm } from '../connect.js';
import type { Context } from '../../cli/terminal/context.js';
import type { ConnectionArgs } from '../../cli/options.js';
import type { Deployed } from './source.js';
import { versionOf, type Version } from './version.js';

/** A version made by hand still holds the secrets of the last one that gtmctl deployed. */
async function recordedFor(
  container: ContainerApi,
  { id, notes }: ReadVersion,
): Promise<SensitiveFields> {
  if (notes && (!notes.handMade || notes.sensitive)) return notes.sensitive ?? {};
  const ours = (await container.versionHeaders())
    .filter(({ name }) => text(name)?.startsWith('gtmctl'))
    .map(({ containerVersionId }) => Number(containerVersionId))
    .filter((number) => number < Number(id));
  if (ours.length === 0) return {};
  return readNotes(await container.findVersion(String(Math.max(...ours))))?.sensitive ?? {};
}

export function readDeployed(
  sources: readonly Deployed[],
  args: ConnectionArgs,
  context: Context,
): Promise<Version[]> {
  return withGtm(args, context, ['readonly'], async (session) => {
    const directory = new Directory(session, [...new Set(sources.map(({ id }) => id))]);
    const versions: Version[] = [];
    for (const source of sources) {
      const container = await directory.open(source.id);
      const version = await readVersion(container, source.version);
      const which = source.version === version.id ? '' : `${source.version} `;
      const isAmbiguous = sources.some(({ id }) => id !== source.id);
      versions.push({
        ...versionOf(
          version.wire,
          `${which}version ${version.id}${isAmbiguous ? ` of ${source.id}` : ''}`,
        ),
        id: source.id,
        usageContext: container.usageContext,
        recorded: await recordedFor(container, version),
      });
    }
    return versions;
  });
}
