/** Reads what drift is measured against, and says what to do about it. */
import { error, warning, type Problem } from '../../model/problem.js';
import type { OnDrift, Target } from '../../model/target.js';
import { listOf } from '../../model/text.js';
import type { Difference, ServerDefaults } from '../../plan/diff.js';
import { describeDrift, findDrift } from '../../plan/drift.js';
import type { Drift } from '../../plan/plan.js';
import { applyRenames, pendingRenames, type Renames } from '../../plan/renames.js';
import { alignedWith } from '../compare-versions.js';
import { isNewer, type ReadVersion, type VersionHistory } from '../history.js';
import type { ContainerRecord } from '../record/record.js';
import { secretsIn } from '../record/secrets.js';

/** The changes that a run would make to the live version. */
interface LiveChanges {
  differences: readonly Difference[];
  renames: Renames;
  target?: Target;
  defaults?: ServerDefaults;
}

const MOST_NAMED = 200;

export async function readDrift(
  history: VersionHistory,
  { undid }: ContainerRecord,
  synced: ReadVersion | undefined,
  { differences, renames, target, defaults }: LiveChanges,
): Promise<Drift[]> {
  const live = history.requireLive();
  if (synced === live) return [];
  function aligned(version: ReadVersion | undefined) {
    const entities = alignedWith(version, live, renames);
    // What was deleted in GTM may have been renamed in git as well.
    return target ? applyRenames(entities, pendingRenames(target, entities)) : entities;
  }
  const rollbacks = [];
  for (const undo of undid.filter(({ at }) => !synced || !isNewer(synced.id, at))) {
    const [from, to] = [await history.find(undo.from), await history.find(undo.to)];
    if (from && to) rollbacks.push({ from: aligned(from), to: aligned(to) });
  }
  const masking = { targets: target && [target], known: secretsIn(history.known, history.known) };
  return findDrift(differences, { synced: aligned(synced), rollbacks, defaults, masking });
}

/** `toKeep` is a sentence on how to keep the changes. */
export function driftProblem(
  drift: readonly Drift[],
  since: string,
  onDrift: OnDrift | undefined,
  toKeep: string,
): Problem | undefined {
  if (drift.length === 0) return undefined;
  const changes = `what changed in GTM since ${since}: ${listOf(drift.map(describeDrift), MOST_NAMED)}.`;
  return onDrift === 'refuse'
    ? error(
        `This would undo ${changes}`,
        `${toKeep} To undo the changes, pass --on-drift overwrite.`,
      )
    : warning(
        `This undoes ${changes}`,
        `${toKeep} With \`onDrift: refuse\` in the definition, gtmctl stops instead.`,
      );
}
