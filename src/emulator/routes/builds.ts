import { workspaceCompiles } from '../workspace/compile.js';
import { addVersion, ensureWorkspace, type Editing } from '../model/container.js';
import { addDestination, hasConflictingDestination } from '../workspace/destinations.js';
import { changesIn, sync } from '../workspace/merge.js';
import { versionView, workspacePath } from '../http/views.js';
import { bodyOf, inWorkspace, type Call, type Route } from './route.js';

const CONFLICT = { syncStatus: { mergeConflict: true } };

function throwaway({ container, workspace: { draft, fingerprint } }: Editing) {
  return versionView(container, { id: '0', fingerprint, contents: draft.contents });
}

/** Every failure here is an HTTP 200, and leaves the workspace open. */
function createVersion(call: Call & Editing) {
  const { container, workspace, switches } = call;
  const options = bodyOf<{ name?: string; notes?: string }>(call, 'VersionOptions', 'options');
  if (workspace.baseId !== container.latestId && switches.staleWorkspace === 'refuse') {
    return { syncStatus: { syncError: true } };
  }
  sync(container, workspace);
  if (workspace.conflicts.length) return CONFLICT;
  for (const id of workspace.lateDestinations.splice(0)) addDestination(call, id);
  if (!switches.versionWithoutChanges && changesIn(container, workspace).length === 0) return {};

  const { draft } = workspace;
  if (
    switches.compilerError === 'createVersion' ||
    hasConflictingDestination(draft) ||
    !workspaceCompiles(container, draft)
  ) {
    const containerVersion = switches.versionOnCompilerError ? throwaway(call) : undefined;
    return { compilerError: true, containerVersion };
  }

  const version = addVersion(container, {
    name: options.name ?? workspace.name,
    description: options.notes,
    contents: draft.contents,
  });
  container.workspaces.delete(workspace.id);
  container.submitted.push(workspace.id);
  const replacement = ensureWorkspace(container);
  return {
    containerVersion: versionView(container, version),
    newWorkspacePath: replacement && workspacePath(container, replacement),
  };
}

/** A pass does not promise a version: the preview misses a conflicting destination. */
function quickPreview(editing: Editing) {
  const { container, workspace, switches } = editing;
  if (switches.previewSyncs) sync(container, workspace);
  if (workspace.conflicts.length) return CONFLICT;
  return {
    containerVersion: throwaway(editing),
    ...(!workspaceCompiles(container, workspace.draft) && { compilerError: true }),
  };
}

export const buildRoutes: Route[] = [
  inWorkspace({
    method: 'workspaces.create_version',
    request: 'POST :create_version',
    access: 'version',
    handle: createVersion,
  }),
  inWorkspace({
    method: 'workspaces.quick_preview',
    request: 'POST :quick_preview',
    access: 'preview',
    handle: quickPreview,
  }),
];
