/** Brings an existing workspace up to the latest version. */
import { entityId } from '../../gtm/wire/ids.js';
import { text } from '../../gtm/wire/wire.js';
import type { Entry, WorkspaceApi } from '../../gtm/workspace.js';
import { label } from '../../model/kinds.js';
import { UserError } from '../../model/problem.js';
import { listOf } from '../../model/text.js';
import type { ContainerState } from '../prepare/read-state.js';
import type { WorkspaceContents } from '../workspace-contents.js';

export type OnConflict = 'abort' | 'ours';

const nameOf = ({ kind, wire }: Entry) => ({
  kind,
  name: text(wire.name) ?? text(wire.type) ?? '',
});

export function conflictError(workspace: WorkspaceApi, conflicts: readonly Entry[]): UserError {
  const names = conflicts.map(nameOf).map(label);
  return new UserError(
    `The workspace "${workspace.name}" has a merge conflict with the latest version${names.length > 0 ? ` over ${listOf(names, 20)}` : ''}.`,
    `Resolve it in GTM (${workspace.link}), or let the definition win with --on-conflict ours.`,
  );
}

/** One side is a leftover of gtmctl's, and git has seen the other, so nobody's work is at stake. */
function isHarmless(conflict: Entry, { changes, synced, live, latest }: ContainerState): boolean {
  const { kind, name } = nameOf(conflict);
  const hasSeenLatest = latest === live || latest?.notes !== undefined;
  const isDrift = synced?.drift.some((one) => one.kind === kind && one.name === name) ?? true;
  return changes?.wrote.has(entityId(kind, conflict.wire)) === true && hasSeenLatest && !isDrift;
}

export async function syncWorkspace(
  contents: WorkspaceContents,
  state: ContainerState,
  onConflict: OnConflict,
): Promise<void> {
  const { workspace } = contents;
  const { session } = workspace.container;
  // A sync that was done already changes nothing, so after reading the status it is sent again.
  const synced = await session.retryWrite(
    () => workspace.sync(),
    () => contents.refresh().then(() => undefined),
  );
  if (synced.failed)
    throw new UserError(
      `GTM could not sync the workspace "${workspace.name}".`,
      `Open it to see why: ${workspace.link}`,
    );
  // The plan's read of the workspace may be minutes old, and someone may have edited it since.
  const { conflicts: inStatus } = await contents.refresh();
  const conflicts = inStatus.length > 0 ? inStatus : synced.conflicts;
  if (conflicts.length === 0) return;
  const serious = conflicts.filter((conflict) => !isHarmless(conflict, state));
  if (serious.length > 0 && onConflict === 'abort') throw conflictError(workspace, serious);
  for (const [index, conflict] of conflicts.entries()) {
    await session.retryWrite(
      () => workspace.resolveConflict(conflict).then(() => true),
      async () =>
        (await contents.refresh()).conflicts.length < conflicts.length - index || undefined,
    );
  }
  await contents.refresh();
}
