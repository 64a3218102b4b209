import { bulkUpdate, unwrap, type EntityMessage } from '../workspace/bulk.js';
import {
  addWorkspace,
  ensureWorkspace,
  nextFingerprint,
  type Workspace,
  type WorkspaceContext,
} from '../state/container.js';
import { sameEntity } from '../state/contents.js';
import { remove, write } from '../workspace/edit.js';
import { ApiError, badRequest, checkFingerprint, duplicateName } from '../errors.js';
import { baseOf, changesIn, keyOf, sync } from '../workspace/merge.js';
import { checkName } from '../workspace/validate.js';
import { changeView, conflictsView, listField, workspaceView } from '../http/views.js';
import {
  bodyOf,
  inContainer,
  inWorkspace,
  page,
  type ContainerCall,
  type Route,
  type WorkspaceCall,
} from './route.js';

const FREE_WORKSPACES = 3;

/** The name and description in the request. `own` is the workspace that may already have the name. */
function fieldsOf(call: ContainerCall, own?: Workspace) {
  const body = bodyOf<{ name?: string; description?: string }>(call, 'Workspace', 'workspace');
  const { name = '', description } = body;
  checkName(name);
  const taken = [...call.container.workspaces.values()].some(
    (workspace) => workspace !== own && workspace.name === name,
  );
  if (taken && !call.switches.duplicateWorkspaceNames) throw duplicateName();
  return { name, description };
}

function create(call: ContainerCall) {
  const { container, switches } = call;
  const { name, description } = fieldsOf(call);
  if (container.workspaces.size >= FREE_WORKSPACES && !container.premium && !switches.premium) {
    // Google's message is unknown, so send a generic one that a client cannot rely on.
    throw new ApiError(switches.workspaceLimitStatus);
  }
  return workspaceView(container, addWorkspace(container, name, description));
}

function update(call: WorkspaceCall) {
  const { container, workspace } = call;
  const fields = fieldsOf(call, workspace);
  checkFingerprint(call.query.get('fingerprint'), workspace.fingerprint);
  Object.assign(workspace, fields, { fingerprint: nextFingerprint(container) });
  return workspaceView(container, workspace);
}

function status(context: WorkspaceContext) {
  const changes = changesIn(context.container, context.workspace).map((change) =>
    change.kind === 'customTemplate' && context.switches.bareTemplateStatus
      ? { changeStatus: change.status }
      : changeView(context, change),
  );
  return { ...listField('workspaceChange', changes), ...conflictsView(context) };
}

function resolveConflict(call: WorkspaceCall) {
  const { container, workspace } = call;
  const resolution = unwrap(bodyOf<EntityMessage>(call, 'Entity', 'entity'));
  const { kind, id, entity } = resolution;
  const conflict = workspace.conflicts.find((change) => keyOf(change) === keyOf(resolution));
  if (!conflict) throw badRequest();
  const ours = workspace.entities.get(kind, id);
  checkFingerprint(call.query.get('fingerprint'), (ours ?? conflict.entity).fingerprint);
  if (resolution.status !== 'deleted') {
    const edit = write(call, kind, id, entity);
    edit.check();
    const theirs = baseOf(container, workspace)[kind].get(id);
    if (sameEntity(edit.after, theirs)) workspace.entities.set(kind, id, theirs);
  } else if (ours) {
    remove(call, kind, id).check();
  }
  workspace.conflicts = workspace.conflicts.filter((change) => change !== conflict);
  return {};
}

export const workspaceRoutes: Route[] = [
  inContainer('workspaces.list', 'GET /workspaces?pageToken', 'read', (call) =>
    page(call, 'workspace', call.container.workspaces.values(), (workspace) =>
      workspaceView(call.container, workspace),
    ),
  ),
  inContainer('workspaces.create', 'POST /workspaces', 'edit', create),
  inWorkspace('workspaces.get', 'GET ', 'read', ({ container, workspace }) =>
    workspaceView(container, workspace),
  ),
  inWorkspace('workspaces.update', 'PUT ?fingerprint', 'edit', update),
  // built_in_variables.delete with a bare workspace path arrives here, and Google deletes the workspace.
  inWorkspace('workspaces.delete', 'DELETE ?type', 'deleteWorkspace', (call) => {
    call.container.workspaces.delete(call.workspace.id);
    ensureWorkspace(call.container);
    return {};
  }),
  inWorkspace('workspaces.getStatus', 'GET /status', 'read', status),
  inWorkspace('workspaces.sync', 'POST :sync', 'edit', (call) => {
    sync(call.container, call.workspace);
    const syncStatus = call.workspace.conflicts.length ? { mergeConflict: true } : {};
    return { syncStatus, ...conflictsView(call) };
  }),
  inWorkspace(
    'workspaces.resolve_conflict',
    'POST :resolve_conflict?fingerprint',
    'edit',
    resolveConflict,
  ),
  inWorkspace('workspaces.bulk_update', 'POST /bulk_update', 'edit', (call) => {
    const body = bodyOf<{ changes?: EntityMessage[] }>(call, 'ProposedChange', 'proposed_change');
    const changes = bulkUpdate(call, body.changes ?? []);
    return listField(
      'changes',
      changes.map((change) => changeView(call, change)),
    );
  }),
];
