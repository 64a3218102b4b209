/** Stored state as the API shows it. */
import {
  ACCOUNT_ID,
  FIRST_FINGERPRINT,
  parentIds,
  type Container,
  type WorkspaceContext,
  type Version,
  type Workspace,
} from '../state/container.js';
import type { Change } from '../state/contents.js';
import { idOf, kinds, KINDS, type Entity, type Kind } from '../state/entity.js';
import { baseOf } from '../workspace/merge.js';
import { supports } from '../catalogue/platform.js';

const UI = 'https://tagmanager.google.com/#';

const uiLink = (path: string, kind: string) => `${UI}/container/${path}?apiLink=${kind}`;

export const containerPath = ({ id }: Container) => `accounts/${ACCOUNT_ID}/containers/${id}`;

export const workspacePath = (container: Container, { id }: Workspace) =>
  `${containerPath(container)}/workspaces/${id}`;

/** Google leaves out an empty list. */
export const listField = (key: string, items: unknown[]) => (items.length ? { [key]: items } : {});

export function containerView(container: Container) {
  const path = containerPath(container);
  return {
    path,
    ...parentIds(container),
    name: container.name,
    publicId: container.publicId,
    usageContext: [container.usageContext],
    fingerprint: String(FIRST_FINGERPRINT),
    tagManagerUrl: uiLink(`${path}/workspaces`, 'container'),
    features: {
      supportUserPermissions: true,
      supportEnvironments: true,
      supportWorkspaces: true,
      supportBuiltInVariables: true,
      supportFolders: true,
      supportTags: true,
      supportTriggers: true,
      supportVariables: true,
      supportVersions: true,
      // Free accounts report this too, and refuse zones all the same.
      supportZones: true,
      supportGtagConfigs: supports(container, 'gtagConfig'),
      supportClients: supports(container, 'client'),
      supportTemplates: supports(container, 'customTemplate'),
      supportTransformations: supports(container, 'transformation'),
    },
    tagIds: [container.publicId],
  };
}

export function workspaceView(container: Container, workspace: Workspace) {
  const { id: workspaceId, name, description, fingerprint } = workspace;
  const path = workspacePath(container, workspace);
  const fields = { workspaceId, name, description, fingerprint };
  return { path, ...parentIds(container), ...fields, tagManagerUrl: uiLink(path, 'workspace') };
}

export function entityView(
  { container, workspace }: WorkspaceContext,
  kind: Kind,
  entity: Entity,
): Entity {
  const collection = `${workspacePath(container, workspace)}/${KINDS[kind].collection}`;
  const located = { path: collection, ...entity, workspaceId: workspace.id };
  if (kind === 'builtInVariable') return located;
  const path = `${collection}/${idOf(kind, entity)}`;
  return { ...located, path, tagManagerUrl: uiLink(path, kind) };
}

export const changeView = (context: WorkspaceContext, { kind, entity, status }: Change) => ({
  [kind]: entityView(context, kind, entity),
  changeStatus: status,
});

export function conflictsView(context: WorkspaceContext) {
  const { container, workspace } = context;
  const conflicts = workspace.conflicts.map(({ kind, entity, status }) => {
    const id = idOf(kind, entity);
    const kept = workspace.entities.get(kind, id);
    const ours: Change = kept
      ? { kind, entity: kept, status }
      : { kind, entity, status: 'deleted' };
    const theirs = baseOf(container, workspace)[kind].get(id);
    return {
      entityInWorkspace: changeView(context, ours),
      entityInBaseVersion: theirs && { [kind]: theirs, changeStatus: 'updated' },
    };
  });
  return listField('mergeConflict', conflicts);
}

function versionIdentity(container: Container, { id, name, deleted }: Version) {
  const path = `${containerPath(container)}/versions/${id}`;
  return { path, ...parentIds(container), containerVersionId: id, name, deleted };
}

export function versionView(container: Container, version: Version): object {
  const identity = versionIdentity(container, version);
  const lists = kinds
    .filter((kind) => version.contents[kind].size)
    .map((kind) => [kind, [...version.contents[kind].values()]] as const);
  return {
    ...identity,
    description: version.description,
    container: containerView(container),
    ...Object.fromEntries(lists),
    fingerprint: version.fingerprint,
    tagManagerUrl: `${UI}/versions/${identity.path}?apiLink=version`,
  };
}

export function headerView(container: Container, version: Version): object {
  const counts = kinds
    .filter((kind) => kind !== 'folder' && kind !== 'builtInVariable')
    .filter((kind) => version.contents[kind].size)
    .map((kind) => [`num${KINDS[kind].message}s`, String(version.contents[kind].size)] as const);
  return { ...versionIdentity(container, version), ...Object.fromEntries(counts) };
}
