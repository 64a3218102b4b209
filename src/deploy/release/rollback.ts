/** Back to an earlier version. Publishing comes first; nothing that can wait is done before it. */
import type { Scope } from '../../gtm/credentials.js';
import { failedWith, Interrupted, MissingVersion } from '../../gtm/errors.js';
import { changedIds } from '../../gtm/wire/ids.js';
import { rollbackCommand } from '../../model/command.js';
import { problemsIn, UserError, type Problem } from '../../model/problem.js';
import type { RollbackPlan, RollbackResult } from '../../plan/outcome.js';
import { changesBetween } from '../compare-versions.js';
import type { ReadVersion, VersionHistory } from '../history.js';
import { aboutContents, amendRecord } from '../record/amend.js';
import { versionName, type Notes } from '../record/notes.js';
import {
  carried,
  isBareCopyOf,
  isRollbackCopy,
  numberForLive,
  readRecord,
  recordIn,
  type ContainerRecord,
} from '../record/record.js';
import { LiveVersionMoved, publishOver } from './publish-gate.js';
import { rolledBackFrom, versionToGoBackTo } from './rollback-target.js';

export interface Rollback {
  history: VersionHistory;
  live: ReadVersion;
  to: string;
}

export function rollbackScopes(keepLatest = false): Scope[] {
  return keepLatest
    ? ['readonly', 'publish']
    : ['edit.containers', 'edit.containerversions', 'publish'];
}

/** With `to`, it makes no request. */
export async function prepareRollback(
  history: VersionHistory,
  { to, from }: { to?: string; from?: string },
): Promise<Rollback> {
  const live = history.requireLive();
  const { publicId, versionsCommand } = history.container;
  if (from !== undefined && from !== live.id) {
    throw new UserError(
      `Version ${live.id} of ${publicId} is live, not version ${from}. Nothing was changed.`,
      live.id === to
        ? 'This rollback has been done already.'
        : `It has been rolled back already, or someone has published since. See \`${versionsCommand}\`.`,
    );
  }
  return { history, live, to: to ?? (await versionToGoBackTo(history)) };
}

export const isUnpublishedWork = (latest: ReadVersion, live: ReadVersion) =>
  latest.id !== live.id && !isRollbackCopy(latest) && !isBareCopyOf(latest, live.id);

/** What the rollback changes on the site, and what else its operator should know. */
export async function describeRollback(
  { history, live, to }: Rollback,
  keepLatest: boolean,
): Promise<RollbackPlan> {
  const version = await history.get(to);
  const record = await readRecord(history);
  const latest = await history.latest();
  const isUnpublished = latest && latest !== version && isUnpublishedWork(latest, live);
  const isReplaced =
    !keepLatest && !(version === live && (record.isOutOfOrder || isFinished(record, live)));
  return {
    container: history.container.publicId,
    version: to,
    versionName: version.name,
    previousVersion: live.id,
    previousVersionName: live.name,
    changes: await changesBetween(history, live, version),
    rolledBackFrom: version === live ? undefined : rolledBackFrom(record, live),
    unpublished:
      isUnpublished && isReplaced ? { version: latest.id, name: latest.name } : undefined,
  };
}

const isFinished = (record: ContainerRecord, live: ReadVersion) =>
  numberForLive(record, live.id) !== live.id;

async function publish({ history: { container }, live, to }: Rollback): Promise<void> {
  try {
    if (to !== live.id) await publishOver(container, { id: to }, live.id);
  } catch (cause) {
    // GTM gives one answer for a missing version and a missing permission.
    if (failedWith(cause, 404)) await container.version(to);
    throw cause;
  }
}

/** `at` is the latest version now. An owner keeps its last deploy, so that the change cannot come back unseen. */
function recordAfter(
  { history, live }: Rollback,
  record: ContainerRecord,
  version: ReadVersion,
  at: string,
): Notes {
  const then = recordIn(version, version.id).owners;
  // What the rolled-back deploy deleted is back, and is its owner's again.
  const owners = new Map(
    Array.from(record.owners, ([name, { version: deployed, ids }]) => [
      name,
      { version: deployed, ids: new Set([...ids, ...(then.get(name)?.ids ?? [])]) },
    ]),
  );
  const forward = carried(history, { ...record, owners });
  // A run that finishes an earlier one finds the old version live already.
  const from = version === live ? (record.holder ?? live).id : live.id;
  const undo = { from, to: version.id, at, copy: at === version.id ? undefined : (true as const) };
  return {
    ...aboutContents(history, version),
    ...forward,
    undid: [...(forward.undid ?? []), undo],
  };
}

/** A new workspace starts from the latest version, which would bring the rolled-back change back. */
async function makeLatest(rollback: Rollback, result: RollbackResult): Promise<Problem[]> {
  const { history, live, to } = rollback;
  const { container } = history;
  const [version, latest, record] = [
    await history.get(to),
    await history.latest(),
    await readRecord(history),
  ];
  const consequence = 'The next deploy may not see that this version was rolled back to.';
  if (version === live && (latest === live || isFinished(record, live))) return [];
  if (latest === version) {
    const notes = {
      handMade: version.notes ? undefined : (true as const),
      ...version.notes,
      ...recordAfter(rollback, record, version, to),
    };
    return amendRecord(
      container,
      version,
      {
        ...notes,
        pending: undefined,
        owner: undefined,
        replaces: version.notes?.pending ? undefined : notes.replaces,
      },
      consequence,
    );
  }
  const hasCopy = version === live && latest && changedIds(version.wire, latest.wire).length === 0;
  if (hasCopy && !isBareCopyOf(latest, to)) return [];
  const copy = hasCopy ? latest : await container.setLatest(version, latest?.id);
  result.latestVersion = copy.id;
  const named = { ...copy, name: versionName(`Rolled back to version ${to}`) };
  return amendRecord(
    container,
    named,
    recordAfter(rollback, record, version, copy.id),
    consequence,
  );
}

/** Each problem gets the command that finishes the rollback. `live` is the version that is known to be live. */
function withFinishCommand(
  cause: unknown,
  { history: { container }, to }: Rollback,
  live: string | undefined,
): Problem[] {
  if (cause instanceof MissingVersion || cause instanceof LiveVersionMoved) return cause.problems;
  const finish = `To finish: ${container.session.suggest(rollbackCommand(container.publicId, to, live))}`;
  return problemsIn(cause).map(({ hint, ...problem }) => ({
    ...problem,
    hint: hint && !(cause instanceof Interrupted) ? `${hint} ${finish}` : finish,
  }));
}

/** Never throws a UserError: each result holds its own problems. */
export async function rollBack(
  rollbacks: readonly Rollback[],
  keepLatest: boolean,
): Promise<RollbackResult[]> {
  const results = new Map<Rollback, RollbackResult>();
  for (const rollback of rollbacks) {
    const {
      history: { container },
      live,
      to,
    } = rollback;
    const status = to === live.id ? 'unchanged' : 'published';
    const result: RollbackResult = {
      container: container.publicId,
      status,
      version: to,
      previousVersion: live.id,
      problems: [],
    };
    results.set(rollback, result);
    await publish(rollback).catch((cause: unknown) => {
      result.status = container.mayHavePublished ? 'unknown' : 'failed';
      result.problems = withFinishCommand(
        cause,
        rollback,
        container.mayHavePublished ? undefined : live.id,
      );
    });
  }
  for (const [rollback, result] of results) {
    if (result.problems.length > 0) continue;
    try {
      Object.assign(result, await describeRollback(rollback, keepLatest));
      if (!keepLatest) result.problems = await makeLatest(rollback, result);
    } catch (cause) {
      result.problems = withFinishCommand(cause, rollback, rollback.to);
    }
  }
  return [...results.values()];
}
