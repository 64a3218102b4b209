/** Finds or creates the workspace, and brings an existing one up to the latest version. */
import { ApiError, isUncertain } from '../../gtm/errors.js';
import { text } from '../../gtm/wire/wire.js';
import { WorkspaceApi, type Entry } from '../../gtm/workspace.js';
import { label } from '../../model/kinds.js';
import { UserError } from '../../model/problem.js';
import { listOf } from '../../model/text.js';
import { WorkspaceContents } from '../workspace-contents.js';
import type { ContainerState } from '../prepare/read-state.js';

export type OnConflict = 'abort' | 'ours';

/** A free container's limit. Tag Manager 360 has none, so only GTM can say that it is reached. */
const SLOTS = 3;

export function conflictError(workspace: WorkspaceApi, conflicts: readonly Entry[]): UserError {
  const names = conflicts.map(({ kind, wire }) =>
    label({ kind, name: text(wire.name) ?? text(wire.type) ?? '' }),
  );
  return new UserError(
    `The workspace "${workspace.name}" has a merge conflict with the latest version${names.length > 0 ? ` over ${listOf(names, 20)}` : ''}.`,
    `Resolve it in GTM (${workspace.link}), or let the definition win with --on-conflict ours.`,
  );
}

async function create(
  { container, workspaces = [] }: ContainerState,
  name: string,
): Promise<WorkspaceApi> {
  const mayBeFull = workspaces.length >= SLOTS;
  try {
    return await WorkspaceApi.create(container, name, mayBeFull);
  } catch (cause) {
    if (!(cause instanceof ApiError) || isUncertain(cause.failure)) throw cause;
    if (/duplicate/i.test(cause.failure.message)) {
      throw new UserError(
        `Another run has just created the workspace "${name}".`,
        'Let it finish, then run again.',
      );
    }
    if (!mayBeFull || [401, 404].includes(cause.failure.status)) throw cause;
    throw new UserError(
      `GTM refused another workspace (${cause.failure.message}). A free container has ${SLOTS}, and these are taken: ${workspaces.map((one) => `"${one.name}"`).join(', ')}.`,
      'gtmctl deletes none of them. Have one published or deleted, or reuse one with --workspace NAME.',
    );
  }
}

async function sync(contents: WorkspaceContents, onConflict: OnConflict): Promise<void> {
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
  if (synced.hasConflicts && synced.conflicts.length === 0) await contents.refresh();
  const conflicts = synced.conflicts.length > 0 ? synced.conflicts : contents.conflicts;
  if (conflicts.length === 0) return;
  if (onConflict === 'abort') throw conflictError(workspace, conflicts);
  for (const [index, conflict] of conflicts.entries()) {
    await session.retryWrite(
      () => workspace.resolveConflict(conflict).then(() => true),
      async () =>
        (await contents.refresh()).conflicts.length < conflicts.length - index || undefined,
    );
  }
  await contents.refresh();
}

export async function openWorkspace(
  state: ContainerState,
  name: string,
  onConflict: OnConflict,
): Promise<WorkspaceContents> {
  if (!state.contents)
    return new WorkspaceContents(
      await create(state, name),
      state.latest?.wire ?? {},
      state.target.entities,
    );
  await sync(state.contents, onConflict);
  return state.contents;
}
