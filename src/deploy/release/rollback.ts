/** Back to an earlier version. Publishing comes first; nothing that can wait is done before it. */
import type { ContainerApi, Version } from '../../gtm/container.js';
import type { Scope } from '../../gtm/credentials.js';
import { failedWith, Interrupted, MissingVersion } from '../../gtm/errors.js';
import { rollbackCommand } from '../../model/command.js';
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
    `Pick one from \`${container.versionsCommand}\`, and pass --to-version N.`,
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

/** A new workspace starts from the latest version, which would bring the rolled-back change back. */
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

/** The step's problems, each with the command that finishes the rollback. */
async function problemsOf(step: Promise<void>, { container, to }: Rollback): Promise<Problem[]> {
  try {
    await step;
    return [];
  } catch (cause) {
    if (!(cause instanceof UserError)) throw cause;
    if (cause instanceof MissingVersion) return cause.problems;
    // A second rollback with no number would go one version further back.
    const finish = `To finish: ${container.session.suggest(rollbackCommand(container.publicId, to))}`;
    return cause.problems.map(({ hint, ...problem }) => ({
      ...problem,
      hint: hint && !(cause instanceof Interrupted) ? `${hint} ${finish}` : finish,
    }));
  }
}

/** Never throws a UserError: each result holds its own problems. */
export async function rollBack(
  rollbacks: readonly Rollback[],
  keepLatest: boolean,
): Promise<RollbackResult[]> {
  const results = new Map<Rollback, RollbackResult>();
  for (const rollback of rollbacks) {
    const { container, live, to } = rollback;
    const problems = await problemsOf(publish(rollback), rollback);
    const failure = container.mayHavePublished ? 'unknown' : 'failed';
    const success = to === live.id ? 'unchanged' : 'published';
    results.set(rollback, {
      container: container.publicId,
      status: problems.length > 0 ? failure : success,
      version: to,
      previousVersion: live.id,
      problems,
    });
  }
  for (const [rollback, result] of results) {
    if (keepLatest || result.problems.length > 0) continue;
    const copy = makeLatest(rollback).then((id) => {
      result.latestVersion = id;
    });
    result.problems = await problemsOf(copy, rollback);
  }
  return [...results.values()];
}
