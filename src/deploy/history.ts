/** One container's versions as the model. Each is read when it is first asked for, and only once. */
import type { ContainerApi, Version } from '../gtm/container.js';
import { readSnapshot } from '../gtm/wire/read.js';
import { text, type Snapshot, type Wire } from '../gtm/wire/wire.js';
import type { Entities } from '../model/entity.js';
import { UserError } from '../model/problem.js';
import { isNamedByGtmctl, readNotes, type Notes } from './record/notes.js';

export interface ReadVersion extends Version {
  readonly snapshot: Snapshot;
  notes?: Notes;
}

const RECENT_VERSIONS = 5;

export const isNewer = (id: string, than: string | undefined) => Number(id) > Number(than ?? 0);

export class VersionHistory {
  /** As it was when the history was opened. */
  live?: ReadVersion;
  private readonly versions = new Map<string, ReadVersion | undefined>();
  private latestRead?: Promise<string | undefined>;
  private headersRead?: Promise<{ id: string; name: string; wire: Wire }[]>;

  /** Gallery templates that `desired` also holds are read under its names. */
  private constructor(
    readonly container: ContainerApi,
    readonly desired?: Entities,
  ) {}

  /** Reads the live version. */
  static async open(container: ContainerApi, desired?: Entities): Promise<VersionHistory> {
    const history = new VersionHistory(container, desired);
    const { live, latest } = await container.firstReads();
    history.live = live && history.add(live);
    if (latest) history.latestRead = Promise.resolve(history.add(latest).id);
    return history;
  }

  /** The versions that have been read so far. */
  get known(): ReadVersion[] {
    return [...this.versions.values()].filter((version) => version !== undefined);
  }

  /** `base` is the version that the contents grew from. */
  snapshotOf(contents: Wire, base?: Wire): Snapshot {
    const { usageContext, containerId } = this.container;
    return readSnapshot(contents, { usageContext, containerId, desired: this.desired, base });
  }

  requireLive(): ReadVersion {
    if (this.live) return this.live;
    const { publicId, versionsCommand } = this.container;
    throw new UserError(
      `${publicId} has no published version.`,
      `\`${versionsCommand}\` lists what it has.`,
    );
  }

  async latestId(): Promise<string | undefined> {
    return (await (this.latestRead ??= this.container.latestId())) ?? this.live?.id;
  }

  async latest(): Promise<ReadVersion | undefined> {
    const id = await this.latestId();
    if (id === undefined) return undefined;
    // A new container's empty first version may be named and yet not be readable.
    return id === '1' ? this.find(id) : this.get(id);
  }

  /** Undefined when it was deleted, or never existed. */
  async find(id: string): Promise<ReadVersion | undefined> {
    if (this.versions.has(id)) return this.versions.get(id);
    const version = await this.container.findVersion(id);
    this.versions.set(id, undefined);
    return version && this.add(version);
  }

  /** `which` is `live`, `latest` or a number. */
  async get(which: string): Promise<ReadVersion> {
    if (which === 'live') return this.requireLive();
    const id = which === 'latest' ? await this.latestId() : which;
    if (id === undefined)
      throw new UserError(`${this.container.publicId} has no version yet.`, 'Create one first.');
    const version = await this.find(id);
    if (version) return version;
    throw this.container.missingVersion(id);
  }

  /** Newest first. */
  headers() {
    return (this.headersRead ??= this.container.versionHeaders().then((headers) =>
      headers
        .map((wire) => ({
          id: text(wire.containerVersionId) ?? '',
          name: text(wire.name) ?? '',
          wire,
        }))
        .sort((a, b) => Number(b.id) - Number(a.id)),
    ));
  }

  /**
   * The newest version with a record that `accepts` takes, however many hand-made ones lie above it.
   * It may have been renamed, so the newest few are read whatever their names. Where no name is
   * gtmctl's, as in a container that was just imported, only those after `seen` are.
   */
  async newest(
    accepts: (version: ReadVersion) => boolean,
    seen?: string,
  ): Promise<ReadVersion | undefined> {
    // The versions at hand often answer without the list.
    let id = Number((await this.latest())?.id ?? 0);
    for (; this.versions.has(String(id)); id--) {
      const version = this.versions.get(String(id));
      if (version?.notes && accepts(version)) return version;
    }
    if (id < 1) return undefined;
    const headers = await this.headers();
    const wasDeployed = headers.some(({ name }) => isNamedByGtmctl(name));
    const likely = headers.filter(
      ({ id, name }, index) =>
        isNamedByGtmctl(name) ||
        this.versions.has(id) ||
        (index < RECENT_VERSIONS && (wasDeployed || isNewer(id, seen))),
    );
    for (const header of likely) {
      const version = await this.find(header.id);
      if (version?.notes && accepts(version)) return version;
    }
    return undefined;
  }

  private add(version: Version): ReadVersion {
    let snapshot: Snapshot | undefined;
    const read = () => (snapshot ??= this.snapshotOf(version.wire));
    const entry = {
      ...version,
      notes: readNotes(version),
      // A rollback publishes before it needs any entity.
      get snapshot() {
        return read();
      },
    };
    this.versions.set(version.id, entry);
    return entry;
  }
}
