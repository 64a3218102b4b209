import { loadTargets, type LoadOptions } from '../definition/load.js';
import { hasErrors, UserError } from '../model/problem.js';
import type { Target } from '../model/target.js';
import type { Context } from '../cli/terminal/context.js';
import type { DefinitionArgs } from '../cli/options.js';

export function loadOptions(
  { config, container }: DefinitionArgs,
  { cwd, env }: Context,
): LoadOptions {
  return { config, containers: container, cwd, env };
}

/** The targets that the flags name. Prints warnings, and throws when there is an error. */
export async function targetsOf(
  args: DefinitionArgs,
  context: Context,
  purpose: LoadOptions['purpose'],
): Promise<Target[]> {
  const { targets, problems } = await loadTargets({ ...loadOptions(args, context), purpose });
  if (hasErrors(problems)) throw new UserError(problems);
  context.problems(problems);
  return targets;
}
