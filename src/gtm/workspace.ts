/** The API's methods for one workspace. Entity writes are sent once: their caller recovers. */
import type { tagmanager_v2 } from '@googleapis/tagmanager';
import type { Gallery, Kind } from '../model/entity.js';
import { KIND_NAMES, KINDS } from '../model/kinds.js';
import { isObject, objectsIn } from '../model/objects.js';
import { problemsIn } from '../model/problem.js';
import { versionOf, type ContainerApi, type Version } from './container.js';
import type { Containers } from './session.js';
import { text, type Wire } from './wire/wire.js';

/** One item of a workspace's status or of a bulk update. */
export interface Entry {
  kind: Kind;
  status: string;
  wire: Wire;
}

interface Status {
  entries: Entry[];
  /** Some changes came without their entity, as GTM has been seen to report templates. */
  incomplete: boolean;
  /** Each as the workspace has it. */
  conflicts: Entry[];
}

export interface Built {
  version?: Version;
  /** GTM's reasons, on the rare occasion that it gives any. */
  compilerErrors?: string[];
  failure?: 'compilerError' | 'mergeConflict' | 'syncError';
}

function entriesOf(changes: unknown): Entry[] {
  return objectsIn(changes).flatMap((change) => {
    const kind = KIND_NAMES.find((one) => isObject(change[KINDS[one].api]));
    return kind
      ? [
          {
            kind,
            status: text(change.changeStatus) ?? 'updated',
            wire: change[KINDS[kind].api] as Wire,
          },
        ]
      : [];
  });
}

function conflictsOf(conflicts: tagmanager_v2.Schema$MergeConflict[] = []): Entry[] {
  return conflicts.flatMap(({ entityInWorkspace, entityInBaseVersion }) =>
    entriesOf([entityInWorkspace, { ...entityInBaseVersion, changeStatus: 'deleted' }]).slice(0, 1),
  );
}

const toChange = ({ kind, status, wire }: Entry) => ({
  changeStatus: status,
  [KINDS[kind].api]: wire,
});

/** The last step of a kind's path, and its resource in Google's client. */
const collectionOf = (kind: Kind) => (kind === 'gtagConfig' ? 'gtag_config' : KINDS[kind].list);

/** The methods are alike for every kind, so one type stands for them all. */
const resourceOf = (api: Containers, kind: Kind) => api.workspaces[collectionOf(kind) as 'tags'];

export class WorkspaceApi {
  readonly name: string;
  readonly id: string;
  description: string;
  private readonly path: string;

  constructor(
    readonly container: ContainerApi,
    wire: Wire,
  ) {
    this.name = text(wire.name) ?? '';
    this.description = text(wire.description) ?? '';
    this.id = text(wire.workspaceId) ?? '';
    this.path = `${container.path}/workspaces/${this.id}`;
  }

  static async list(container: ContainerApi): Promise<WorkspaceApi[]> {
    const all = await container.list('workspaces', 'workspace', (api, pageToken, o) =>
      api.workspaces.list({ parent: container.path, pageToken }, o),
    );
    return all
      .map((wire) => new WorkspaceApi(container, wire))
      .sort((a, b) => Number(a.id) - Number(b.id));
  }

  static create(
    container: ContainerApi,
    requestBody: { name: string; description: string },
    mayHitLimit: boolean,
  ): Promise<WorkspaceApi> {
    const { name } = requestBody;
    const request = { parent: container.path, requestBody };
    return container.session.retryWrite(
      async () => {
        const created = await container.call(
          'Edit',
          `create the workspace "${name}"`,
          (api, o) => api.workspaces.create(request, o),
          { mayHitLimit },
        );
        return new WorkspaceApi(container, created as Wire);
      },
      async () => (await WorkspaceApi.list(container)).find((one) => one.name === name),
    );
  }

  get link(): string {
    return this.container.link(`workspaces/${this.id}`);
  }

  /** One attempt. If it fails, gtmctl's own changes will be guarded as if they were someone's drafts. */
  async tryDescribe(description: string): Promise<void> {
    if (description === this.description) return;
    const request = { path: this.path, requestBody: { name: this.name, description } };
    await this.container
      .call('Edit', `describe the workspace "${this.name}"`, (api, o) =>
        api.workspaces.update(request, o),
      )
      .catch(problemsIn);
    this.description = description;
  }

  async status(): Promise<Status> {
    const { path } = this;
    const data = await this.container.call('Read', `read the workspace "${this.name}"`, (api, o) =>
      api.workspaces.getStatus({ path }, o),
    );
    const entries = entriesOf(data.workspaceChange);
    return {
      entries,
      incomplete: entries.length < (data.workspaceChange?.length ?? 0),
      conflicts: conflictsOf(data.mergeConflict),
    };
  }

  list(kind: 'template' | 'builtInVariable'): Promise<Wire[]> {
    return this.container.list(`${KINDS[kind].noun}s`, kind, (api, pageToken, o) => {
      const request = { parent: this.path, pageToken };
      return kind === 'template'
        ? api.workspaces.templates.list(request, o)
        : api.workspaces.built_in_variables.list(request, o);
    });
  }

  async sync(): Promise<{ conflicts: Entry[]; failed: boolean }> {
    const { path } = this;
    const data = await this.container.call('Edit', `sync the workspace "${this.name}"`, (api, o) =>
      api.workspaces.sync({ path }, o),
    );
    return {
      conflicts: conflictsOf(data.mergeConflict),
      failed: data.syncStatus?.syncError === true,
    };
  }

  async resolveConflict(entry: Entry): Promise<void> {
    const request = { path: this.path, requestBody: toChange(entry) };
    await this.container.call('Edit', 'resolve a conflict in a workspace', (api, o) =>
      api.workspaces.resolve_conflict(request, o),
    );
  }

  async bulkUpdate(entries: readonly Entry[]): Promise<Entry[]> {
    const request = { path: this.path, requestBody: { changes: entries.map(toChange) } };
    const data = await this.container.call('Edit', 'write to a workspace', (api, o) =>
      api.workspaces.bulk_update(request, o),
    );
    return entriesOf(data.changes);
  }

  /** One call for one entity. Returns it as stored. */
  async write({ kind, status, wire }: Entry): Promise<Wire> {
    const { [KINDS[kind].idField ?? '']: id, fingerprint, ...requestBody } = wire;
    const path = `${this.path}/${collectionOf(kind)}/${text(id)}`;
    const stored = await this.container.call<unknown>(
      'Edit',
      `write a ${KINDS[kind].noun} to a workspace`,
      (api, o) => {
        const resource = resourceOf(api, kind);
        if (status === 'deleted') return resource.delete({ path }, o);
        return status === 'added'
          ? resource.create({ parent: this.path, requestBody }, o)
          : resource.update({ path, fingerprint: text(fingerprint), requestBody }, o);
      },
    );
    return isObject(stored) ? stored : {};
  }

  async setBuiltIns(type: string[], enabled: boolean): Promise<void> {
    await this.container.call<unknown>(
      'Edit',
      `${enabled ? 'enable' : 'disable'} built-in variables`,
      (api, o) =>
        enabled
          ? api.workspaces.built_in_variables.create({ parent: this.path, type }, o)
          : // With the workspace's bare path, this call would delete the workspace.
            api.workspaces.built_in_variables.delete(
              { path: `${this.path}/built_in_variables`, type },
              o,
            ),
    );
  }

  async importTemplate({ owner, repository, version }: Gallery): Promise<Wire> {
    const request = {
      parent: this.path,
      galleryOwner: owner,
      galleryRepository: repository,
      gallerySha: version,
      acknowledgePermissions: true,
    };
    return (await this.container.call(
      'Edit',
      `import ${owner}/${repository} from the gallery into a workspace`,
      (api, o) => api.workspaces.templates.import_from_gallery(request, o),
    )) as Wire;
  }

  /** A version replaces the workspace. After a lost reply, ours is known by its notes. */
  createVersion(
    { name, description: notes }: Pick<Version, 'name' | 'description'>,
    latestBefore: string | undefined,
  ): Promise<Built> {
    const { container, path } = this;
    return container.session.retryWrite<Built>(
      async () => {
        const data = await container.call('Approve', 'create a version', (api, o) =>
          api.workspaces.create_version({ path, requestBody: { name, notes } }, o),
        );
        const flags = { ...data.syncStatus, compilerError: data.compilerError };
        const failure = (['mergeConflict', 'syncError', 'compilerError'] as const).find(
          (flag) => flags[flag],
        );
        const compilerErrors = objectsIn((data as Wire).compilerErrors).map(
          ({ errorType, errorMessage }) =>
            [text(errorMessage), text(errorType) && `(${text(errorType)})`]
              .filter(Boolean)
              .join(' '),
        );
        return failure
          ? { failure, compilerErrors }
          : { version: data.containerVersion ? versionOf(data.containerVersion) : undefined };
      },
      async () => {
        const latest = await container.latestId();
        const version =
          latest && latest !== latestBefore ? await container.findVersion(latest) : undefined;
        return version?.description.trim() === notes ? { version } : undefined;
      },
    );
  }
}
