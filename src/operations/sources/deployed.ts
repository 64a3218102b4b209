/** Versions that GTM holds. */
import { VersionHistory } from '../../deploy/history.js';
import { isHandMade } from '../../deploy/record/notes.js';
import { readRecord } from '../../deploy/record/record.js';
import { readEach } from '../../gtm/lookup.js';
import { withGtm, type ConnectionOptions } from '../connect.js';
import type { Run } from '../run.js';
import type { Deployed } from './source.js';
import { versionOf, type Version } from './version.js';

export function readDeployed(
  sources: readonly Deployed[],
  options: ConnectionOptions,
  run: Run,
): Promise<Version[]> {
  const ids = [...new Set(sources.map(({ id }) => id))];
  return withGtm(options, run, { scopes: ['readonly'] }, async (session) => {
    const histories = await readEach(
      session,
      ids.map((id) => ({ id })),
      (container) => VersionHistory.open(container),
    );
    const versions: Version[] = [];
    for (const source of sources) {
      const history = histories[ids.indexOf(source.id)] as VersionHistory;
      const version = await history.get(source.version);
      // A version made by hand still holds the secrets that gtmctl deployed.
      if (isHandMade(version)) await readRecord(history);
      const which = source.version === version.id ? '' : `${source.version} `;
      const where = ids.length > 1 ? ` of ${source.id}` : '';
      versions.push({
        ...versionOf(version.wire, `${which}version ${version.id}${where}`),
        id: source.id,
        usageContext: history.container.usageContext,
        history: history.known,
        live: history.live?.id,
      });
    }
    return versions;
  });
}
