import { addVersion, nextFingerprint, versionOf, type Container } from '../state/container.js';
import { ApiError, badRequest, checkFingerprint } from '../errors.js';
import { headerView, versionView } from '../http/views.js';
import { bodyOf, inContainer, page, type Call, type ContainerCall, type Route } from './route.js';

const hidden = ({ switches }: Call, id?: string) => id === '1' && switches.hideInitialVersion;

function visible(call: ContainerCall, id = call.ids.id) {
  if (hidden(call, id)) throw new ApiError(404);
  return versionOf(call.container, id);
}

function live(container: Container) {
  if (!container.liveId) throw new ApiError(404, 'Published container version not found');
  return versionOf(container, container.liveId);
}

function publish(call: ContainerCall) {
  const { container, switches } = call;
  const version = visible(call);
  checkFingerprint(call.query.get('fingerprint'), version.fingerprint);
  if (switches.compilerError === 'publish') return { compilerError: true };
  container.liveId = version.id;
  if (switches.publishMovesLatest) container.latestId = version.id;
  return { containerVersion: versionView(container, version) };
}

function update(call: ContainerCall) {
  const version = visible(call);
  const body = bodyOf<{ name?: string; description?: string }>(call, 'ContainerVersion', 'version');
  checkFingerprint(call.query.get('fingerprint'), version.fingerprint);
  version.name = body.name;
  version.description = body.description;
  version.fingerprint = nextFingerprint(call.container);
  return versionView(call.container, version);
}

function remove(call: ContainerCall) {
  const { latestId, liveId, workspaces } = call.container;
  const version = visible(call);
  const needed = [latestId, liveId, ...[...workspaces.values()].map(({ baseId }) => baseId)];
  if (needed.includes(version.id)) throw badRequest();
  version.deleted = true;
  return {};
}

export const versionRoutes: Route[] = [
  inContainer({
    method: 'version_headers.list',
    request: 'GET /version_headers',
    query: ['pageToken', 'includeDeleted'],
    access: 'readVersions',
    handle(call) {
      const versions = [...call.container.versions.values()]
        .filter(({ id }) => !hidden(call, id))
        .filter(({ deleted }) => !deleted || call.query.get('includeDeleted') === 'true');
      return page(call, 'containerVersionHeader', versions, (version) =>
        headerView(call.container, version),
      );
    },
  }),
  inContainer({
    method: 'version_headers.latest',
    request: 'GET /version_headers:latest',
    access: 'read',
    handle: (call) => headerView(call.container, visible(call, call.container.latestId)),
  }),
  inContainer({
    method: 'versions.live',
    request: 'GET /versions:live',
    access: 'read',
    handle: ({ container }) => versionView(container, live(container)),
  }),
  inContainer({
    method: 'versions.get',
    request: 'GET /versions/{id}',
    query: ['containerVersionId'],
    access: 'readVersions',
    handle(call) {
      const published = call.query.get('containerVersionId') === 'published';
      return versionView(call.container, published ? live(call.container) : visible(call));
    },
  }),
  inContainer({
    method: 'versions.publish',
    request: 'POST /versions/{id}:publish',
    query: ['fingerprint'],
    access: 'publish',
    handle: publish,
  }),
  inContainer({
    method: 'versions.set_latest',
    request: 'POST /versions/{id}:set_latest',
    access: 'setLatest',
    handle(call) {
      const { id, contents } = visible(call);
      const copy = { name: `Restored_${id}`, description: `Restored from ${id}`, contents };
      return versionView(call.container, addVersion(call.container, copy));
    },
  }),
  inContainer({
    method: 'versions.update',
    request: 'PUT /versions/{id}',
    query: ['fingerprint'],
    access: 'version',
    handle: update,
  }),
  inContainer({
    method: 'versions.delete',
    request: 'DELETE /versions/{id}',
    access: 'version',
    handle: remove,
  }),
];
