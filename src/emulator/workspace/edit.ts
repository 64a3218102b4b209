import { BUILT_INS } from '../catalogue/built-in-variables.js';
import {
  builtInVariable,
  nextFingerprint,
  storedIn,
  type WorkspaceContext,
} from '../state/container.js';
import { KINDS, type Entity, type Kind } from '../state/entity.js';
import { ApiError, badRequest, orNotFound } from '../errors.js';
import { normalise } from './normalise.js';
import { platformOf, supports } from '../catalogue/platform.js';
import { mapReferences } from '../state/references.js';
import { checkName, validate, validateDeletion } from './validate.js';

/** A change that has been made, with the check that may still refuse it. */
export interface Edit {
  kind: Kind;
  before?: Entity;
  after?: Entity;
  check(): void;
}

export function checkAvailable({ container, switches }: WorkspaceContext, kind: Kind): void {
  if (kind === 'zone' && !container.premium && !switches.premium) throw new ApiError(404);
  if (!supports(container, kind)) throw badRequest();
}

/** Creates the entity with this id, or replaces all of it. */
export function write(
  context: WorkspaceContext,
  kind: Kind,
  id: string,
  body: Entity,
  nameField?: string,
) {
  const { container, workspace, switches } = context;
  checkAvailable(context, kind);
  const before = workspace.entities.get(kind, id);
  const sent = storedIn(container, { ...body, [KINDS[kind].id]: id });
  if (sent.parentFolderId === '0') delete sent.parentFolderId;

  const after = normalise(context, kind, { ...sent, fingerprint: nextFingerprint(container) });
  if (kind !== 'gtagConfig') checkName(after.name, nameField);
  if (before && before.type !== after.type && switches.refuseTypeChange) {
    throw badRequest('type: The type of an entity cannot be changed.');
  }
  workspace.entities.put(kind, after);
  if (before?.name && before.name !== after.name && switches.renameRewritesReferences) {
    rewriteReferences(context, kind, before.name, after.name);
  }
  return { kind, before, after, check: () => validate(context, kind, after) } satisfies Edit;
}

/** Only an import may link a template to the gallery. */
export function refuseGalleryLink(body: Entity, before?: Entity): void {
  if (body.galleryReference && !before?.galleryReference) {
    throw badRequest('galleryReference: This field is invalid (or unsupported).');
  }
}

export function remove(context: WorkspaceContext, kind: Kind, id: string): Edit {
  checkAvailable(context, kind);
  const before = orNotFound(context.workspace.entities.get(kind, id));
  context.workspace.entities.set(kind, id, undefined);
  return { kind, before, check: () => validateDeletion(context, kind, before) };
}

export function enableBuiltIn(context: WorkspaceContext, type: string) {
  const { container, workspace, switches } = context;
  const kind = 'builtInVariable';
  if (!BUILT_INS[platformOf(container)].has(type)) {
    throw badRequest(`type: The container does not support the built-in variable ${type}.`);
  }
  const before = workspace.entities.get(kind, type);
  if (before && switches.refuseBuiltInTwice) throw badRequest();
  const after = before ?? builtInVariable(container, type);
  workspace.entities.put(kind, after);
  return { kind, before, after, check: () => validate(context, kind, after) } satisfies Edit;
}

function rewriteReferences(context: WorkspaceContext, kind: Kind, from: string, name?: string) {
  const { container, workspace } = context;
  if (kind !== 'tag' && kind !== 'variable') return;
  for (const [user, userKind] of [...workspace.entities.find('uses', `${kind} ${from}`)]) {
    const renamed = mapReferences(user, ({ to, target }) =>
      to === kind && target === from ? name : target,
    );
    workspace.entities.put(userKind, { ...renamed, fingerprint: nextFingerprint(container) });
  }
}
