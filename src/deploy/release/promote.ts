/** `publish`: an existing version goes live as it is. */
import type { ContainerApi } from '../../gtm/container.js';
import { renamesBetween } from '../../gtm/wire/ids.js';
import { problemsIn } from '../../model/problem.js';
import type { OnDrift } from '../../model/target.js';
import { emptyOutcome, type PlannedOutcome } from '../../plan/outcome.js';
import { againstLive, type Comparison } from '../../plan/plan.js';
import { changesBetween, differencesBetween } from '../compare-versions.js';
import { isNewer, VersionHistory, type ReadVersion } from '../history.js';
import { driftProblem, readDrift } from '../prepare/drift.js';
import { aboutContents, amendRecord } from '../record/amend.js';
import { fromRanges } from '../record/id-ranges.js';
import { isHandMade, type Notes } from '../record/notes.js';
import { carried, readRecord, recordIn, type ContainerRecord } from '../record/record.js';
import { publishOver } from './publish-gate.js';

export interface Promotion {
  history: VersionHistory;
  version: ReadVersion;
  /** Absent when the version is live already. */
  record?: ContainerRecord;
  outcome: PlannedOutcome<Comparison>;
}

/** The version that was live when this one was built. Changes since then are not in it. */
async function builtAgainst(
  history: VersionHistory,
  { undid }: ContainerRecord,
  version: ReadVersion,
) {
  const live = history.requireLive();
  const wasRolledBack = undid.some(({ from, at }) => from === version.id && at !== from);
  if (wasRolledBack) return version;
  // A hand-made version grew from the one below it, so only an older one lacks anything.
  if (isHandMade(version)) return isNewer(version.id, live.id) ? live : version;
  const { replaces, pending, format } = version.notes ?? {};
  // Format 1 does not say whether the version has been live.
  if (!pending && format !== 1 && isNewer(live.id, version.id)) return version;
  if (replaces === undefined) return undefined;
  return (isNewer(version.id, replaces) ? await history.find(replaces) : undefined) ?? version;
}

async function checkDrift(
  history: VersionHistory,
  record: ContainerRecord,
  version: ReadVersion,
  onDrift: OnDrift | undefined,
) {
  const { live } = history;
  if (!live) return {};
  const changes = {
    differences: differencesBetween(live, version),
    renames: renamesBetween(live.snapshot, version.snapshot),
  };
  const drift = await readDrift(
    history,
    record,
    await builtAgainst(history, record, version),
    changes,
  );
  const pull = history.container.session.suggest({
    name: 'pull',
    flags: { container: history.container.publicId },
  });
  const toKeep = `To keep the changes, run \`${pull}\` and build a new version.`;
  const problem = driftProblem(
    drift,
    `version ${version.id} was built`,
    onDrift ?? version.notes?.onDrift,
    toKeep,
  );
  return problem ? { drift, problems: [problem] } : {};
}

/** Without `onDrift`, the setting that the version was built with applies. */
export async function preparePromotion(
  container: ContainerApi,
  id: string,
  onDrift?: OnDrift,
): Promise<Promotion> {
  const history = await VersionHistory.open(container);
  const { live } = history;
  const version = await history.get(id);
  const record = version === live ? undefined : await readRecord(history);
  const plan: Comparison = {
    container: container.publicId,
    name: `Version ${id}`,
    against: againstLive(live?.id),
    changes: record ? await changesBetween(history, live, version) : [],
    ...(record && (await checkDrift(history, record, version, onDrift))),
  };
  const versionUrl = container.link(`versions/${id}`);
  const outcome = { ...emptyOutcome(container.publicId, live?.id), version: id, versionUrl, plan };
  return { history, version, record, outcome };
}

/** The version's record now that it is live. Its owner has deployed it only if it was still to go live. */
function recordAfter(
  history: VersionHistory,
  { holder }: ContainerRecord,
  version: ReadVersion,
): Notes {
  const { notes, id } = version;
  const record = recordIn(holder, id);
  const owners = new Map(record.owners);
  if (notes?.pending && notes.owner !== undefined)
    owners.set(notes.owner, { version: id, ids: fromRanges(notes.ids) });
  const isFirstFormat = notes?.format === 1 && !notes.handMade && isNewer(id, history.live?.id);
  return {
    ...notes,
    ...aboutContents(history, version),
    ...carried(history, { ...record, owners, anyOwner: isFirstFormat ? id : record.anyOwner }),
    replaces: history.live?.id,
    handMade: isHandMade(version) || undefined,
    ...{
      pending: undefined,
      environment: undefined,
      owner: undefined,
      ids: undefined,
      restoredFrom: undefined,
    },
  };
}

/** Never throws a UserError: the outcome holds it. */
export async function promote({ history, version, record, outcome }: Promotion): Promise<void> {
  const { container, live } = history;
  outcome.status = 'unchanged';
  if (!record) return;
  try {
    await publishOver(container, version, live?.id);
  } catch (cause) {
    outcome.problems = problemsIn(cause);
    outcome.status = container.mayHavePublished ? 'unknown' : 'failed';
    return;
  }
  outcome.status = 'published';
  const consequence = `A rollback of this version needs --to-version${live ? ` ${live.id}` : ''}.`;
  outcome.problems = await amendRecord(
    container,
    version,
    recordAfter(history, record, version),
    consequence,
  );
}
