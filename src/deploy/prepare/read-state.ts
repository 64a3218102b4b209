/** Everything that a plan needs to know of one container, in as few reads as it can be had. */
import type { ContainerApi } from '../../gtm/container.js';
import { listEnvironments, type StoredEnvironment } from '../../gtm/environments.js';
import { WorkspaceApi } from '../../gtm/workspace.js';
import { entitiesOf, type Entities, type Entity } from '../../model/entity.js';
import { UserError } from '../../model/problem.js';
import { reveal, type Secrets } from '../../model/secrets.js';
import type { Target } from '../../model/target.js';
import { compare, subject } from '../../plan/diff.js';
import type { Drift } from '../../plan/plan.js';
import { isNewer, VersionHistory, type ReadVersion } from '../history.js';
import { isHandMade } from '../record/notes.js';
import {
  isDeployRecord,
  isRollbackCopy,
  lastSyncedVersion,
  ownedIds,
  ownerOf,
  readRecord,
  recordIn,
  type ContainerRecord,
} from '../record/record.js';
import { WorkspaceContents } from '../workspace-contents.js';
import { Differ, type Diff } from './differ.js';
import { readDrift } from './drift.js';
import { deployBeforeRenames, keysBeforeRenames } from './earlier-names.js';
import { versionLeftovers, workspaceLeftovers, type Leftovers } from './leftovers.js';

export const DEFAULT_WORKSPACE = 'gtmctl';
const MOST_READS = 3;

export interface Intent {
  /** `plan` writes nothing, `write` stops at the workspace, `release` goes on to a version. */
  goal: 'plan' | 'write' | 'release';
  /** A workspace that the user named. */
  workspace?: string;
  environment?: string;
  /** For a partial rollback: the version that its entities come from. Such a target has no owner. */
  restoredFrom?: ReadVersion;
}

export interface ContainerState {
  target: Target;
  intent: Intent;
  container: ContainerApi;
  history: VersionHistory;
  record: ContainerRecord;
  live?: ReadVersion;
  latestId?: string;
  /** Not read when there is nothing to do. */
  latest?: ReadVersion;
  /** The last version that git has seen, and the changes since then that `liveDiff` undoes. */
  synced?: { version: string; drift: Drift[] };
  defaults: Set<string>;
  /** From what is live. */
  liveDiff: Diff;
  /** From what the workspace holds, or will hold once it is created. Absent when there is nothing to do. */
  workspaceDiff?: Diff;
  /** Absent when no workspace is needed. */
  workspaces?: WorkspaceApi[];
  /** The workspace, if it exists already, and who wrote its changes. */
  contents?: WorkspaceContents;
  changes?: ReturnType<typeof workspaceLeftovers>;
  environments: StoredEnvironment[];
}

/** What GTM puts in a new container is nobody's unpublished work. */
export function starterEntities(latest: ReadVersion | undefined): Entities {
  const isStarter = ({ kind, name, type }: Entity) =>
    kind === 'builtInVariable' || (type === 'gaaw_client' && name === 'GA4');
  const isUnedited = latest && (latest.id === '1' || !isHandMade(latest));
  return entitiesOf(isUnedited ? [...latest.snapshot.entities.values()].filter(isStarter) : []);
}

/** Compares the definition with what is live. */
async function readLive(
  history: VersionHistory,
  target: Target,
  desired: Entities,
  intent: Intent,
) {
  const { live } = history;
  const baseline = live?.snapshot.entities ?? starterEntities(await history.latest());
  const differ = new Differ(target, desired, baseline);
  function diffWith(record: ContainerRecord): Diff {
    differ.owned = ownedIds(record, target);
    for (const version of [live, record.holder])
      for (const value of version?.notes?.serverDefaults ?? []) differ.defaults.add(value);
    const diff = differ.diff(live?.snapshot, baseline);
    if (live) return diff;
    // What the definition asks for is still to be published, even if GTM starts with it.
    const current = new Map([...diff.current].filter(([key]) => !desired.has(key)));
    return { ...diff, current, differences: compare(current, diff.next, differ.defaults) };
  }

  // To find that there is nothing to do, the live version's own record is enough.
  const first =
    live && isDeployRecord(live, live.id)
      ? recordIn(live, live.id)
      : await readRecord(history, target);
  let liveDiff = diffWith(first);
  if (liveDiff.differences.length === 0 && intent.workspace === undefined)
    return { differ, record: first, liveDiff };

  const record = await readRecord(history, target);
  const hasDrift = live && !intent.restoredFrom && liveDiff.differences.length > 0;
  const base = hasDrift ? await lastSyncedVersion(history, record, target) : undefined;
  const deployed = base && (await deployBeforeRenames(history, record, target, liveDiff));
  const pulled = base
    ? [...(await keysBeforeRenames(history, record, target, base, liveDiff))]
    : [];
  for (const [id, key] of pulled) differ.pair(id, key);
  const older = [deployed, base].filter((one) => one !== undefined).filter((one) => one !== live);
  for (const version of older) differ.pairWith(version.snapshot);
  if (record.holder !== first.holder || older.length + pulled.length > 0)
    liveDiff = diffWith(record);
  if (live) differ.pairWith(live.snapshot, liveDiff.renames);
  const synced = base && {
    version: base.id,
    drift: await readDrift(history, record, base, {
      ...liveDiff,
      target,
      defaults: differ.defaults,
    }),
  };
  return { differ, record, liveDiff, synced };
}

/** A colleague may have published the latest version just after the live one was read. */
async function hasLiveMoved({ container, live }: VersionHistory, latest: ReadVersion | undefined) {
  if (!latest || latest.id === '1' || !isNewer(latest.id, live?.id)) return false;
  if (latest.notes?.pending || isRollbackCopy(latest)) return false;
  return (await container.live())?.id !== live?.id;
}

/** Undefined when someone published while it was being read. */
async function readOnce(
  container: ContainerApi,
  target: Target,
  desired: Entities,
  intent: Intent,
): Promise<ContainerState | undefined> {
  const history = await VersionHistory.open(container, desired);
  const { live } = history;
  const needsEnvironments = target.environments.length > 0 || intent.environment !== undefined;
  const [latestId, environments] = await Promise.all([
    history.latestId(),
    needsEnvironments ? listEnvironments(container) : [],
  ]);
  const { differ, ...compared } = await readLive(history, target, desired, intent);
  const { defaults } = differ;
  const state: ContainerState = {
    ...compared,
    target,
    intent,
    container,
    history,
    live,
    latestId,
    defaults,
    environments,
  };

  const isLive = state.liveDiff.differences.length === 0;
  const asksForWorkspace = intent.workspace !== undefined && intent.goal !== 'release';
  if (isLive && !asksForWorkspace) return state;

  const latest = await history.latest();
  if (await hasLiveMoved(history, latest)) return undefined;
  for (const value of latest?.notes?.serverDefaults ?? []) defaults.add(value);
  const inVersion = versionLeftovers(history, state.record, latest, ownerOf(target));
  const diffOf = (
    from: Pick<ReadVersion, 'snapshot'> | undefined,
    leftovers: Leftovers,
    base?: ReadVersion,
  ) =>
    from && leftovers.wrote.size + leftovers.serverAdded.size + inVersion.wrote.size > 0
      ? differ.diffWithout(
          from.snapshot,
          history.snapshotOf(leftovers.without, base?.wire),
          leftovers.serverAdded,
        )
      : differ.diff(from?.snapshot);
  state.latest = latest;
  state.workspaceDiff = live && latest === live ? state.liveDiff : diffOf(latest, inVersion);

  // The latest version is the planned one, so publishing it needs no workspace.
  const isBuilt = state.workspaceDiff.differences.length === 0;
  if (isBuilt && intent.goal !== 'write' && !asksForWorkspace) return state;
  const workspaces = await WorkspaceApi.list(container);
  const existing = workspaces.find(({ name }) => name === (intent.workspace ?? DEFAULT_WORKSPACE));
  if (!existing) return isLive ? { ...state, workspaceDiff: undefined } : { ...state, workspaces };

  const contents = await new WorkspaceContents(existing, latest?.wire ?? {}, desired).refresh();
  const { differences } = differ.diff(contents.snapshot);
  if (differences.some((one) => subject(one).kind === 'builtInVariable'))
    await contents.relist('builtInVariable');
  const changes = workspaceLeftovers(contents, inVersion, desired);
  return {
    ...state,
    workspaces,
    contents,
    changes,
    workspaceDiff: diffOf(contents, changes, latest),
  };
}

export async function readState(
  container: ContainerApi,
  target: Target,
  secrets: Secrets,
  intent: Intent,
): Promise<ContainerState> {
  const desired = reveal(target, secrets);
  for (let read = 0; read < MOST_READS; read++) {
    const state = await readOnce(container, target, desired, intent);
    if (state) return state;
  }
  throw new UserError(
    `Someone keeps publishing ${container.publicId} while it is being read. Nothing was written.`,
    'Run again when they have finished.',
  );
}
