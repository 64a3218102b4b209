/** Everything that a plan needs to know of one container, in as few reads as it can be had. */
import type { ContainerApi } from '../../gtm/container.js';
import { listEnvironments, type StoredEnvironment } from '../../gtm/environments.js';
import type { Snapshot } from '../../gtm/wire/wire.js';
import { WorkspaceApi } from '../../gtm/workspace.js';
import { entitiesOf, type Entities, type Entity } from '../../model/entity.js';
import { reveal, type Secrets } from '../../model/secrets.js';
import type { Target } from '../../model/target.js';
import { compare, type Difference } from '../../plan/diff.js';
import type { SensitiveFields } from '../../plan/mask.js';
import { resolve, type Resolution } from '../../plan/resolve.js';
import { WorkspaceContents } from '../workspace-contents.js';
import { isHandMade } from '../record/notes.js';
import { withSnapshot, type ReadVersion } from '../versions.js';

export const DEFAULT_WORKSPACE = 'gtmctl';

export interface Intent {
  /** `plan` writes nothing, `write` stops at the workspace, `release` goes on to a version. */
  goal: 'plan' | 'write' | 'release';
  /** A workspace that the user named. */
  workspace?: string;
  environment?: string;
  /** Fields that hold secrets although the target has no placeholder there. */
  sensitive?: SensitiveFields;
}

/** The definition applied to one state of the container. */
export interface Diff extends Resolution {
  differences: Difference[];
}

export interface ContainerState {
  target: Target;
  container: ContainerApi;
  live?: ReadVersion;
  latestId?: string;
  /** Not read when there is nothing to do. */
  latest?: ReadVersion;
  /** The version before a live one that was made by hand. */
  previous?: ReadVersion;
  defaults: Set<string>;
  sensitive: SensitiveFields;
  /** From what is live. */
  liveDiff: Diff;
  /** From what the workspace holds, or will hold once it is created. Absent when there is nothing to do. */
  workspaceDiff?: Diff;
  /** Absent when no workspace is needed. */
  workspaces?: WorkspaceApi[];
  /** The workspace, if it exists already. */
  contents?: WorkspaceContents;
  environments: StoredEnvironment[];
}

/** A `cvt_` type written out in a definition means the container's template of that type. */
function withTemplates(desired: Entities, snapshot: Snapshot | undefined): Entities {
  const names = new Map(Array.from(snapshot?.templateTypes ?? [], ([name, type]) => [type, name]));
  if (names.size === 0) return desired;
  const adopt = (entity: Entity): Entity => {
    const { type = '', ...rest } = entity;
    return names.has(type) ? { ...(rest as Entity), template: names.get(type) } : entity;
  };
  return entitiesOf(Array.from(desired.values(), adopt));
}

/** What GTM puts in a new container is nobody's unpublished work. */
export function starterEntities(latest: ReadVersion | undefined): Entities {
  const isStarter = ({ kind, name, type }: Entity) =>
    kind === 'builtInVariable' || (type === 'gaaw_client' && name === 'GA4');
  const isUnedited = latest && (latest.id === '1' || !isHandMade(latest));
  return entitiesOf(isUnedited ? [...latest.snapshot.entities.values()].filter(isStarter) : []);
}

export async function readState(
  container: ContainerApi,
  target: Target,
  secrets: Secrets,
  intent: Intent,
): Promise<ContainerState> {
  const desired = reveal(target, secrets);
  async function read(id: string | undefined) {
    if (id === undefined) return undefined;
    // A new container's empty first version may be named and yet not be readable.
    const version = await (id === '1' ? container.findVersion(id) : container.version(id));
    return version && withSnapshot(container, version, desired);
  }
  const published = await container.live();
  const live = published && withSnapshot(container, published, desired);
  const latestId = (await container.latestId()) ?? live?.id;
  let latest = latestId === live?.id ? live : live ? undefined : await read(latestId);

  const baseline = live?.snapshot.entities ?? starterEntities(latest);
  const defaults = new Set(
    [live, latest].flatMap((version) => version?.notes?.serverDefaults ?? []),
  );
  function diffFrom(
    snapshot: Snapshot | undefined,
    entities = snapshot?.entities ?? new Map<never, never>(),
  ): Diff {
    const resolution = resolve(target, withTemplates(desired, snapshot), entities, baseline);
    return { ...resolution, differences: compare(resolution.current, resolution.next, defaults) };
  }
  let liveDiff = diffFrom(live?.snapshot, baseline);
  if (!live) {
    // What the definition asks for is still to be published, even if GTM starts with it.
    const current = new Map([...liveDiff.current].filter(([key]) => !desired.has(key)));
    liveDiff = { ...liveDiff, current, differences: compare(current, liveDiff.next, defaults) };
  }
  let previous: ReadVersion | undefined;
  if (live && liveDiff.differences.length > 0 && isHandMade(live) && Number(live.id) > 2) {
    const before = await container.findVersion(String(Number(live.id) - 1));
    previous = before && withSnapshot(container, before, desired);
    const known = defaults.size;
    for (const metadata of previous?.notes?.serverDefaults ?? []) defaults.add(metadata);
    if (defaults.size > known) liveDiff = diffFrom(live.snapshot);
  }
  const needsEnvironments = target.environments.length > 0 || intent.environment !== undefined;
  const environments = needsEnvironments ? await listEnvironments(container) : [];
  const found: ContainerState = {
    target,
    container,
    live,
    latestId,
    latest,
    previous,
    defaults,
    sensitive: intent.sensitive ?? {},
    liveDiff,
    environments,
  };

  const isLive = liveDiff.differences.length === 0;
  const asksForWorkspace = intent.workspace !== undefined && intent.goal !== 'release';
  if (isLive && !asksForWorkspace) return found;

  found.latest = latest ??= await read(latestId);
  for (const metadata of latest?.notes?.serverDefaults ?? []) defaults.add(metadata);
  found.workspaceDiff = latest === live && live ? liveDiff : diffFrom(latest?.snapshot);

  const isBuilt = intent.goal === 'release' && found.workspaceDiff.differences.length === 0;
  if (isBuilt || (intent.goal === 'plan' && !asksForWorkspace)) return found;
  const workspaces = await WorkspaceApi.list(container);
  const existing = workspaces.find(({ name }) => name === (intent.workspace ?? DEFAULT_WORKSPACE));
  if (!existing) return isLive ? { ...found, workspaceDiff: undefined } : { ...found, workspaces };

  const contents = await new WorkspaceContents(existing, latest?.wire ?? {}, desired).refresh();
  if (
    diffFrom(contents.snapshot).differences.some(
      ({ before, after }) => (before ?? after)?.kind === 'builtInVariable',
    )
  ) {
    await contents.relist('builtInVariable');
  }
  return { ...found, workspaces, contents, workspaceDiff: diffFrom(contents.snapshot) };
}
