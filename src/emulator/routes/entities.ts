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
  return inWorkspace({
    method: `${collection}.list`,
    request: `GET /${collection}`,
    query: ['pageToken'],
    access: 'read',
    handle: (call) =>
      page(call, key, call.workspace.entities.contents[kind].values(), (entity) =>
        entityView(call, kind, entity),
      ),
  });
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
    inWorkspace({
      method: `${collection}.get`,
      request: `GET /${collection}/{id}`,
      access: 'read',
      handle: (call) => entityView(call, kind, stored(call)),
    }),
    inWorkspace({
      method: `${collection}.create`,
      request: `POST /${collection}`,
      access: 'edit',
      handle: (call) => saveBody(call),
    }),
    inWorkspace({
      method: `${collection}.update`,
      request: `PUT /${collection}/{id}`,
      query: ['fingerprint'],
      access: 'edit',
      handle: (call) => saveBody(call, stored(call)),
    }),
    inWorkspace({
      method: `${collection}.delete`,
      request: `DELETE /${collection}/{id}`,
      access: 'edit',
      handle(call) {
        remove(call, kind, call.ids.id ?? '').check();
        return {};
      },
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
  inWorkspace({
    method: 'templates.import_from_gallery',
    request: 'POST /templates:import_from_gallery',
    query: ['galleryOwner', 'galleryRepository', 'gallerySha', 'acknowledgePermissions'],
    access: 'edit',
    handle: importFromGallery,
  }),
  inWorkspace({
    method: 'built_in_variables.create',
    request: 'POST /built_in_variables',
    query: ['type'],
    access: 'edit',
    handle(call) {
      const enabled = builtInTypes(call).map((type) => {
        const edit = enableBuiltIn(call, type);
        edit.check();
        return entityView(call, edit.kind, edit.after);
      });
      return listField('builtInVariable', enabled);
    },
  }),
  inWorkspace({
    method: 'built_in_variables.delete',
    request: 'DELETE /built_in_variables',
    query: ['type'],
    access: 'edit',
    handle(call) {
      for (const type of builtInTypes(call)) remove(call, 'builtInVariable', type).check();
      return {};
    },
  }),
];
