/** For commands that need only to know which containers are meant, and no valid definition. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../model/problem.js';
import { containerId, requireId } from '../model/target.js';
import type { Context } from '../cli/terminal/context.js';
import type { DefinitionArgs } from '../cli/options.js';

export async function containerIds(args: DefinitionArgs, context: Context): Promise<string[]> {
  const given = args.container?.map(containerId);
  if (given?.every((id) => id !== undefined)) return [...new Set(given)];

  const [{ loadTargets }, { DEFAULT_CONFIG }, { loadOptions }] = await Promise.all([
    import('../definition/load.js'),
    import('../definition/discover.js'),
    import('./definitions.js'),
  ]);
  if (!args.config && !existsSync(join(context.cwd, DEFAULT_CONFIG))) {
    throw new UserError('Which container?', 'Pass --container GTM-XXXXXXX.');
  }
  const { targets, problems } = await loadTargets({
    ...loadOptions(args, context),
    purpose: 'read',
  });
  if (targets.length === 0) throw new UserError(problems);
  return targets.map(requireId);
}

/** Each container numbers its own versions, so a number means one container. */
export function onlyOne(ids: readonly string[], why: string): void {
  if (ids.length > 1)
    throw new UserError(
      `${why}, and there are ${ids.length}: ${ids.join(', ')}.`,
      'Name one with --container.',
    );
}
