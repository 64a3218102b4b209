/** For operations that need only to know which containers are meant, and no valid definition. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../model/problem.js';
import { containerId, requireId, type Target } from '../model/target.js';
import type { ConnectionOptions } from './connect.js';
import type { Run } from './run.js';

/** Ids or names. Default: every container of the definitions. */
export type Containers = string | readonly string[] | undefined;

export interface ContainerOptions extends ConnectionOptions {
  /** The definitions in which names are looked up. Default: `containers`. */
  config?: string | readonly string[];
}

export async function containerIds(
  wanted: Containers,
  { config }: ContainerOptions,
  run: Run,
): Promise<string[]> {
  const containers = [wanted ?? []].flat();
  const given = containers.map(containerId);
  if (given.length > 0 && given.every((id) => id !== undefined)) return [...new Set(given)];

  const { DEFAULT_CONFIG } = await import('../definition/discover.js');
  if (!config && !existsSync(join(run.cwd, DEFAULT_CONFIG)))
    throw new UserError('Which container?', 'Pass --container GTM-XXXXXXX.');
  const { readTargets } = await import('./definitions.js');
  const { targets, problems } = await readTargets(config, { containers }, run, 'read');
  if (targets.length === 0) throw new UserError(problems);
  return targets.map(requireId);
}

/** What the definitions say of these containers, as far as they can be read. None is required. */
export async function readableTargets(
  ids: readonly string[],
  { config }: ContainerOptions,
  run: Run,
): Promise<Target[]> {
  const { readTargets } = await import('./definitions.js');
  try {
    return (await readTargets(config, { containers: ids }, run, 'read')).targets;
  } catch (cause) {
    if (cause instanceof UserError) return [];
    throw cause;
  }
}

/** Each container numbers its own versions, so a number means one container. */
export function requireOne(ids: readonly string[], why: string): void {
  if (ids.length > 1)
    throw new UserError(
      `${why}, and there are ${ids.length}: ${ids.join(', ')}.`,
      'Name one with --container.',
    );
}
