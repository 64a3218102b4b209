/** The one way in which a version goes live, for `apply`, `publish` and `rollback`. */
import type { ContainerApi, Version } from '../../gtm/container.js';
import { UserError } from '../../model/problem.js';

/** Someone else published after the plan was made. */
export class LiveVersionMoved extends UserError {}

/**
 * Publishes only over `expected`, the version that the plan was made against. The API cannot make a
 * publish depend on that, so the live version is read straight before each attempt, with no wait between.
 */
export function publishOver(
  container: ContainerApi,
  version: Pick<Version, 'id' | 'fingerprint'>,
  expected: string | undefined,
): Promise<void> {
  return container.publish(version, async function assertLiveVersionUnchanged() {
    const live = await container.liveIdNow();
    if (live === expected || live === version.id) return;
    throw new LiveVersionMoved(
      `Someone published version ${live} during this run, so version ${version.id} was not published.`,
      'Look at what they published, then run again.',
    );
  });
}
