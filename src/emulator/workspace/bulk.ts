import { nextId, type WorkspaceContext } from '../state/container.js';
import type { Change } from '../state/contents.js';
import { addDestinationsAfter } from './destinations.js';
import { enableBuiltIn, refuseGalleryLink, remove, write, type Edit } from './edit.js';
import { idOf, kinds, type Entity, type Kind } from '../state/entity.js';
import { ApiError, badRequest, checkFingerprint, orNotFound } from '../errors.js';
import { changesIn, keyOf } from './merge.js';
import { mapReferences } from '../state/references.js';
import { checkName } from './validate.js';

/** The API's Entity message. */
export type EntityMessage = Partial<Record<Kind, Entity>> & { changeStatus?: string };

const NEW_ID = /^new_\d+$/;

export function unwrap(message: EntityMessage) {
  const [kind, another] = kinds.filter((kind) => message[kind]);
  if (!kind || another) throw badRequest('A change must hold exactly one entity.');
  const entity = message[kind] ?? {};
  return { kind, entity, id: idOf(kind, entity), status: message.changeStatus };
}

type Proposed = ReturnType<typeof unwrap>;
/** `new_1` → the id that it gets. */
type NewIds = Map<string, string>;

function allocateIds({ container }: WorkspaceContext, changes: Proposed[]): NewIds {
  const ids = new Map<string, string>();
  for (const { kind, id, status } of changes) {
    if (status !== 'added' || kind === 'builtInVariable') continue;
    if (!NEW_ID.test(id) || ids.has(id)) {
      throw badRequest('The id of a new entity must be unique and of the form new_<number>.');
    }
    ids.set(id, nextId(container, 'entity'));
  }
  return ids;
}

function withRealIds({ switches }: WorkspaceContext, entity: Entity, ids: NewIds): Entity {
  const resolved = mapReferences(entity, ({ to, target }) => {
    if (!NEW_ID.test(target) || (to !== 'folder' && to !== 'trigger')) return target;
    if (to === 'folder' || switches.newIdsInTriggers === 'resolved') {
      return ids.get(target) ?? target;
    }
    return switches.newIdsInTriggers === 'refused' ? target : undefined;
  });
  const isNotEmpty = ([, value]: [string, unknown]) => !Array.isArray(value) || value.length > 0;
  return Object.fromEntries(Object.entries(resolved).filter(isNotEmpty));
}

function apply(context: WorkspaceContext, change: Proposed, ids: NewIds): Edit {
  const { kind, entity, id, status } = change;
  const { workspace, switches } = context;
  if (switches.bulkRefusesKinds.includes(kind)) {
    throw badRequest(`${kind}: This field is invalid (or unsupported).`);
  }
  if (status === 'deleted') {
    if (kind !== 'gtagConfig' && kind !== 'builtInVariable') checkName(entity.name, `${kind}.name`);
    return remove(context, kind, id);
  }
  if (status !== 'added' && status !== 'updated') {
    throw badRequest('changeStatus: The value must be added, updated or deleted.');
  }
  if (kind === 'builtInVariable') return enableBuiltIn(context, id);
  const realId = ids.get(id) ?? id;
  const before =
    status === 'updated' ? orNotFound(workspace.entities.get(kind, realId)) : undefined;
  if (before && switches.bulkFingerprints) checkFingerprint(entity.fingerprint, before.fingerprint);
  refuseGalleryLink(entity, before);
  return write(context, kind, realId, withRealIds(context, entity, ids), `${kind}.name`);
}

/** Applies the changes inside the caller's transaction, and returns those to report. */
export function bulkUpdate(context: WorkspaceContext, messages: EntityMessage[]): Change[] {
  const { container, workspace, switches } = context;
  if (switches.noBulkUpdate) {
    throw new ApiError(501, 'Containers of this type do not support bulk update.');
  }
  if (switches.bulkLimit && messages.length > switches.bulkLimit) {
    throw badRequest(`changes: The list must have at most ${switches.bulkLimit} items.`);
  }
  const changes = messages.map(unwrap);
  const ids = allocateIds(context, changes);
  const edits = changes.map((change) => {
    const edit = apply(context, change, ids);
    if (switches.bulkChecks === 'eachChange') edit.check();
    return edit;
  });
  if (switches.bulkChecks === 'finalState') for (const edit of edits) edit.check();

  // Google's reply is not in request order, and may include a change that was not requested.
  const requested = new Set(
    edits.map(({ kind, after }) => after && keyOf({ kind, entity: after })),
  );
  const current = changesIn(container, workspace).filter(({ status }) => status !== 'deleted');
  const unrelated = current.find((change) => !requested.has(keyOf(change)));
  if (switches.serverAddedInBulk) addDestinationsAfter(context, edits);
  return current.filter((change) => change === unrelated || requested.has(keyOf(change)));
}
