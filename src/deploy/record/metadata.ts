/** The record for a version that a deploy builds. Later runs have no other memory. */
import { idsByKey, keysById, type EntityId } from '../../gtm/wire/ids.js';
import type { Snapshot } from '../../gtm/wire/wire.js';
import type { Key } from '../../model/entity.js';
import { conceal, type Secrets } from '../../model/secrets.js';
import { isIgnored } from '../../model/target.js';
import { mergeSensitive, sensitiveFields, type SensitiveFields } from '../../plan/mask.js';
import type { ContainerState } from '../prepare/read-state.js';
import { toRanges } from './id-ranges.js';
import type { Notes } from './notes.js';
import { carried, ownedIds, ownerOf } from './record.js';
import { secretsIn, secretsRecord } from './secrets.js';

const MOST_DEFAULTS = 100;

export interface Commit {
  /** With ` with uncommitted changes`, if there were any. */
  commit?: string;
  subject?: string;
}

/** A secret outlasts its definition: its field stays on record until a deploy overwrites it. */
export function secretFields(state: ContainerState): SensitiveFields {
  const { target, intent, live, latest, history, liveDiff, workspaceDiff = liveDiff } = state;
  const replaced = intent.restoredFrom
    ? []
    : [...liveDiff.differences, ...workspaceDiff.differences];
  const overwritten = new Set(
    replaced.flatMap(({ key, before, fields }) =>
      before && target.entities.has(key)
        ? fields.map(({ path }) => `${key}\0${path.join('.')}`)
        : [],
    ),
  );
  const versions = [live, latest, intent.restoredFrom].filter((one) => one !== undefined);
  const surviving = Object.entries(secretsIn(versions, history.known).fields).map(
    ([was, paths]) => {
      const key =
        liveDiff.renames.get(was as Key) ?? workspaceDiff.renames.get(was as Key) ?? (was as Key);
      const left = paths.filter((path) => !overwritten.has(`${key}\0${path}`));
      return workspaceDiff.next.has(key) && left.length > 0 ? { [key]: left } : {};
    },
  );
  return mergeSensitive([sensitiveFields(target), ...surviving]);
}

/** What the definition names, and what it named earlier, is still there and has no other owner. */
export function ownedIn(
  { target, record }: Pick<ContainerState, 'target' | 'record'>,
  snapshot: Snapshot,
): EntityId[] {
  const before = ownedIds(record, target);
  return Array.from(keysById(snapshot)).flatMap(([id, key]) => {
    const entity = snapshot.entities.get(key);
    if (!entity || entity.kind === 'builtInVariable') return [];
    return target.entities.has(key) || (before.has(id) && !isIgnored(target.ignore, entity))
      ? [id]
      : [];
  });
}

function writtenIds({ liveDiff, live }: ContainerState, snapshot: Snapshot): Set<EntityId> {
  const liveKeys = new Map(Array.from(liveDiff.renames, ([from, to]) => [to, from]));
  const ids = liveDiff.differences.flatMap(({ key }) => [
    idsByKey(snapshot).get(key),
    live && idsByKey(live.snapshot).get(liveKeys.get(key) ?? key),
  ]);
  return new Set(ids.filter((id) => id !== undefined));
}

/** `snapshot` is the version, or the workspace that it is made of. `serverAdded` is what GTM added to it. */
export function metadataForVersionNotes(
  state: ContainerState,
  snapshot: Snapshot,
  {
    secrets,
    serverAdded,
    commit,
    subject,
  }: Commit & { secrets: Secrets; serverAdded: Iterable<Key> },
): Notes {
  const { target, intent, history, record, live, defaults } = state;
  const restoredFrom = intent.restoredFrom?.id;
  const forward = carried(history, record);
  return {
    ...forward,
    replaces: live?.id,
    commit,
    subject: subject && conceal(subject, secrets),
    ...(intent.environment !== undefined && { pending: true, environment: intent.environment }),
    ...(restoredFrom && live
      ? { restoredFrom, undid: [...(forward.undid ?? []), { from: live.id, to: restoredFrom }] }
      : { owner: ownerOf(target), ids: toRanges(ownedIn(state, snapshot)) }),
    onDrift: target.onDrift === 'refuse' ? 'refuse' : undefined,
    wrote: toRanges(writtenIds(state, snapshot)),
    serverAdded: toRanges([...serverAdded].flatMap((key) => idsByKey(snapshot).get(key) ?? [])),
    ...secretsRecord(secretFields(state), snapshot, history.known),
    // GTM may fill one parameter from another, so a default can hold a secret.
    serverDefaults: [...defaults]
      .filter((one) => conceal(one, secrets) === one)
      .slice(-MOST_DEFAULTS),
  };
}
