/** The definitions that an operation works on. */
import { loadTargets, type Loaded, type LoadOptions } from '../definition/load.js';
import { selectTargets } from '../definition/select.js';
import { hasErrors, UserError, type Problem } from '../model/problem.js';
import { targetLabel, type Target } from '../model/target.js';
import { listOf } from '../model/text.js';
import { Run, type RunOptions } from './run.js';

export { DEFAULT_CONFIG } from '../definition/discover.js';

/** What `load` returns. */
export interface Definitions {
  readonly containers: readonly { id?: string; name?: string }[];
  readonly warnings: readonly Problem[];
}

/** Definition files or folders, or what `load` made of them. Default: `containers`. */
export type Config = Definitions | string | readonly string[] | undefined;

export interface DefinitionOptions extends RunOptions {
  /** Ids or names that pick from the definitions, or the id of the one that has none. */
  containers?: readonly string[];
}

type Purpose = LoadOptions['purpose'];

// The model stays behind this map, so that it is free to change.
const loaded = new WeakMap<object, Target[]>();

export const isPaths = (config: Config): config is Exclude<Config, Definitions> =>
  typeof config !== 'object' || Array.isArray(config);

/** The targets with their problems, errors included. */
export async function readTargets(
  config: Config,
  { containers = [] }: DefinitionOptions,
  { cwd, env }: Run,
  purpose: Purpose,
): Promise<Loaded> {
  if (isPaths(config))
    return loadTargets({ config: [config ?? []].flat(), containers, cwd, env, purpose });
  const targets = loaded.get(config);
  if (!targets) throw new UserError('These are not definitions.', 'Pass what load() returned.');
  return { targets: selectTargets(targets, containers), problems: [...config.warnings] };
}

/** Passes the warnings on, and throws when there is an error. */
export async function targetsOf(
  config: Config,
  options: DefinitionOptions,
  run: Run,
  purpose: Purpose,
): Promise<Target[]> {
  const { targets, problems } = await readTargets(config, options, run, purpose);
  if (hasErrors(problems)) throw new UserError(problems);
  run.warn(problems);
  return targets;
}

/** Reads and checks definition files or folders. Throws a GtmctlError that holds every problem. */
export async function load(
  config: string | string[],
  options: DefinitionOptions = {},
): Promise<Definitions> {
  const { targets, problems } = await readTargets(config, options, new Run(options), 'deploy');
  if (hasErrors(problems)) throw new UserError(problems);
  const containers = targets.map(({ id, name }) => ({ id, name }));
  const definitions = { containers, warnings: problems };
  loaded.set(definitions, targets);
  return definitions;
}

/** `why` says that one container is needed. */
export function onlyTarget(targets: readonly Target[], why: string): Target {
  const [target] = targets;
  if (target && targets.length === 1) return target;
  throw new UserError(why, `Pick one with --container: ${listOf(targets.map(targetLabel))}.`);
}
