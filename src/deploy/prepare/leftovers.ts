/**
 * A preview or a failed deploy leaves gtmctl's own changes in a workspace or in the latest version.
 * They are nobody's work, so a plan starts from the container as it would be without them.
 */
import { changedIds, withEntitiesOf, type EntityId } from '../../gtm/wire/ids.js';
import type { Wire } from '../../gtm/wire/wire.js';
import type { Entities } from '../../model/entity.js';
import { isNewer, type ReadVersion, type VersionHistory } from '../history.js';
import { fromRanges } from '../record/id-ranges.js';
import type { ContainerRecord } from '../record/record.js';
import { authorFinder, readWorkspaceNotes } from '../record/workspace-notes.js';
import type { WorkspaceContents } from '../workspace-contents.js';

export interface Leftovers {
  /** The contents without them. */
  without: Wire;
  /** The entities that gtmctl wrote, and those that GTM added to them. */
  wrote: ReadonlySet<EntityId>;
  serverAdded: ReadonlySet<EntityId>;
}

export function versionLeftovers(
  { live }: VersionHistory,
  { holder }: ContainerRecord,
  latest: ReadVersion | undefined,
  owner: string | undefined,
): Leftovers {
  const notes = holder && isNewer(holder.id, live?.id) ? holder.notes : undefined;
  // What another owner has put on an environment is waiting to be published, not left over.
  const isLeftOver = notes?.environment === undefined || notes.owner === owner;
  if (!latest || !holder || !notes || !isLeftOver)
    return { without: latest?.wire ?? {}, wrote: new Set(), serverAdded: new Set() };
  const editedSince = new Set(changedIds(holder.wire, latest.wire));
  const [wrote, serverAdded] = [notes.wrote, notes.serverAdded].map(
    (ranges) => new Set([...fromRanges(ranges)].filter((id) => !editedSince.has(id))),
  ) as [Set<EntityId>, Set<EntityId>];
  const without = withEntitiesOf(
    latest.wire,
    live?.wire ?? {},
    new Set([...wrote, ...serverAdded]),
  );
  return { without, wrote, serverAdded };
}

/** `drafts` are the workspace's other changes: work that no version holds. */
export function workspaceLeftovers(
  contents: WorkspaceContents,
  inVersion: Leftovers,
  desired: Entities,
): Leftovers & { drafts: ReadonlySet<EntityId> } {
  const { base, wire, workspace, snapshot } = contents;
  const notes = readWorkspaceNotes(workspace.description);
  const authorOf = authorFinder(notes, snapshot, contents.read(base), desired);
  const ids = {
    gtmctl: new Set<EntityId>(),
    GTM: new Set(inVersion.serverAdded),
    'someone else': new Set<EntityId>(),
  };
  for (const id of changedIds(base, wire)) ids[authorOf(id)].add(id);
  const drafts = ids['someone else'];
  return {
    without: withEntitiesOf(inVersion.without, wire, drafts),
    wrote: ids.gtmctl,
    serverAdded: new Set([...ids.GTM].filter((id) => !drafts.has(id))),
    drafts,
  };
}
