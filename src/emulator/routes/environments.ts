import { randomBytes } from 'node:crypto';
import {
  nextFingerprint,
  nextId,
  parentIds,
  versionOf,
  type Container,
  type Environment,
} from '../state/container.js';
import { badRequest, checkFingerprint, orNotFound } from '../errors.js';
import { checkName } from '../workspace/validate.js';
import { containerPath } from '../http/views.js';
import { bodyOf, inContainer, page, type ContainerCall, type Route } from './route.js';

interface Body {
  type?: string;
  name?: string;
  description?: string;
  url?: string;
  enableDebug?: boolean;
  containerVersionId?: string;
}

const view = (container: Container, environment: Environment) => ({
  path: `${containerPath(container)}/environments/${environment.environmentId}`,
  ...parentIds(container),
  ...environment,
});

const stored = ({ container, ids }: ContainerCall) =>
  orNotFound(container.environments.get(ids.id ?? ''));

/** A user environment is stored, and so returned, without a type. */
function save(call: ContainerCall, before?: Environment) {
  const { container } = call;
  const body = bodyOf<Body>(call, 'Environment', 'environment');
  const { name, description, url, enableDebug, containerVersionId } = body;
  checkFingerprint(call.query.get('fingerprint'), before?.fingerprint);
  checkName(name);
  if (before?.type ? containerVersionId : (body.type ?? 'user') !== 'user') throw badRequest();
  if (containerVersionId) versionOf(container, containerVersionId);
  const environment: Environment = {
    environmentId: before?.environmentId ?? nextId(container, 'environment'),
    type: before?.type,
    ...{ name, description, url, enableDebug, containerVersionId },
    authorizationCode: before?.authorizationCode ?? randomBytes(16).toString('base64url'),
    authorizationTimestamp: before?.authorizationTimestamp ?? new Date().toISOString(),
    fingerprint: nextFingerprint(container),
  };
  container.environments.set(environment.environmentId, environment);
  return view(container, environment);
}

export const environmentRoutes: Route[] = [
  inContainer('environments.list', 'GET /environments?pageToken', 'read', (call) =>
    page(call, 'environment', call.container.environments.values(), (environment) =>
      view(call.container, environment),
    ),
  ),
  inContainer('environments.get', 'GET /environments/{id}', 'read', (call) =>
    view(call.container, stored(call)),
  ),
  inContainer('environments.create', 'POST /environments', 'edit', (call) => save(call)),
  inContainer('environments.update', 'PUT /environments/{id}?fingerprint', 'edit', (call) =>
    save(call, stored(call)),
  ),
];
