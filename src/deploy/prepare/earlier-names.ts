/**
 * After `pull --discard` or `--keep ours`, `syncedWith` is past a rename that git did not take. Only
 * an earlier version then shows which live entity the definition means.
 */
import { idsByKey, keysById, type EntityId } from '../../gtm/wire/ids.js';
import type { Entity } from '../../model/entity.js';
import { isIgnored, type Target } from '../../model/target.js';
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

/** Oldest first. Reads nothing unless `diff` creates an entity that a live one could have been. */
export async function versionsBeforeRenames(
  history: VersionHistory,
  record: ContainerRecord,
  target: Target,
  synced: ReadVersion,
  diff: Diff,
): Promise<ReadVersion[]> {
  const live = history.requireLive().snapshot;
  const [owned, others] = [ownedIds(record, target), idsOfOtherOwners(record, target)];
  const created = diff.differences.flatMap(({ before, after }) => (!before && after) || []);
  if (created.length === 0) return [];

  const unnamed = [...idsByKey(live)].filter(
    ([key]) => !target.entities.has(diff.renames.get(key) ?? key),
  );
  const deployed = unnamed.some(([, id]) => owned.has(id))
    ? await lastSyncedVersion(history, record, { ...target, syncedWith: undefined })
    : undefined;

  // An entity that came into git by `import` or `pull` is in no deploy's record.
  let suspects = unnamed.flatMap(([key, id]): EntityId[] => {
    const entity = live.entities.get(key);
    if (!entity || entity.kind === 'builtInVariable' || others.has(id)) return [];
    return !isIgnored(target.ignore, entity) && created.some((one) => isAlike(one, entity))
      ? [id]
      : [];
  });
  const lastDeploy = lastDeployOf(record, target);
  const found: ReadVersion[] = [];
  for (let back = 0; back <= MOST_VERSIONS && suspects.length > 0; back++) {
    const number = String(Number(synced.id) - back);
    if (!isNewer(number, lastDeploy)) break;
    const version = await history.find(number);
    if (!version) continue;
    const keys = keysById(version.snapshot);
    const isNamed = (id: EntityId) => target.entities.has(keys.get(id) ?? 'tag:');
    if (suspects.some(isNamed)) found.unshift(version);
    suspects = suspects.filter((id) => keys.has(id) && !isNamed(id));
  }
  return deployed ? [deployed, ...found] : found;
}
