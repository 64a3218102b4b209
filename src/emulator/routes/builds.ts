import { workspaceCompiles } from '../workspace/compile.js';
import { addVersion, ensureWorkspace, type WorkspaceContext } from '../state/container.js';
import { addDestination, destinationErrors } from '../workspace/destinations.js';
import { changesIn, sync } from '../workspace/merge.js';
import { listField, versionView, workspacePath } from '../http/views.js';
import { bodyOf, inWorkspace, type Route, type WorkspaceCall } from './route.js';

const CONFLICT = { syncStatus: { mergeConflict: true } };

function previewVersion({ container, workspace: { entities, fingerprint } }: WorkspaceContext) {
  return versionView(container, { id: '0', fingerprint, contents: entities.contents });
}

/** Every failure here is an HTTP 200, and leaves the workspace open. */
function createVersion(call: WorkspaceCall) {
  const { container, workspace, switches } = call;
  const options = bodyOf<{ name?: string; notes?: string }>(call, 'VersionOptions', 'options');
  if (workspace.baseId !== container.latestId && switches.staleWorkspace === 'refuse') {
    return { syncStatus: { syncError: true } };
  }
  sync(container, workspace);
  if (workspace.conflicts.length) return CONFLICT;
  for (const id of workspace.lateDestinations.splice(0)) addDestination(call, id);
  if (!switches.versionWithoutChanges && changesIn(container, workspace).length === 0) return {};

  const { entities } = workspace;
  const errors = [...destinationErrors(call)];
  if (
    switches.compilerError === 'createVersion' ||
    errors.length > 0 ||
    !workspaceCompiles(container, entities)
  ) {
    const containerVersion = switches.versionOnCompilerError ? previewVersion(call) : undefined;
    const details = listField('compilerErrors', switches.compilerErrorDetails ? errors : []);
    return { compilerError: true, ...details, containerVersion };
  }

  const version = addVersion(container, {
    name: options.name ?? workspace.name,
    description: options.notes,
    contents: entities.contents,
  });
  container.workspaces.delete(workspace.id);
  container.submitted.push(workspace.id);
  const replacement = ensureWorkspace(container);
  return {
    containerVersion: versionView(container, version),
    newWorkspacePath: replacement && workspacePath(container, replacement),
  };
}

/** The preview does not check destinations, so `create_version` can still fail. */
function quickPreview(context: WorkspaceContext) {
  const { container, workspace, switches } = context;
  if (switches.previewSyncs) sync(container, workspace);
  if (workspace.conflicts.length) return CONFLICT;
  return {
    containerVersion: previewVersion(context),
    ...(!workspaceCompiles(container, workspace.entities) && { compilerError: true }),
  };
}

export const buildRoutes: Route[] = [
  inWorkspace('workspaces.create_version', 'POST :create_version', 'version', createVersion),
  inWorkspace('workspaces.quick_preview', 'POST :quick_preview', 'preview', quickPreview),
];
