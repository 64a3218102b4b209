import { BUILT_INS } from '../catalogue/built-in-variables.js';
import { builtInVariable, nextFingerprint, ownerOf, type Editing } from '../model/container.js';
import { KINDS, type Entity, type Kind } from '../model/entity.js';
import { ApiError, badRequest, found } from '../errors.js';
import { normalise } from './normalise.js';
import { platformOf, supports } from '../catalogue/platform.js';
import { mapReferences } from '../model/references.js';
import { checkName, validate, validateDeletion } from './validate.js';

/** A change that has been made, with the check that may still refuse it. */
export interface Edit {
  kind: Kind;
  before?: Entity;
  after?: Entity;
  check(): void;
}

export function checkAvailable({ container, switches }: Editing, kind: Kind): void {
  if (kind === 'zone' && !container.premium && !switches.premium) throw new ApiError(404);
  if (!supports(container, kind)) throw badRequest();
}

/** Creates the entity with this id, or replaces all of it. */
export function write(editing: Editing, kind: Kind, id: string, body: Entity, nameField?: string) {
  const { container, workspace, switches } = editing;
  checkAvailable(editing, kind);
  const before = workspace.draft.get(kind, id);
  const sent: Entity = { ...body, ...ownerOf(container), [KINDS[kind].id]: id };
  for (const field of ['path', 'workspaceId', 'tagManagerUrl']) delete sent[field];
  if (sent.parentFolderId === '0') delete sent.parentFolderId;

  const after = normalise(editing, kind, { ...sent, fingerprint: nextFingerprint(container) });
  if (kind !== 'gtagConfig') checkName(after.name, nameField);
  if (before && before.type !== after.type && switches.refuseTypeChange) {
    throw badRequest('type: The type of an entity cannot be changed.');
  }
  workspace.draft.put(kind, after);
  if (before?.name && before.name !== after.name && switches.renameRewritesReferences) {
    followRename(editing, kind, before.name, after.name);
  }
  return { kind, before, after, check: () => validate(editing, kind, after) } satisfies Edit;
}

/** Only an import may link a template to the gallery. */
export function refuseGalleryLink(body: Entity, before?: Entity): void {
  if (body.galleryReference && !before?.galleryReference) {
    throw badRequest('galleryReference: This field is invalid (or unsupported).');
  }
}

export function remove(editing: Editing, kind: Kind, id: string): Edit {
  checkAvailable(editing, kind);
  const before = found(editing.workspace.draft.get(kind, id));
  editing.workspace.draft.set(kind, id, undefined);
  return { kind, before, check: () => validateDeletion(editing, kind, before) };
}

export function enableBuiltIn(editing: Editing, type: string) {
  const { container, workspace, switches } = editing;
  const kind = 'builtInVariable';
  if (!BUILT_INS[platformOf(container)].has(type)) {
    throw badRequest(`type: The container does not support the built-in variable ${type}.`);
  }
  const before = workspace.draft.get(kind, type);
  if (before && switches.refuseBuiltInTwice) throw badRequest();
  const after = before ?? builtInVariable(container, type);
  workspace.draft.put(kind, after);
  return { kind, before, after, check: () => validate(editing, kind, after) } satisfies Edit;
}

function followRename({ container, workspace }: Editing, kind: Kind, from: string, name?: string) {
  if (kind !== 'tag' && kind !== 'variable') return;
  for (const [user, userKind] of [...workspace.draft.find('uses', `${kind} ${from}`)]) {
    const renamed = mapReferences(user, ({ to, target }) =>
      to === kind && target === from ? name : target,
    );
    workspace.draft.put(userKind, { ...renamed, fingerprint: nextFingerprint(container) });
  }
}
