/** Opens the connection that the options and the environment ask for. */
import { join } from 'node:path';
import type { Scope } from '../gtm/credentials.js';
import { GOOGLE_QUOTA, parseQuota } from '../gtm/limiter.js';
import type { Session, Wait } from '../gtm/session.js';
import { UserError } from '../model/problem.js';
import type { Target } from '../model/target.js';
import type { Run, RunOptions } from './run.js';

export interface ConnectionOptions extends RunOptions {
  /** Use the built-in emulator, with its state in `.gtmctl/`. */
  local?: boolean;
  /** Default: GTMCTL_ENDPOINT, or else Google. */
  endpoint?: string;
  /** Default: GTMCTL_ACCESS_TOKEN, or else Application Default Credentials. */
  accessToken?: string;
  /** Requests/seconds. Default: GTMCTL_QUOTA, or else `25/100`. */
  quota?: string;
  signal?: AbortSignal;
  /** Called before the first request. */
  onConnect?: () => void;
  /** Called each second while a request waits for the quota or for a retry. */
  onWait?: (wait: Wait) => void;
}

interface Access {
  scopes: readonly Scope[];
  /** They tell the emulator what type of container to create for an id that it has not seen. */
  targets?: readonly Target[];
}

async function startLocal(cwd: string, targets: readonly Target[]) {
  const { startEmulator } = await import('../emulator/index.js');
  const autoCreate = (id: string) =>
    targets.find((target) => target.id === id)?.usageContext ?? 'web';
  // As a 360 account, so that a definition with zones can be tried too.
  const premium = targets.some(({ entities }) =>
    [...entities.values()].some(({ kind }) => kind === 'zone'),
  );
  return startEmulator({ stateDir: join(cwd, '.gtmctl'), autoCreate, switches: { premium } }).catch(
    (cause: Error) => {
      throw new UserError(cause.message);
    },
  );
}

const LONGEST_TIMEOUT = 86_400;

function timeoutOf(text: string | undefined): number | undefined {
  if (!text) return undefined;
  if (Number(text) > 0 && Number(text) <= LONGEST_TIMEOUT) return Number(text);
  throw new UserError(
    `GTMCTL_TIMEOUT is "${text}".`,
    `Set it to a number of seconds, up to ${LONGEST_TIMEOUT}.`,
  );
}

export async function withGtm<T>(
  options: ConnectionOptions,
  { cwd, env }: Run,
  { scopes, targets = [] }: Access,
  use: (session: Session) => Promise<T>,
): Promise<T> {
  const { local, endpoint, signal, onWait, accessToken = env.GTMCTL_ACCESS_TOKEN } = options;
  if (local && endpoint !== undefined)
    throw new UserError('--local and --endpoint name two servers.', 'Keep one of them.');
  // An unset shell variable must not send a run that was meant for elsewhere to Google.
  if (endpoint === '')
    throw new UserError('--endpoint is empty.', 'Give it a URL, or leave it out.');
  const stated = options.quota ?? (env.GTMCTL_QUOTA || undefined);
  const quota = stated === undefined ? undefined : parseQuota(stated);
  const timeoutSeconds = timeoutOf(env.GTMCTL_TIMEOUT);
  const common = { timeoutSeconds, signal, onWait, server: { local, endpoint } };

  // Google's libraries take long to load, and a diff of two files needs none.
  const { connect } = await import('../gtm/connect.js');
  options.onConnect?.();
  if (!local) {
    const url = endpoint ?? (env.GTMCTL_ENDPOINT || undefined);
    return use(
      connect({ ...common, endpoint: url, accessToken, quota: quota ?? GOOGLE_QUOTA }, scopes),
    );
  }
  const emulator = await startLocal(cwd, targets);
  try {
    return await use(connect({ ...common, endpoint: emulator.url, quota }, scopes));
  } finally {
    await emulator.close();
  }
}
