/** The changes from one version of a container to another, with entities paired by id. */
import { renamesBetween } from '../gtm/wire/ids.js';
import type { Entities, Key } from '../model/entity.js';
import { compare, type Change, type Difference } from '../plan/diff.js';
import { maskedChanges } from '../plan/mask.js';
import { applyRenames } from '../plan/renames.js';
import type { ReadVersion, VersionHistory } from './history.js';
import { readRecord } from './record/record.js';
import { secretsIn, type Contents } from './record/secrets.js';

/** The old entities under the keys that they have in `now`, and after `renames` on top of that. */
export function alignedWith(
  old: Contents | undefined,
  now: Contents,
  renames: ReadonlyMap<Key, Key> = new Map(),
): Entities {
  if (!old) return new Map();
  const byId = renamesBetween(old.snapshot, now.snapshot);
  const all = Array.from(old.snapshot.entities.keys(), (key) => {
    const current = byId.get(key) ?? key;
    return [key, renames.get(current) ?? current] as const;
  });
  return applyRenames(old.snapshot.entities, new Map(all.filter(([from, to]) => from !== to)));
}

export const differencesBetween = (from: Contents | undefined, to: Contents): Difference[] =>
  compare(alignedWith(from, to), to.snapshot.entities);

/** Reads the record if one of the versions has none of its own. */
export async function secretsOf(history: VersionHistory, shown: readonly Contents[]) {
  if (shown.some(({ notes }) => !notes || notes.handMade)) await readRecord(history);
  return secretsIn(shown, history.known);
}

export async function changesBetween(
  history: VersionHistory,
  from: ReadVersion | undefined,
  to: ReadVersion,
): Promise<Change[]> {
  const known = await secretsOf(history, from ? [from, to] : [to]);
  return maskedChanges(differencesBetween(from, to), { known });
}
