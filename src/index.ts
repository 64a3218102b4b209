/** The library. Everything exported here is kept for good, so it is small. */
import { loadTargets } from './definition/load.js';
import { commitOf } from './operations/git/commit.js';
import { execute, prepare, scopesFor, type FleetOptions } from './deploy/fleet.js';
import { prepareRollback, rollBack, rollbackScopes } from './deploy/release/rollback.js';
import { connect } from './gtm/connect.js';
import type { Scope } from './gtm/credentials.js';
import { GOOGLE_QUOTA, parseQuota } from './gtm/limiter.js';
import { Directory } from './gtm/lookup.js';
import { hasErrors, UserError, type Problem } from './model/problem.js';
import { conceal, readSecrets, type Env } from './model/secrets.js';
import { containerId, versionNumber, type Target } from './model/target.js';
import type { Outcome, RollbackResult } from './plan/outcome.js';
import type { Plan } from './plan/plan.js';

export { UserError as GtmctlError };
export type { Outcome, Plan, Problem, RollbackResult };

export interface LoadOptions {
  /** Ids or names that pick from the targets, or the id of the one that has none. */
  containers?: string[];
  /** Default: the working directory. */
  cwd?: string;
}

/** What `load` returns, for `plan` and `apply`. */
export interface Definitions {
  readonly containers: readonly { id?: string; name?: string }[];
  readonly warnings: readonly Problem[];
}

export interface ConnectionOptions {
  /** Default: GTMCTL_ENDPOINT, or else Google. */
  endpoint?: string;
  /** Default: GTMCTL_ACCESS_TOKEN, or else Application Default Credentials. */
  accessToken?: string;
  /** Requests/seconds. Default: GTMCTL_QUOTA, or else `25/100`. */
  quota?: string;
  /** Where `${env:…}` and the defaults above are read from. Default: `process.env`. */
  env?: Env;
  signal?: AbortSignal;
}

export interface PlanOptions extends ConnectionOptions {
  workspace?: string;
}

/** The flags of `gtmctl apply`, by the same names. */
export interface ApplyOptions extends PlanOptions {
  publish?: boolean;
  environment?: string;
  bulk?: boolean;
  onConflict?: 'abort' | 'ours';
  allowMassDelete?: boolean;
  includeUnpublished?: boolean;
  acceptServerChanges?: boolean;
}

export interface RollbackOptions extends ConnectionOptions {
  /** Default: the version that the live one replaced. */
  toVersion?: number | string;
  keepLatest?: boolean;
}

// The model stays behind this map, so that it is free to change.
const loaded = new WeakMap<Definitions, Target[]>();

/** Reads and checks definition files or folders. Throws a GtmctlError that holds every problem. */
export async function load(
  config: string | string[],
  { containers, cwd = process.cwd() }: LoadOptions = {},
): Promise<Definitions> {
  const { targets, problems } = await loadTargets({
    config: [config].flat(),
    containers,
    cwd,
    env: process.env,
  });
  if (hasErrors(problems)) throw new UserError(problems);
  const definitions = {
    containers: targets.map(({ id, name }) => ({ id, name })),
    warnings: problems,
  };
  loaded.set(definitions, targets);
  return definitions;
}

function sessionFor({ env = process.env, signal, ...options }: ConnectionOptions, scopes: Scope[]) {
  const {
    endpoint = env.GTMCTL_ENDPOINT,
    accessToken = env.GTMCTL_ACCESS_TOKEN,
    quota = env.GTMCTL_QUOTA,
  } = options;
  return connect(
    { endpoint, accessToken, signal, quota: quota ? parseQuota(quota) : GOOGLE_QUOTA },
    scopes,
  );
}

async function prepared(definitions: Definitions, options: FleetOptions & ConnectionOptions) {
  const targets = loaded.get(definitions);
  if (!targets) throw new UserError('These are not definitions.', 'Pass what load() returned.');
  const { env = process.env, readOnly } = options;
  const secrets = readSecrets(targets, env);
  const commit = readOnly ? undefined : await commitOf(targets[0]?.file, env);
  return {
    secrets,
    deployments: await prepare(sessionFor(options, scopesFor(options)), targets, secrets, {
      ...options,
      commit,
    }),
  };
}

/** What would change in each container. It only reads. */
export async function plan(definitions: Definitions, options: PlanOptions = {}): Promise<Plan[]> {
  const { deployments } = await prepared(definitions, { ...options, readOnly: true });
  return deployments.map((deployment) => deployment.plan);
}

/** Throws a GtmctlError when a guard refuses or a container fails. Running it again goes on from there. */
export async function apply(
  definitions: Definitions,
  options: ApplyOptions = {},
): Promise<Outcome[]> {
  const { deployments, secrets } = await prepared(definitions, options);
  const refusals = deployments.flatMap((deployment) => deployment.plan.problems);
  if (hasErrors(refusals)) throw new UserError(refusals);
  const outcomes = await execute(deployments, {});
  // GTM may quote a value that it refuses.
  const problems = outcomes.flatMap(({ container, problems: own }) =>
    own.map((problem) => ({
      ...problem,
      message: conceal(problem.message, secrets),
      containers: [container],
    })),
  );
  if (hasErrors(problems)) throw new UserError(problems);
  return outcomes;
}

/** Publishes an earlier version of `GTM-XXXXXXX`, and then makes it the latest too. */
export async function rollback(
  container: string,
  options: RollbackOptions = {},
): Promise<RollbackResult> {
  const { toVersion, keepLatest = false } = options;
  const id = containerId(container);
  if (!id) throw new UserError(`"${container}" is not a container id.`, 'Write it as GTM-XXXXXXX.');
  const api = await new Directory(sessionFor(options, rollbackScopes(keepLatest))).open(id);
  const to = toVersion === undefined ? undefined : versionNumber(String(toVersion), 'toVersion');
  const [result] = await rollBack([await prepareRollback(api, to)], keepLatest);
  if (!result || hasErrors(result.problems)) throw new UserError(result?.problems ?? []);
  return result;
}
