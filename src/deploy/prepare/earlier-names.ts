/**
 * After `pull --discard` or `--keep ours`, `syncedWith` is past a rename that git did not take. Only
 * an earlier version then shows which live entity the definition means.
 */
import { idsByKey, keysById, type EntityId } from '../../gtm/wire/ids.js';
import { entitiesOf, type Entity, type Key } from '../../model/entity.js';
import { isIgnored, type Target } from '../../model/target.js';
import { diffFields } from '../../plan/diff.js';
import { isNewer, type ReadVersion, type VersionHistory } from '../history.js';
import {
  idsOfOtherOwners,
  lastDeployOf,
  lastSyncedVersion,
  ownedIds,
  type ContainerRecord,
} from '../record/record.js';
import type { Diff } from './differ.js';

/** Each costs a request. */
const MOST_VERSIONS = 10;

const isAlike = (a: Entity, b: Entity) =>
  a.kind === b.kind && a.type === b.type && a.template === b.template;

const createdBy = ({ differences }: Diff) =>
  differences.flatMap(({ before, after }) => (!before && after) || []);

/** The live entities that the definition does not name. */
const unnamedIn = (history: VersionHistory, target: Target, { renames }: Diff) =>
  [...idsByKey(history.requireLive().snapshot)].filter(
    ([key]) => !target.entities.has(renames.get(key) ?? key),
  );

/** The owner's last deploy, if something that it deployed may have another name now. */
export async function deployBeforeRenames(
  history: VersionHistory,
  record: ContainerRecord,
  target: Target,
  diff: Diff,
): Promise<ReadVersion | undefined> {
  const owned = ownedIds(record, target);
  const mayBeRenamed =
    createdBy(diff).length > 0 && unnamedIn(history, target, diff).some(([, id]) => owned.has(id));
  if (!mayBeRenamed) return undefined;
  return lastSyncedVersion(history, record, { ...target, syncedWith: undefined });
}

/**
 * What came into git by `import` or `pull` is in no deploy's record. It is known by a version that
 * had it just as git has: a name alone may have been somebody else's.
 */
export async function keysBeforeRenames(
  history: VersionHistory,
  record: ContainerRecord,
  target: Target,
  synced: ReadVersion,
  diff: Diff,
): Promise<Map<EntityId, Key>> {
  const [created, others] = [createdBy(diff), idsOfOtherOwners(record, target)];
  const { entities } = history.requireLive().snapshot;
  const suspects = new Set(
    unnamedIn(history, target, diff).flatMap(([key, id]) => {
      const entity = entities.get(key) as Entity;
      if (entity.kind === 'builtInVariable' || others.has(id) || isIgnored(target.ignore, entity))
        return [];
      return created.some((one) => isAlike(one, entity)) ? id : [];
    }),
  );
  const [wanted, found] = [entitiesOf(created), new Map<EntityId, Key>()];
  for (let back = 0; back <= MOST_VERSIONS && suspects.size > 0; back++) {
    const number = String(Number(synced.id) - back);
    if (!isNewer(number, lastDeployOf(record, target))) break;
    const snapshot = (await history.find(number))?.snapshot;
    if (!snapshot) continue;
    for (const id of suspects) {
      const key = keysById(snapshot).get(id);
      const [old, ours] = key ? [snapshot.entities.get(key), wanted.get(key)] : [];
      if (key && old && ours && diffFields(old, ours).length === 0) found.set(id, key);
      if (!key || found.has(id)) suspects.delete(id);
    }
  }
  return found;
}
