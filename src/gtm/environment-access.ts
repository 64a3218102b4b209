/** What it takes to load an environment's container. The code is a secret, which the caller must hide. */
import { UserError } from '../model/problem.js';
import { didYouMean, listOf } from '../model/text.js';
import type { ContainerApi } from './container.js';
import { text } from './wire/wire.js';

/** `version` is a number, or `live` or `latest` for GTM's own two environments. */
export async function environmentAccess(container: ContainerApi, name: string) {
  const { path: parent, publicId } = container;
  const all = await container.list('environments', 'environment', (api, pageToken, o) =>
    api.environments.list({ parent, pageToken }, o),
  );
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
  const version =
    ['live', 'latest'].find((type) => type === found.type) ?? text(found.containerVersionId);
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
