import { nextId } from '../state/container.js';
import { decode } from '../http/decode.js';
import { addDestinationsAfter } from '../workspace/destinations.js';
import {
  checkAvailable,
  enableBuiltIn,
  refuseGalleryLink,
  remove,
  write,
} from '../workspace/edit.js';
import { idOf, kinds, KINDS, type Entity, type Kind } from '../state/entity.js';
import { badRequest, checkFingerprint, duplicateName, orNotFound } from '../errors.js';
import { fromGallery, sameRepository } from '../templates/gallery.js';
import { entityView, listField } from '../http/views.js';
import { bodyOf, inWorkspace, page, type Call, type Route, type WorkspaceCall } from './route.js';

function save(call: WorkspaceCall, kind: Kind, before: Entity | undefined, body: Entity): Entity {
  const id = before ? idOf(kind, before) : nextId(call.container, 'entity');
  const edit = write(call, kind, id, body);
  edit.check();
  addDestinationsAfter(call, [edit]);
  return entityView(call, kind, edit.after);
}

function listRoute(kind: Kind): Route {
  const { collection } = KINDS[kind];
  const key = kind === 'customTemplate' ? 'template' : kind;
  return inWorkspace(`${collection}.list`, `GET /${collection}?pageToken`, 'read', (call) =>
    page(call, key, call.workspace.entities.contents[kind].values(), (entity) =>
      entityView(call, kind, entity),
    ),
  );
}

function itemRoutes(kind: Kind): Route[] {
  const { collection, message } = KINDS[kind];
  function stored(call: WorkspaceCall): Entity {
    checkAvailable(call, kind);
    return orNotFound(call.workspace.entities.get(kind, call.ids.id ?? ''));
  }
  function saveBody(call: WorkspaceCall, before?: Entity): Entity {
    const body = bodyOf<Entity>(call, message, kind);
    checkFingerprint(call.query.get('fingerprint'), before?.fingerprint);
    refuseGalleryLink(body, before);
    return save(call, kind, before, body);
  }
  return [
    inWorkspace(`${collection}.get`, `GET /${collection}/{id}`, 'read', (call) =>
      entityView(call, kind, stored(call)),
    ),
    inWorkspace(`${collection}.create`, `POST /${collection}`, 'edit', (call) => saveBody(call)),
    inWorkspace(`${collection}.update`, `PUT /${collection}/{id}?fingerprint`, 'edit', (call) =>
      saveBody(call, stored(call)),
    ),
    inWorkspace(`${collection}.delete`, `DELETE /${collection}/{id}`, 'edit', (call) => {
      remove(call, kind, call.ids.id ?? '').check();
      return {};
    }),
  ];
}

function importFromGallery(call: WorkspaceCall): Entity {
  const { query, workspace, switches } = call;
  const [owner, repository] = [query.get('galleryOwner'), query.get('galleryRepository')];
  if (!owner || !repository) throw badRequest('The gallery owner and repository must be set.');
  if (query.get('acknowledgePermissions') !== 'true') {
    throw badRequest('acknowledgePermissions: The value must be true.');
  }
  const wanted = { owner, repository };
  const existing = [...workspace.entities.contents.customTemplate.values()].find((template) =>
    sameRepository(template.galleryReference, wanted),
  );
  if (existing && switches.galleryReimport === 'refuse') throw duplicateName();
  const body = fromGallery(call.gallery, wanted, query.get('gallerySha') || undefined);
  if (existing && body.galleryReference) {
    // The template keeps its type, or its tags would be lost.
    body.galleryReference.galleryTemplateId = existing.galleryReference?.galleryTemplateId;
  }
  return save(call, 'customTemplate', existing, body);
}

const builtInTypes = ({ query, switches }: Call) =>
  decode<string[]>('BuiltInVariableType[]', query.getAll('type'), 'type', switches);

export const entityRoutes: Route[] = [
  ...kinds.map(listRoute),
  ...kinds.filter((kind) => kind !== 'builtInVariable').flatMap(itemRoutes),
  inWorkspace(
    'templates.import_from_gallery',
    'POST /templates:import_from_gallery?galleryOwner&galleryRepository&gallerySha&acknowledgePermissions',
    'edit',
    importFromGallery,
  ),
  inWorkspace('built_in_variables.create', 'POST /built_in_variables?type', 'edit', (call) => {
    const enabled = builtInTypes(call).map((type) => {
      const edit = enableBuiltIn(call, type);
      edit.check();
      return entityView(call, edit.kind, edit.after);
    });
    return listField('builtInVariable', enabled);
  }),
  inWorkspace('built_in_variables.delete', 'DELETE /built_in_variables?type', 'edit', (call) => {
    for (const type of builtInTypes(call)) remove(call, 'builtInVariable', type).check();
    return {};
  }),
];
