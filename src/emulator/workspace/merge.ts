import { versionOf, type Container, type Workspace } from '../state/container.js';
import { changesBetween, IndexedContents, sameEntity, type Change } from '../state/contents.js';
import { idOf } from '../state/entity.js';

export const baseOf = (container: Container, workspace: Workspace) =>
  versionOf(container, workspace.baseId).contents;

export const changesIn = (container: Container, workspace: Workspace) =>
  changesBetween(baseOf(container, workspace), workspace.entities.contents);

export const keyOf = ({ kind, entity }: Pick<Change, 'kind' | 'entity'>) =>
  `${kind} ${idOf(kind, entity)}`;

/**
 * Moves a workspace onto the latest version. Where both changed an entity, and differently, the
 * workspace keeps its own side and has a conflict until someone resolves it.
 */
export function sync(container: Container, workspace: Workspace): void {
  if (workspace.baseId === container.latestId) return;
  const base = baseOf(container, workspace);
  const entities = new IndexedContents(versionOf(container, container.latestId).contents);
  const unresolved = new Set(workspace.conflicts.map(keyOf));
  const conflicts: Change[] = [];
  for (const change of changesIn(container, workspace)) {
    const { kind, entity, status } = change;
    const id = idOf(kind, entity);
    const ours = status === 'deleted' ? undefined : entity;
    const theirs = entities.get(kind, id);
    if (sameEntity(ours, theirs)) continue;
    if (unresolved.has(keyOf(change)) || !sameEntity(theirs, base[kind].get(id))) {
      conflicts.push(change);
    }
    entities.set(kind, id, ours);
  }
  Object.assign(workspace, { baseId: container.latestId, entities, conflicts });
}
