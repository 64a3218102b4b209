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
  inContainer(
    'version_headers.list',
    'GET /version_headers?pageToken&includeDeleted',
    'readVersions',
    (call) => {
      const versions = [...call.container.versions.values()]
        .filter(({ id }) => !hidden(call, id))
        .filter(({ deleted }) => !deleted || call.query.get('includeDeleted') === 'true');
      return page(call, 'containerVersionHeader', versions, (version) =>
        headerView(call.container, version),
      );
    },
  ),
  inContainer('version_headers.latest', 'GET /version_headers:latest', 'read', (call) =>
    headerView(call.container, visible(call, call.container.latestId)),
  ),
  inContainer('versions.live', 'GET /versions:live', 'read', ({ container }) =>
    versionView(container, live(container)),
  ),
  inContainer('versions.get', 'GET /versions/{id}?containerVersionId', 'readVersions', (call) => {
    const published = call.query.get('containerVersionId') === 'published';
    return versionView(call.container, published ? live(call.container) : visible(call));
  }),
  inContainer('versions.publish', 'POST /versions/{id}:publish?fingerprint', 'publish', publish),
  inContainer('versions.set_latest', 'POST /versions/{id}:set_latest', 'setLatest', (call) => {
    const { id, contents } = visible(call);
    const copy = { name: `Restored_${id}`, description: `Restored from ${id}`, contents };
    return versionView(call.container, addVersion(call.container, copy));
  }),
  inContainer('versions.update', 'PUT /versions/{id}?fingerprint', 'version', update),
  inContainer('versions.delete', 'DELETE /versions/{id}', 'version', remove),
];
