/**
 * What the versions' notes say of a container now: who deployed what, and what was rolled back.
 * The API keeps no publish history. So a version that gtmctl built counts as having been live
 * unless it is marked `pending`, or the live version, which grew from it, is newer.
 */
import type { EntityId } from '../../gtm/wire/ids.js';
import type { Target } from '../../model/target.js';
import { isNewer, type ReadVersion, type VersionHistory } from '../history.js';
import { fromRanges, toRanges } from './id-ranges.js';
import { FORMAT, type Notes, type Undo } from './notes.js';

export interface Owner {
  version: string;
  ids: ReadonlySet<EntityId>;
}

export interface ContainerRecord {
  /** The version whose notes hold it. Absent when gtmctl has never deployed the container. */
  holder?: ReadVersion;
  owners: ReadonlyMap<string, Owner>;
  anyOwner?: string;
  undid: (Undo & { at: string })[];
  /** The holder is newer than the live version, and nothing says why it is not live. */
  isOutOfOrder: boolean;
}

const MOST_UNDOS = 5;

export const ownerOf = ({ owner, ownerPath, file }: Target) => owner ?? ownerPath ?? file;

/** The copy that a rollback saved as the latest version. */
export const isRollbackCopy = ({ id, notes }: ReadVersion) =>
  notes?.undid?.some(({ copy, at }) => copy && at === id) === true;

/** The name that GTM gives a copy. It stays on one whose record could not be written. */
export const isBareCopyOf = (version: ReadVersion | undefined, id: string) =>
  version?.name === `Restored_${id}`;

/** The record as one version has it, while `live` is live. */
export function recordIn(
  holder: ReadVersion | undefined,
  live: string | undefined,
): ContainerRecord {
  if (!holder?.notes) return { owners: new Map(), undid: [], isOutOfOrder: false };
  const { id, notes } = holder;
  const owners = new Map(
    Object.entries(notes.owners ?? {}).map(([name, { version, ids }]) => [
      name,
      { version, ids: fromRanges(ids) },
    ]),
  );
  const isAhead = isNewer(id, live);
  const wentLive = live !== undefined && !(isAhead && notes.pending);
  if (notes.owner !== undefined && wentLive)
    owners.set(notes.owner, { version: id, ids: fromRanges(notes.ids) });

  const undid = (notes.undid ?? [])
    .filter(({ at }) => at !== undefined || wentLive)
    .map((undo) => ({ ...undo, at: undo.at ?? id }));
  const isOutOfOrder = isAhead && wentLive && !isRollbackCopy(holder);
  // Publishing an older version in the GTM UI is a rollback too.
  if (isOutOfOrder) undid.push({ from: id, to: live, at: id });
  const anyOwner = notes.format === 1 ? id : notes.anyOwner;
  return { holder, owners, anyOwner, undid, isOutOfOrder };
}

/** Format 1 does not say whether a version went live, or who deployed a hand-made one. */
export const isDeployRecord = ({ id, notes }: ReadVersion, live: string | undefined) =>
  notes !== undefined && (notes.format > 1 || (!notes.handMade && !isNewer(id, live)));

/** The version of this container that git has seen. */
const syncedIn = ({ container }: VersionHistory, target?: Target) =>
  target?.syncedWith?.container === container.publicId ? target.syncedWith.version : undefined;

export async function readRecord(
  history: VersionHistory,
  target?: Target,
): Promise<ContainerRecord> {
  const { live } = history;
  // A format 1 rollback left no record but its copy, so the versions below that may have been live.
  const latest = await history.latest();
  const highest = live && isBareCopyOf(latest, live.id) ? latest : live;
  const newest = await history.newest(
    (version) => isDeployRecord(version, highest?.id),
    syncedIn(history, target),
  );
  const sequenceOf = (version?: ReadVersion) => version?.notes?.sequence ?? 0;
  return recordIn(sequenceOf(live) > sequenceOf(newest) ? live : newest, live?.id);
}

/** The part of the record that every new version carries forward. */
export function carried(
  history: VersionHistory,
  { owners, anyOwner, undid }: ContainerRecord,
): Notes {
  const deploys = [...Array.from(owners.values(), ({ version }) => version), anyOwner ?? []].flat();
  const stored = Array.from(
    owners,
    ([name, { version, ids }]) => [name, { version, ids: toRanges(ids) }] as const,
  );
  return {
    format: FORMAT,
    sequence: Math.max(0, ...history.known.map(({ notes }) => notes?.sequence ?? 0)) + 1,
    owners: Object.fromEntries(stored),
    anyOwner,
    // A rollback matters until every owner has deployed after it.
    undid: undid.filter(({ at }) => deploys.some((id) => !isNewer(id, at))).slice(-MOST_UNDOS),
  };
}

export function lastDeployOf({ owners, anyOwner }: ContainerRecord, target: Target) {
  // A definition that has just been given an `owner` deployed under its path until now.
  const owner = owners.get(ownerOf(target)) ?? owners.get(target.ownerPath ?? '');
  return owner?.version ?? anyOwner;
}

/** The later of the owner's last deploy and the definition's `syncedWith`. */
export async function lastSyncedVersion(
  history: VersionHistory,
  record: ContainerRecord,
  target: Target,
): Promise<ReadVersion | undefined> {
  const deployed = lastDeployOf(record, target);
  const synced = syncedIn(history, target);
  if (synced !== undefined && isNewer(synced, deployed)) {
    const version = await history.find(synced);
    if (version) return version;
  }
  if (deployed === undefined) return undefined;
  const version = await history.find(deployed);
  if (version) return version;
  // It has been deleted. An older one can only make more changes count as drift.
  const older = (await history.headers()).find(({ id }) => isNewer(deployed, id));
  return older && history.find(older.id);
}

/** The number that says "git has seen the live version". After a rollback, that is its copy. */
export function numberForLive({ undid }: ContainerRecord, live: string): string {
  const last = undid.at(-1);
  return last?.copy && last.to === live ? last.at : live;
}

/** The entities that owners other than this definition's have deployed. */
export function idsOfOtherOwners({ owners }: ContainerRecord, target: Target): Set<EntityId> {
  const others = [...owners].filter(
    ([name]) => name !== ownerOf(target) && name !== target.ownerPath,
  );
  return new Set(others.flatMap(([, { ids }]) => [...ids]));
}

/** The entities that this owner has deployed, and no other. */
export function ownedIds(record: ContainerRecord, target: Target): Set<EntityId> {
  const others = idsOfOtherOwners(record, target);
  return new Set(
    [...(record.owners.get(ownerOf(target))?.ids ?? [])].filter((id) => !others.has(id)),
  );
}
