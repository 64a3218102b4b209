import { VersionHistory } from '../deploy/history.js';
import { listVersions } from '../deploy/list-versions.js';
import type { History } from '../plan/outcome.js';
import { readEach } from '../gtm/lookup.js';
import { withGtm } from './connect.js';
import { chosenContainers, type ContainerOptions, type Containers } from './container-ids.js';
import { perform } from './run.js';

export interface VersionsOptions extends ContainerOptions {
  /** Only the versions in which these entities changed, as `KIND:NAME`. */
  only?: readonly string[];
}

/** Each container's versions, newest first. */
export function versions(
  containers?: Containers,
  options: VersionsOptions = {},
): Promise<History[]> {
  return perform(options, async (run) => {
    const chosen = await chosenContainers(containers, options, run);
    return withGtm(options, run, { scopes: ['readonly'] }, (session) =>
      readEach(session, chosen, async (container) =>
        listVersions(await VersionHistory.open(container), options.only),
      ),
    );
  });
}
