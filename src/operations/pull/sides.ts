/** Reads the versions of one container that a pull merges. */
import { resolve } from 'node:path';
import { isNewer, VersionHistory, type ReadVersion } from '../../deploy/history.js';
import { readNotes } from '../../deploy/record/notes.js';
import {
  idsOfOtherOwners,
  lastSyncedVersion,
  numberForLive,
  ownedIds,
  readRecord,
} from '../../deploy/record/record.js';
import { secretsIn, type Contents } from '../../deploy/record/secrets.js';
import { WorkspaceContents } from '../../deploy/workspace-contents.js';
import type { ContainerApi } from '../../gtm/container.js';
import { idsByKey, renamesBetween, type EntityId } from '../../gtm/wire/ids.js';
import { text, type Snapshot } from '../../gtm/wire/wire.js';
import { WorkspaceApi } from '../../gtm/workspace.js';
import type { Key } from '../../model/entity.js';
import { UserError } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import { mergeSensitive } from '../../plan/mask.js';
import type { Sides } from '../../plan/merge/sides.js';
import { parseSource } from '../sources/source.js';
import { readExport, type Version } from '../sources/version.js';

/** `container` is the one that the source itself names. */
export type Source = { container?: string } & (
  | { is: 'version'; version: string }
  | { is: 'workspace'; name: string }
  | { is: 'export'; file: Version }
);

export interface Read {
  /** `live version 5`, `workspace "Promo"` or a file's path. Absent when the container lacks it. */
  source?: string;
  lastSynced?: string;
  /** The new `syncedWith`. */
  syncedWith?: string;
  liveVersion?: string;
  sides?: Sides;
  /** What the source holds and a definition cannot, in words. */
  leftOut: string[];
}

export function sourceOf(
  { workspace, from }: { workspace?: string; from?: string },
  cwd: string,
): Source {
  if (workspace !== undefined) return { is: 'workspace', name: workspace };
  if (from === undefined) return { is: 'version', version: 'live' };
  if (/^(live|latest|[1-9]\d*)$/.test(from)) return { is: 'version', version: from };
  const source = parseSource(from);
  if (source.is === 'deployed')
    return { is: 'version', version: source.version, container: source.id };
  const file = source.is === 'path' && from !== '' && readExport(resolve(cwd, from), from);
  if (file) return { is: 'export', file, container: file.id };
  throw new UserError(
    `"${from}" is neither a version nor a GTM export.`,
    'Give --from a number, latest, GTM-XXXXXXX@47 or an exported .json file.',
  );
}

interface Theirs extends Contents {
  label: string;
  version?: ReadVersion;
  /** Its ids are this container's. */
  isOwn: boolean;
}

async function readWorkspace(history: VersionHistory, name: string, target: Target) {
  const workspace = (await WorkspaceApi.list(history.container)).find((one) => one.name === name);
  if (!workspace) return undefined;
  const latest = await history.latest();
  const contents = await new WorkspaceContents(
    workspace,
    latest?.wire ?? {},
    target.entities,
  ).refresh();
  if (contents.conflicts.length > 0)
    throw new UserError(
      `The workspace "${name}" has conflicts in GTM.`,
      `Resolve them first: ${workspace.link}`,
    );
  await contents.relist('builtInVariable');
  return { label: `workspace "${name}"`, snapshot: contents.snapshot, isOwn: true };
}

async function readTheirs(
  history: VersionHistory,
  source: Source,
  target: Target,
): Promise<Theirs | undefined> {
  if (source.is === 'workspace') return readWorkspace(history, source.name, target);
  if (source.is === 'export') {
    const { wire, label, id } = source.file;
    const notes = readNotes({ description: text(wire.description) ?? '' });
    return {
      label,
      notes,
      snapshot: history.snapshotOf(wire),
      isOwn: id === history.container.publicId,
    };
  }
  if (source.version === 'live' && !history.live) return undefined;
  const version = await history.get(source.version);
  const label = `${version.id === history.live?.id ? 'live ' : ''}version ${version.id}`;
  return { label, version, notes: version.notes, snapshot: version.snapshot, isOwn: true };
}

const keysWith = (ids: ReadonlySet<EntityId>, snapshot: Snapshot | undefined) =>
  [...(snapshot ? idsByKey(snapshot) : [])].flatMap(([key, id]): Key[] =>
    ids.has(id) ? [key] : [],
  );

export async function readSides(
  container: ContainerApi,
  target: Target,
  source: Source,
): Promise<Read> {
  const history = await VersionHistory.open(container, target.entities);
  const { live } = history;
  const theirs = await readTheirs(history, source, target);
  if (!theirs) return { liveVersion: live?.id, leftOut: [] };
  const record = await readRecord(history, target);
  const synced = await lastSyncedVersion(history, record, target);
  const found = { source: theirs.label, lastSynced: synced?.id, liveVersion: live?.id };

  const isLive = live !== undefined && theirs.version?.id === live.id;
  // Git has seen a version that has not gone live yet. The live one holds nothing newer.
  if (
    isLive &&
    synced &&
    isNewer(synced.id, live.id) &&
    !record.undid.some(({ to }) => to === live.id)
  )
    return { ...found, leftOut: [] };

  const renamesFrom = (version: Contents | undefined) =>
    version && theirs.isOwn
      ? renamesBetween(version.snapshot, theirs.snapshot)
      : new Map<Key, Key>();
  const others = idsOfOtherOwners(record, target);
  const shown = [synced ?? [], theirs.isOwn ? theirs : []].flat();
  const sides: Sides = {
    target,
    base: synced?.snapshot.entities,
    theirs: theirs.snapshot.entities,
    renames: renamesFrom(synced),
    live: isLive
      ? undefined
      : { entities: live?.snapshot.entities ?? new Map(), renames: renamesFrom(live) },
    foreign: new Set(shown.flatMap(({ snapshot }) => keysWith(others, snapshot))),
    deployed: new Set(keysWith(ownedIds(record, target), synced?.snapshot)),
    sensitive: mergeSensitive([
      secretsIn(shown, history.known).fields,
      theirs.notes?.sensitive ?? {},
    ]),
    defaults: new Set(history.known.flatMap(({ notes }) => notes?.serverDefaults ?? [])),
  };
  const number = isLive ? numberForLive(record, live.id) : undefined;
  return {
    ...found,
    sides,
    syncedWith:
      number && isNewer(number, synced?.id) ? `${container.publicId}@${number}` : undefined,
    leftOut: theirs.snapshot.leftOut.filter((what) => !synced?.snapshot.leftOut.includes(what)),
  };
}
