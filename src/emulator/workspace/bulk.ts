import { nextId, type Editing } from '../model/container.js';
import type { Change } from '../model/contents.js';
import { noticeDestinations } from './destinations.js';
import { enableBuiltIn, refuseGalleryLink, remove, write, type Edit } from './edit.js';
import { idOf, kinds, type Entity, type Kind } from '../model/entity.js';
import { ApiError, badRequest, checkFingerprint, found } from '../errors.js';
import { changesIn, keyOf } from './merge.js';
import { mapReferences } from '../model/references.js';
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

function allocateIds({ container }: Editing, changes: Proposed[]): Map<string, string> {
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

function withRealIds({ switches }: Editing, entity: Entity, ids: Map<string, string>): Entity {
  const resolved = mapReferences(entity, ({ to, target }) => {
    if (!NEW_ID.test(target) || (to !== 'folder' && to !== 'trigger')) return target;
    if (to === 'folder' || switches.newIdsInTriggers === 'resolved') {
      return ids.get(target) ?? target;
    }
    return switches.newIdsInTriggers === 'refused' ? target : undefined;
  });
  const filled = ([, value]: [string, unknown]) => !Array.isArray(value) || value.length > 0;
  return Object.fromEntries(Object.entries(resolved).filter(filled));
}

function apply(editing: Editing, change: Proposed, ids: Map<string, string>): Edit {
  const { kind, entity, id, status } = change;
  const { workspace, switches } = editing;
  if (switches.bulkRefusesKinds.includes(kind)) {
    throw badRequest(`${kind}: This field is invalid (or unsupported).`);
  }
  if (status === 'deleted') {
    if (kind !== 'gtagConfig' && kind !== 'builtInVariable') checkName(entity.name, `${kind}.name`);
    return remove(editing, kind, id);
  }
  if (status !== 'added' && status !== 'updated') {
    throw badRequest('changeStatus: The value must be added, updated or deleted.');
  }
  if (kind === 'builtInVariable') return enableBuiltIn(editing, id);
  const realId = ids.get(id) ?? id;
  const before = status === 'updated' ? found(workspace.draft.get(kind, realId)) : undefined;
  if (before && switches.bulkFingerprints) checkFingerprint(entity.fingerprint, before.fingerprint);
  refuseGalleryLink(entity, before);
  return write(editing, kind, realId, withRealIds(editing, entity, ids), `${kind}.name`);
}

/** Applies the changes inside the caller's transaction, and returns those to report. */
export function bulkUpdate(editing: Editing, messages: EntityMessage[]): Change[] {
  const { container, workspace, switches } = editing;
  if (switches.noBulkUpdate) {
    throw new ApiError(501, 'Containers of this type do not support bulk update.');
  }
  if (switches.bulkLimit && messages.length > switches.bulkLimit) {
    throw badRequest(`changes: The list must have at most ${switches.bulkLimit} items.`);
  }
  const changes = messages.map(unwrap);
  const ids = allocateIds(editing, changes);
  const edits = changes.map((change) => {
    const edit = apply(editing, change, ids);
    if (switches.bulkChecks === 'eachChange') edit.check();
    return edit;
  });
  if (switches.bulkChecks === 'finalState') for (const edit of edits) edit.check();

  // The answer is not in the order of the request, and may hold a change that it never named.
  const named = new Set(edits.map(({ kind, after }) => after && keyOf({ kind, entity: after })));
  const current = changesIn(container, workspace).filter(({ status }) => status !== 'deleted');
  const stray = current.find((change) => !named.has(keyOf(change)));
  if (switches.serverAddedInBulk) noticeDestinations(editing, edits);
  return current.filter((change) => change === stray || named.has(keyOf(change)));
}
