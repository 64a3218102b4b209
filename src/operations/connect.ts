/** Opens the connection that the flags and the environment ask for. */
import { join } from 'node:path';
import { connect } from '../gtm/connect.js';
import type { Scope } from '../gtm/credentials.js';
import { GOOGLE_QUOTA, parseQuota } from '../gtm/limiter.js';
import type { Session } from '../gtm/session.js';
import { UserError, type Problem } from '../model/problem.js';
import type { Target } from '../model/target.js';
import { shellWord } from '../model/text.js';
import type { Where } from '../report/outcome/text.js';
import type { Context } from '../cli/terminal/context.js';
import type { ConnectionArgs } from '../cli/options.js';
import { countdown } from '../cli/terminal/connection.js';

export function whereOf({ local = false, endpoint }: ConnectionArgs): Where {
  return {
    local,
    flags: local ? ' --local' : endpoint ? ` --endpoint ${shellWord(endpoint)}` : '',
  };
}

/** A command that a hint offers must reach the same server when it is pasted, not Google. */
export function pointedAt(problems: readonly Problem[], args: ConnectionArgs): Problem[] {
  const offered = /gtmctl (versions|rollback) --container [\w-]+( --to-version \d+)?/g;
  return problems.map((problem) => ({
    ...problem,
    hint: problem.hint?.replace(offered, (line) => line + whereOf(args).flags),
  }));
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

/** `targets` tell `--local` what type of container to create for an id that it has not seen. */
export async function withGtm<T>(
  args: ConnectionArgs & { format?: string },
  context: Context,
  scopes: readonly Scope[],
  use: (session: Session) => Promise<T>,
  targets: readonly Target[] = [],
): Promise<T> {
  const { GTMCTL_ACCESS_TOKEN, GTMCTL_ENDPOINT, GTMCTL_QUOTA, GTMCTL_TIMEOUT } = context.env;
  if (args.local && args.endpoint !== undefined)
    throw new UserError('--local and --endpoint name two servers.', 'Keep one of them.');
  // An unset shell variable must not send a run that was meant for elsewhere to Google.
  if (args.endpoint === '')
    throw new UserError('--endpoint is empty.', 'Give it a URL, or leave it out.');
  const stated = args.quota ?? (GTMCTL_QUOTA || undefined);
  const quota = stated === undefined ? undefined : parseQuota(stated);
  const common = {
    timeoutSeconds: timeoutOf(GTMCTL_TIMEOUT),
    signal: context.signal,
    onWait: await countdown(context),
  };

  const attempt = (session: Session) =>
    use(session).catch((cause: unknown) => {
      throw cause instanceof UserError ? new UserError(pointedAt(cause.problems, args)) : cause;
    });

  if (!args.local) {
    const endpoint = args.endpoint ?? (GTMCTL_ENDPOINT || undefined);
    return attempt(
      connect(
        { ...common, endpoint, accessToken: GTMCTL_ACCESS_TOKEN, quota: quota ?? GOOGLE_QUOTA },
        scopes,
      ),
    );
  }
  const notice = 'Using the local emulator, with its state in .gtmctl/. Nothing reaches Google.';
  if (args.format === 'text') context.out(`${context.style.colour.dim(notice)}\n`);
  else context.note(notice);
  const emulator = await startLocal(context.cwd, targets);
  try {
    return await attempt(connect({ ...common, endpoint: emulator.url, quota }, scopes));
  } finally {
    await emulator.close();
  }
}
