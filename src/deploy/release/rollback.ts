/** Back to an earlier version. Publishing comes first; nothing that can wait is done before it. */
import type { ContainerApi, Version } from '../../gtm/container.js';
import type { Scope } from '../../gtm/credentials.js';
import { failedWith, Interrupted } from '../../gtm/errors.js';
import { UserError, type Problem } from '../../model/problem.js';
import { compare } from '../../plan/diff.js';
import type { RollbackResult } from '../../plan/outcome.js';
import { isHandMade, readNotes } from '../record/notes.js';
import { requireLive, withSnapshot } from '../versions.js';

export interface Rollback {
  container: ContainerApi;
  live: Version;
  to: string;
}

export function rollbackScopes(keepLatest = false): Scope[] {
  return [keepLatest ? 'readonly' : 'edit.containers', 'publish'];
}

/** Two reads, the lookup included. Without a number, the live version's notes say what it replaced. */
export async function prepareRollback(
  container: ContainerApi,
  toVersion?: string,
): Promise<Rollback> {
  const live = await requireLive(container);
  const to = toVersion ?? readNotes(live)?.replaces;
  if (to !== undefined) return { container, live, to };
  const why = isHandMade(live)
    ? 'was made by hand, and what it replaced is not recorded'
    : 'is the first one published';
  throw new UserError(
    `Version ${live.id} of ${container.publicId} ${why}. Nothing was changed.`,
    `Pick one from \`gtmctl versions --container ${container.publicId}\`, and pass --to-version N.`,
  );
}

async function publish({ container, live, to }: Rollback): Promise<void> {
  try {
    if (to !== live.id) await container.publish({ id: to });
  } catch (cause) {
    // GTM gives one answer for a missing version and a missing permission.
    if (failedWith(cause, 404)) await container.version(to);
    throw cause;
  }
}

/** A new workspace starts from the latest version, which would bring the fault back. */
async function makeLatest({ container, live, to }: Rollback): Promise<string | undefined> {
  const latest = await container.latestId();
  if (latest === to) return undefined;
  if (latest !== undefined && to === live.id) {
    const entities = (version: Version) => withSnapshot(container, version).snapshot.entities;
    if (compare(entities(live), entities(await container.version(latest))).length === 0)
      return undefined;
  }
  return container.setLatest(to, latest);
}

/** Never throws a UserError: each result holds its own problems. */
export async function rollBack(
  rollbacks: readonly Rollback[],
  keepLatest: boolean,
): Promise<RollbackResult[]> {
  const results = new Map<Rollback, RollbackResult>();
  async function attempt(
    step: () => Promise<void>,
    { container, to }: Rollback,
    problems: Problem[],
  ) {
    try {
      return void (await step());
    } catch (cause) {
      if (!(cause instanceof UserError)) throw cause;
      // A second rollback with no number would go one version further back.
      const retry = `To finish: gtmctl rollback --container ${container.publicId} --to-version ${to}`;
      const advice = ({ hint = '' }: Problem) => (cause instanceof Interrupted ? '' : hint);
      const isMendable = (hint = '') => hint.includes('gtmctl versions');
      problems.push(
        ...cause.problems.map((problem) =>
          isMendable(problem.hint)
            ? problem
            : { ...problem, hint: `${advice(problem)} ${retry}`.trim() },
        ),
      );
      return cause;
    }
  }

  for (const rollback of rollbacks) {
    const { container, live, to } = rollback;
    const problems: Problem[] = [];
    const failure = await attempt(() => publish(rollback), rollback, problems);
    const status = failure
      ? container.mayHavePublished
        ? 'unknown'
        : 'failed'
      : to === live.id
        ? 'unchanged'
        : 'published';
    results.set(rollback, {
      container: container.publicId,
      status,
      version: to,
      previousVersion: live.id,
      problems,
    });
  }
  for (const [rollback, result] of results) {
    if (keepLatest || result.problems.length > 0) continue;
    await attempt(
      async () => void (result.latestVersion = await makeLatest(rollback)),
      rollback,
      result.problems,
    );
  }
  return [...results.values()];
}
