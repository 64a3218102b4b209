/** Finds or creates the workspace, and says in its description what is about to be written. */
import type { Version } from '../../gtm/container.js';
import { ApiError, failedWith, isUncertain } from '../../gtm/errors.js';
import { idsByKey, keysById } from '../../gtm/wire/ids.js';
import { WorkspaceApi } from '../../gtm/workspace.js';
import { UserError } from '../../model/problem.js';
import { mergeSensitive } from '../../plan/mask.js';
import type { Diff } from '../prepare/differ.js';
import { DEFAULT_WORKSPACE, type ContainerState } from '../prepare/read-state.js';
import { secretFields } from '../record/metadata.js';
import {
  deletionHash,
  entityHash,
  readWorkspaceNotes,
  withWorkspaceNotes,
  type WorkspaceNotes,
} from '../record/workspace-notes.js';
import { WorkspaceContents } from '../workspace-contents.js';
import { syncWorkspace, type OnConflict } from './sync-workspace.js';

export interface WriteOptions {
  /** Default: true. */
  bulk?: boolean;
  onConflict?: OnConflict;
  discardDrafts?: boolean;
}

/** A free container's limit. Tag Manager 360 has none, so only GTM can say that it is reached. */
export const FREE_WORKSPACES = 3;
const DESCRIPTION = 'Written by gtmctl.';

/** Written before the entities are, so that they are known as gtmctl's even if the run is killed. */
function notesFor(state: ContainerState, { differences, snapshot, renames }: Diff): WorkspaceNotes {
  const { changes, contents } = state;
  const hashesOf = (ids: Iterable<string> = []) =>
    Array.from(ids, (id) => {
      const key = snapshot && keysById(snapshot).get(id);
      const entity = key && snapshot.entities.get(key);
      return entity ? entityHash(entity) : deletionHash(id);
    });
  const storedKeys = new Map(Array.from(renames, ([from, to]) => [to, from]));
  const planned = differences.map(({ key, after }) =>
    after
      ? entityHash(after)
      : deletionHash((snapshot && idsByKey(snapshot).get(storedKeys.get(key) ?? key)) ?? ''),
  );
  const { sensitive = {} } = readWorkspaceNotes(contents?.workspace.description ?? '');
  return {
    wrote: [...new Set([...hashesOf(changes?.wrote), ...planned])],
    serverAdded: hashesOf(changes?.serverAdded),
    unconfirmed: true,
    sensitive: mergeSensitive([sensitive, secretFields(state)]),
  };
}

async function create(
  { container, workspaces = [] }: ContainerState,
  name: string,
  description: string,
): Promise<WorkspaceApi> {
  const mayBeFull = workspaces.length >= FREE_WORKSPACES;
  try {
    return await WorkspaceApi.create(container, { name, description }, mayBeFull).catch(
      (cause: unknown) => {
        // How long a description may be is not documented.
        if (!failedWith(cause, 400, 413) || mayBeFull) throw cause;
        return WorkspaceApi.create(container, { name, description: DESCRIPTION }, mayBeFull);
      },
    );
  } catch (cause) {
    if (!(cause instanceof ApiError) || isUncertain(cause.failure)) throw cause;
    if (/duplicate/i.test(cause.failure.message))
      throw new UserError(
        `Another run has just created the workspace "${name}".`,
        'Let it finish, then run again.',
      );
    if (!mayBeFull || [401, 404].includes(cause.failure.status)) throw cause;
    throw new UserError(
      `GTM refused another workspace (${cause.failure.message}). A free container has ${FREE_WORKSPACES}, and these are taken: ${workspaces.map((one) => `"${one.name}"`).join(', ')}.`,
      "gtmctl deletes none of them. Have one published or deleted, or name one that holds nobody's drafts with --workspace NAME.",
    );
  }
}

/** A new workspace in place of the one that became `version`. */
export async function reopenWorkspace(
  state: ContainerState,
  contents: WorkspaceContents,
  version: Version,
): Promise<void> {
  const { name, description } = contents.workspace;
  contents.moveTo(await create(state, name, description), version.wire);
}

export async function openWorkspace(
  state: ContainerState,
  diff: Diff,
  { onConflict = 'abort' }: WriteOptions,
) {
  const { contents, intent, latest, target } = state;
  const notes = notesFor(state, diff);
  if (!contents) {
    const name = intent.workspace ?? DEFAULT_WORKSPACE;
    const workspace = await create(state, name, withWorkspaceNotes(DESCRIPTION, notes));
    return {
      notes,
      contents: new WorkspaceContents(workspace, latest?.wire ?? {}, target.entities),
    };
  }
  const { workspace } = contents;
  if (diff.differences.length > 0)
    await workspace.tryDescribe(withWorkspaceNotes(workspace.description, notes));
  await syncWorkspace(contents, state, onConflict);
  return { notes, contents };
}
