/** Versions that GTM holds. */
import { readNotes } from '../../deploy/record/notes.js';
import { readVersion, type ReadVersion } from '../../deploy/versions.js';
import type { ContainerApi } from '../../gtm/container.js';
import { text } from '../../gtm/wire/wire.js';
import type { SensitiveFields } from '../../plan/mask.js';
import { readEach, withGtm, type ConnectionOptions } from '../connect.js';
import type { Run } from '../run.js';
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
  options: ConnectionOptions,
  run: Run,
): Promise<Version[]> {
  const ids = sources.map(({ id }) => id);
  return withGtm(options, run, { scopes: ['readonly'] }, (session) =>
    readEach(session, ids, async (container, index) => {
      const source = sources[index] as Deployed;
      const version = await readVersion(container, source.version);
      const which = source.version === version.id ? '' : `${source.version} `;
      const where = ids.some((id) => id !== source.id) ? ` of ${source.id}` : '';
      return {
        ...versionOf(version.wire, `${which}version ${version.id}${where}`),
        id: source.id,
        usageContext: container.usageContext,
        recorded: await recordedFor(container, version),
      };
    }),
  );
}
