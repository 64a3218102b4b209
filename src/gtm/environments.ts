/** User environments. Their authorisation codes are secrets, and are dropped as they are read. */
import { UserError } from '../model/problem.js';
import type { Environment } from '../model/target.js';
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

export async function listEnvironments(container: ContainerApi): Promise<StoredEnvironment[]> {
  const parent = container.path;
  const all = await container.list('environments', 'environment', (api, pageToken, o) =>
    api.environments.list({ parent, pageToken }, o),
  );
  return all.filter(({ type }) => (type ?? 'user') === 'user').map(readEnvironment);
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
