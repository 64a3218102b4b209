import { VersionHistory } from '../deploy/history.js';
import { DEFAULT_WORKSPACE } from '../deploy/prepare/read-state.js';
import { isHandMade } from '../deploy/record/notes.js';
import { isRollbackCopy, readRecord } from '../deploy/record/record.js';
import { FREE_WORKSPACES } from '../deploy/write/open-workspace.js';
import type { ContainerApi } from '../gtm/container.js';
import { Interrupted } from '../gtm/errors.js';
import { Directory } from '../gtm/lookup.js';
import type { Session } from '../gtm/session.js';
import { WorkspaceApi } from '../gtm/workspace.js';
import type { Checkup, ContainerCheckup, SignIn } from '../model/checkup.js';
import { isDestinationTag } from '../model/destinations.js';
import { hasErrors, problemsIn, warning, type Problem } from '../model/problem.js';
import { withGtm } from './connect.js';
import { chosenContainers, type ContainerOptions, type Containers } from './container-ids.js';
import { perform } from './run.js';

async function signIn(session: Session): Promise<SignIn> {
  const headers = await session.signIn();
  const { kind, account, file } = session.identity;
  if (account || !session.isGoogle) return { credential: kind, account, file };
  const { accountOf } = await import('../gtm/credentials.js');
  return { credential: kind, account: await accountOf(headers), file };
}

async function examine(
  api: ContainerApi,
  statedPath: string | undefined,
): Promise<ContainerCheckup> {
  const { publicId: container, path, usageContext, session } = api;
  const history = await VersionHistory.open(api);
  const [live, latest] = [history.live, await history.latest()];
  const deployed = (await readRecord(history)).holder !== undefined;
  const workspaces = (await WorkspaceApi.list(api)).map(({ name }) => name);
  const entities = [...((live ?? latest)?.snapshot.entities.values() ?? [])];
  const suggest = (name: string) => `\`${session.suggest({ name, flags: { container } })}\``;

  const problems: Problem[] = [];
  const warn = (message: string, hint: string) => problems.push(warning(message, hint));
  if (statedPath !== undefined && statedPath !== path) {
    warn(
      `Its definition gives the path ${statedPath}, which costs each run more requests.`,
      `Write \`path: ${path}\`.`,
    );
  }
  if (workspaces.length === FREE_WORKSPACES && !workspaces.includes(DEFAULT_WORKSPACE)) {
    warn(
      `All ${FREE_WORKSPACES} workspaces of a free container are taken, and a deploy needs one.`,
      'Unless this is Tag Manager 360, have one published or deleted, or reuse one with --workspace NAME.',
    );
  }
  if (!deployed && entities.some(({ kind }) => kind === 'tag')) {
    warn(
      'It holds tags, and gtmctl has never deployed it.',
      `If it has no definition, start with \`${session.suggest({ name: `import ${container}` })}\`. Then read ${suggest('plan')}.`,
    );
  }
  if (deployed && live && isHandMade(live)) {
    warn(
      `The live version, ${live.id}, was made outside gtmctl.`,
      `${suggest('pull')} brings its changes into git, if they are not there yet.`,
    );
  }
  if (live && latest && latest.id !== live.id && !isRollbackCopy(latest)) {
    warn(
      `The latest version, ${latest.id}, is not live, and a deploy starts from it.`,
      `${suggest('plan')} shows any unpublished work in it.`,
    );
  }
  const model = entities.some(isDestinationTag) ? 'optimised' : 'legacy';
  const free = FREE_WORKSPACES - workspaces.length;
  return {
    container,
    path,
    usageContext,
    model: usageContext === 'web' ? model : undefined,
    workspaces,
    freeWorkspaces: free < 0 ? undefined : free,
    liveVersion: live?.id,
    latestVersion: latest?.id,
    deployed,
    problems,
  };
}

/** A failure is a finding here, and the other checks go on. */
function findingsIn(cause: unknown): Problem[] {
  if (cause instanceof Interrupted) throw cause;
  return problemsIn(cause);
}

/** Checks the sign-in, and then each container. It only reads. */
export function doctor(wanted?: Containers, options: ContainerOptions = {}): Promise<Checkup> {
  return perform(options, async (run) => {
    const problems: Problem[] = [];
    const isNamed = [wanted ?? [], options.config ?? []].flat().length > 0;
    const chosen = await chosenContainers(wanted, options, run).catch((cause: unknown) => {
      // Just after a login there may be no definition yet.
      if (isNamed) throw cause;
      const unread = findingsIn(cause).map(({ message, hint, at }) =>
        warning(`No container was checked. ${message}`, hint, at),
      );
      problems.push(...unread);
      return [];
    });
    return withGtm(options, run, { scopes: ['readonly'] }, async (session) => {
      const signedIn = await signIn(session).catch((cause: unknown) => {
        problems.unshift(...findingsIn(cause));
        return undefined;
      });
      const directory = new Directory(
        session,
        chosen.map(({ id }) => ({ id })),
      );
      const containers: ContainerCheckup[] = [];
      for (const { id: container, path } of signedIn ? chosen : []) {
        const failed = (cause: unknown) => ({ container, problems: findingsIn(cause) });
        // The built-in emulator makes up its own ids, which must not replace Google's in a definition.
        const statedPath = options.local ? undefined : path;
        containers.push(
          await directory
            .open({ id: container })
            .then((api) => examine(api, statedPath))
            .catch(failed),
        );
      }
      const ok = !hasErrors([...problems, ...containers.flatMap((one) => one.problems)]);
      return { ok, signedIn, containers, problems };
    });
  });
}
