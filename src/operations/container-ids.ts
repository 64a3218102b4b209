/** For operations that need only to know which containers are meant, and no valid definition. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_CONFIG } from '../definition/discover.js';
import { writtenPaths } from '../definition/written-paths.js';
import { UserError } from '../model/problem.js';
import { addressOf, containerId, type Address, type Target } from '../model/target.js';
import type { ConnectionOptions } from './connect.js';
import type { Run } from './run.js';

/** Ids or names. Default: every container of the definitions. */
export type Containers = string | readonly string[] | undefined;

export interface ContainerOptions extends ConnectionOptions {
  /** The definitions in which names are looked up. Default: `containers`. */
  config?: string | readonly string[];
}

/** A container, with what its definition says if there is one. */
export type Chosen = Address & Pick<Target, 'onDrift'>;

/** The ids, each once. Undefined when a name is among them, or there are none. */
function idsIn(wanted: Containers): string[] | undefined {
  const given = [wanted ?? []].flat().map(containerId);
  return given.length > 0 && given.every((id) => id !== undefined)
    ? [...new Set(given)]
    : undefined;
}

export async function chosenContainers(
  wanted: Containers,
  { config }: ContainerOptions,
  run: Run,
): Promise<Chosen[]> {
  const containers = [wanted ?? []].flat();
  const hasDefinitions = config !== undefined || existsSync(join(run.cwd, DEFAULT_CONFIG));
  const read = async () =>
    (await import('./definitions.js')).readTargets(config, { containers }, run, 'read');
  const ids = idsIn(wanted);
  if (ids) {
    // An id needs no definition, so an error in one stops nothing.
    const loaded = hasDefinitions ? await read().catch(() => undefined) : undefined;
    return ids.map((id) => {
      const { path, onDrift } = loaded?.targets.find((target) => target.id === id) ?? {};
      return { id, path, onDrift };
    });
  }
  if (!hasDefinitions) throw new UserError('Which container?', 'Pass --container GTM-XXXXXXX.');
  const { targets, problems } = await read();
  if (targets.length === 0) throw new UserError(problems);
  return targets.map((target) => ({ ...addressOf(target), onDrift: target.onDrift }));
}

/** For a rollback, which neither an error in a definition nor its size may hold up. */
export async function chosenAddresses(
  wanted: Containers,
  options: ContainerOptions,
  run: Run,
): Promise<Address[]> {
  const ids = idsIn(wanted);
  if (!ids) return chosenContainers(wanted, options, run);
  const config = [options.config ?? DEFAULT_CONFIG].flat();
  const paths = await writtenPaths(config, run).catch(() => undefined);
  return ids.map((id) => ({ id, path: paths?.get(id) }));
}

/** Each container numbers its own versions, so a number means one container. */
export function requireOne(containers: readonly Address[], why: string): void {
  const ids = containers.map(({ id }) => id);
  if (ids.length > 1)
    throw new UserError(
      `${why}, and there are ${ids.length}: ${ids.join(', ')}.`,
      'Name one with --container.',
    );
}
