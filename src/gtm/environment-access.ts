/** What it takes to load an environment's container. The code is a secret, which the caller must hide. */
import { UserError } from '../model/problem.js';
import { didYouMean, listOf } from '../model/text.js';
import type { ContainerApi } from './container.js';
import { text, type Wire } from './wire/wire.js';

function environmentsOf(container: ContainerApi) {
  const parent = container.path;
  return container.list('environments', 'environment', (api, pageToken, o) =>
    api.environments.list({ parent, pageToken }, o),
  );
}

/** A number, or `live` or `latest` for GTM's own two environments. */
const versionOf = ({ type, containerVersionId }: Wire) =>
  ['live', 'latest'].find((one) => one === type) ?? text(containerVersionId);

export async function versionServedBy(container: ContainerApi, environmentId: string) {
  const all = await environmentsOf(container);
  const version = versionOf(all.find((one) => one.environmentId === environmentId) ?? {});
  if (version) return version;
  throw new UserError(
    `${container.publicId} has no environment ${environmentId} that serves a version.`,
  );
}

export async function environmentAccess(container: ContainerApi, name: string) {
  const { publicId } = container;
  const all = await environmentsOf(container);
  const found = all.find((one) => one.name === name);
  if (!found) {
    const names = all.flatMap((one) => text(one.name) ?? []);
    const known = names.length > 0 ? `It has ${listOf(names)}.` : 'Add it to `environments`.';
    throw new UserError(
      `${publicId} has no environment "${name}".`,
      didYouMean(name, names) ?? known,
    );
  }
  const [id, code] = [text(found.environmentId), text(found.authorizationCode)];
  const version = versionOf(found);
  if (!version)
    throw new UserError(
      `The environment "${name}" of ${publicId} serves no version.`,
      'Deploy to it first, with `gtmctl apply --environment`.',
    );
  if (!id || !code)
    throw new UserError(
      `GTM gave no code for the environment "${name}" of ${publicId}.`,
      'Give these credentials Edit access to the container.',
    );
  return { id, code, version };
}
