import { bulkUpdate, unwrap, type EntityMessage } from '../workspace/bulk.js';
import { addWorkspace, ensureWorkspace, type Container, type Editing } from '../model/container.js';
import { sameEntity } from '../model/contents.js';
import { remove, write } from '../workspace/edit.js';
import { ApiError, badRequest, checkFingerprint, duplicateName } from '../errors.js';
import { baseOf, changesIn, keyOf, sync } from '../workspace/merge.js';
import { checkName } from '../workspace/validate.js';
import { changeView, conflictsView, listed, workspaceView } from '../http/views.js';
import { bodyOf, inContainer, inWorkspace, page, type Call, type Route } from './route.js';

const FREE_WORKSPACES = 3;

function create(call: Call & { container: Container }) {
  const { container, switches } = call;
  const body = bodyOf<{ name?: string; description?: string }>(call, 'Workspace', 'workspace');
  const { name = '', description } = body;
  checkName(name);
  const taken = [...container.workspaces.values()].some((workspace) => workspace.name === name);
  if (taken && !switches.duplicateWorkspaceNames) throw duplicateName();
  if (container.workspaces.size >= FREE_WORKSPACES && !container.premium && !switches.premium) {
    // Google's text is unknown, so a client gets none that it could rely on.
    throw new ApiError(switches.workspaceLimitStatus);
  }
  return workspaceView(container, addWorkspace(container, name, description));
}

function status(editing: Editing) {
  const changes = changesIn(editing.container, editing.workspace).map((change) =>
    change.kind === 'customTemplate' && editing.switches.bareTemplateStatus
      ? { changeStatus: change.status }
      : changeView(editing, change),
  );
  return { ...listed('workspaceChange', changes), ...conflictsView(editing) };
}

function resolveConflict(call: Call & Editing) {
  const { container, workspace } = call;
  const resolution = unwrap(bodyOf<EntityMessage>(call, 'Entity', 'entity'));
  const { kind, id, entity } = resolution;
  const conflict = workspace.conflicts.find((change) => keyOf(change) === keyOf(resolution));
  if (!conflict) throw badRequest();
  const ours = workspace.draft.get(kind, id);
  checkFingerprint(call.query.get('fingerprint'), (ours ?? conflict.entity).fingerprint);
  if (resolution.status !== 'deleted') {
    const edit = write(call, kind, id, entity);
    edit.check();
    const theirs = baseOf(container, workspace)[kind].get(id);
    if (sameEntity(edit.after, theirs)) workspace.draft.set(kind, id, theirs);
  } else if (ours) {
    remove(call, kind, id).check();
  }
  workspace.conflicts = workspace.conflicts.filter((change) => change !== conflict);
  return {};
}

export const workspaceRoutes: Route[] = [
  inContainer({
    method: 'workspaces.list',
    request: 'GET /workspaces',
    query: ['pageToken'],
    access: 'read',
    handle: (call) =>
      page(call, 'workspace', call.container.workspaces.values(), (workspace) =>
        workspaceView(call.container, workspace),
      ),
  }),
  inContainer({
    method: 'workspaces.create',
    request: 'POST /workspaces',
    access: 'edit',
    handle: create,
  }),
  inWorkspace({
    method: 'workspaces.get',
    request: 'GET ',
    access: 'read',
    handle: ({ container, workspace }) => workspaceView(container, workspace),
  }),
  inWorkspace({
    method: 'workspaces.delete',
    request: 'DELETE ',
    // built_in_variables.delete with a bare workspace path arrives here, and Google obeys it.
    query: ['type'],
    access: 'deleteWorkspace',
    handle({ container, workspace }) {
      container.workspaces.delete(workspace.id);
      ensureWorkspace(container);
      return {};
    },
  }),
  inWorkspace({
    method: 'workspaces.getStatus',
    request: 'GET /status',
    access: 'read',
    handle: status,
  }),
  inWorkspace({
    method: 'workspaces.sync',
    request: 'POST :sync',
    access: 'edit',
    handle(call) {
      sync(call.container, call.workspace);
      const syncStatus = call.workspace.conflicts.length ? { mergeConflict: true } : {};
      return { syncStatus, ...conflictsView(call) };
    },
  }),
  inWorkspace({
    method: 'workspaces.resolve_conflict',
    request: 'POST :resolve_conflict',
    query: ['fingerprint'],
    access: 'edit',
    handle: resolveConflict,
  }),
  inWorkspace({
    method: 'workspaces.bulk_update',
    request: 'POST /bulk_update',
    access: 'edit',
    handle(call) {
      const body = bodyOf<{ changes?: EntityMessage[] }>(call, 'ProposedChange', 'proposed_change');
      const changes = bulkUpdate(call, body.changes ?? []);
      return listed(
        'changes',
        changes.map((change) => changeView(call, change)),
      );
    },
  }),
];
