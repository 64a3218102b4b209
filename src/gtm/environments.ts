/** Environments. Their authorisation codes are secrets, and only `environmentAccess` keeps one. */
import { UserError } from '../model/problem.js';
import type { Environment } from '../model/target.js';
import { didYouMean, listOf } from '../model/text.js';
import type { ContainerApi } from './container.js';
import { text, type Wire } from './wire/wire.js';

export interface StoredEnvironment extends Environment {
  id?: string;
  enableDebug?: boolean;
  /** The version that it serves. */
  version?: string;
}

const readEnvironment = (wire: Wire): StoredEnvironment => ({
  id: text(wire.environmentId),
  name: text(wire.name) ?? '',
  url: text(wire.url) || undefined,
  description: text(wire.description) || undefined,
  enableDebug: wire.enableDebug === true || undefined,
  version: text(wire.containerVersionId),
});

function listAll(container: ContainerApi): Promise<Wire[]> {
  const parent = container.path;
  return container.list('environments', 'environment', (api, pageToken, o) =>
    api.environments.list({ parent, pageToken }, o),
  );
}

const isUserEnvironment = ({ type }: Wire) => (type ?? 'user') === 'user';

export async function listEnvironments(container: ContainerApi): Promise<StoredEnvironment[]> {
  return (await listAll(container)).filter(isUserEnvironment).map(readEnvironment);
}

/** A number, or `live` or `latest` for GTM's own two environments. */
const servedVersion = ({ type, containerVersionId }: Wire) =>
  ['live', 'latest'].find((one) => one === type) ?? text(containerVersionId);

/** The one of `candidates` with that name, which must serve a version. */
function requireServing(container: ContainerApi, candidates: Wire[], name: string) {
  const { publicId, session } = container;
  const wire = candidates.find((one) => one.name === name);
  const version = wire && servedVersion(wire);
  if (wire && version) return { wire, version };
  const names = wire ? [] : candidates.flatMap((one) => text(one.name) ?? []);
  const others = names.length > 0 ? `It has ${listOf(names)}. ` : '';
  const deploy = session.suggest({ name: 'apply', flags: { environment: name } });
  throw new UserError(
    wire
      ? `The environment "${name}" of ${publicId} serves no version.`
      : `${publicId} has no user environment "${name}".`,
    didYouMean(name, names) ?? `${others}Deploy to it first: ${deploy}`,
  );
}

export async function versionOfUserEnvironment(container: ContainerApi, name: string) {
  const candidates = (await listAll(container)).filter(isUserEnvironment);
  return requireServing(container, candidates, name).version;
}

/** A site's snippet names its environment by id. */
export async function versionOfEnvironmentId(container: ContainerApi, id: string) {
  const found = (await listAll(container)).find((one) => one.environmentId === id);
  const version = found && servedVersion(found);
  if (version) return version;
  throw new UserError(`${container.publicId} has no environment ${id} that serves a version.`);
}

/** What it takes to load an environment's container. The caller must hide the code. */
export async function environmentAccess(container: ContainerApi, name: string) {
  const { wire, version } = requireServing(container, await listAll(container), name);
  const [id, code] = [text(wire.environmentId), text(wire.authorizationCode)];
  if (id && code) return { id, code, version };
  throw new UserError(
    `GTM gave no code for the environment "${name}" of ${container.publicId}.`,
    'Give these credentials Edit access to the container.',
  );
}

/** Creates it, or replaces the one with its id. */
export async function saveEnvironment(
  container: ContainerApi,
  environment: StoredEnvironment,
): Promise<void> {
  const { name, version } = environment;
  const saved = await send(container, environment);
  if (version === undefined || saved.version === version) return;
  // Only an update is known to set the version.
  if (environment.id === undefined && saved.id !== undefined)
    return saveEnvironment(container, { ...environment, id: saved.id });
  const stored = (await listEnvironments(container)).find((one) => one.name === name);
  if (stored?.version === version) return;
  throw new UserError(
    `GTM saved the environment "${name}", but it does not serve version ${version}.`,
    'Publish that version to it in the GTM UI (Admin > Environments).',
  );
}

async function send(
  container: ContainerApi,
  environment: StoredEnvironment,
): Promise<StoredEnvironment> {
  const { name, url, description, enableDebug, version } = environment;
  const requestBody = { name, url, description, enableDebug, containerVersionId: version };
  let { id } = environment;
  return container.session.retryWrite(
    () =>
      container
        .call('Edit', `save the environment "${name}"`, (api, o) =>
          id === undefined
            ? api.environments.create({ parent: container.path, requestBody }, o)
            : api.environments.update(
                { path: `${container.path}/environments/${id}`, requestBody },
                o,
              ),
        )
        .then((wire) => readEnvironment(wire as Wire)),
    async () => {
      const stored = (await listEnvironments(container)).find((one) => one.name === name);
      id = stored?.id;
      const isDone =
        stored &&
        stored.url === url &&
        stored.description === description &&
        (!version || stored.version === version);
      return isDone ? stored : undefined;
    },
  );
}
