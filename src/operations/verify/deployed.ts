/** What GTM knows of the container that runs: an environment's code, and the names of its tags. */
import { VersionHistory } from '../../deploy/history.js';
import type { ContainerApi } from '../../gtm/container.js';
import { environmentAccess, versionOfEnvironmentId } from '../../gtm/environments.js';
import { idOf } from '../../gtm/wire/wire.js';
import { ofKind, keyOf, type Entities } from '../../model/entity.js';
import { problemsIn } from '../../model/problem.js';
import { readEach } from '../../gtm/lookup.js';
import { withGtm, type ConnectionOptions } from '../connect.js';
import type { Run } from '../run.js';

export interface Deployed {
  entities: Entities;
  /** Tag id → name. */
  names: ReadonlyMap<string, string>;
  /** For an environment, what the address of gtm.js needs. */
  parameters?: Record<string, string>;
}

async function read(container: ContainerApi, version: string): Promise<Deployed> {
  const history = await VersionHistory.open(container);
  const { entities, stored } = (await history.get(version)).snapshot;
  const names = ofKind(entities, 'tag').map(
    (tag) => [idOf('tag', stored.get(keyOf(tag)) ?? {}) ?? '', tag.name] as const,
  );
  return { entities, names: new Map(names) };
}

export async function readEnvironments(
  ids: readonly string[],
  name: string,
  options: ConnectionOptions,
  run: Run,
): Promise<Map<string, Deployed>> {
  const pairs = await withGtm(options, run, { scopes: ['readonly'] }, (session) =>
    readEach(
      session,
      ids.map((id) => ({ id })),
      async (container): Promise<[string, Deployed]> => {
        const { id, code, version } = await environmentAccess(container, name);
        run.hide(new Map([[`CODE_OF_${container.publicId}`, code]]));
        const parameters = { gtm_auth: code, gtm_preview: `env-${id}`, gtm_cookies_win: 'x' };
        return [container.publicId, { ...(await read(container, version)), parameters }];
      },
    ),
  );
  return new Map(pairs);
}

/**
 * The version that the site loads: the live one, unless its snippet has an environment's id. Or
 * else why it cannot be read. The rest of a run needs no credentials.
 */
export function readLoaded(
  id: string,
  environment: string | undefined,
  options: ConnectionOptions,
  run: Run,
): Promise<Deployed | string> {
  return run.once(`loaded:${id}:${environment}`, () =>
    withGtm(options, run, { scopes: ['readonly'] }, async (session) => {
      const [loaded] = await readEach(session, [{ id }], async (container) =>
        read(
          container,
          environment ? await versionOfEnvironmentId(container, environment) : 'live',
        ),
      );
      return loaded as Deployed;
    }).catch((cause) => problemsIn(cause)[0]?.message ?? ''),
  );
}
