/** What a workspace holds: its base version with its changes on top. One request reads it. */
import { readSnapshot } from '../gtm/wire/read.js';
import { idOf, type Snapshot, type Wire } from '../gtm/wire/wire.js';
import type { Entry, WorkspaceApi } from '../gtm/workspace.js';
import type { Entities, Kind } from '../model/entity.js';
import { KIND_NAMES, KINDS } from '../model/kinds.js';
import { objectsIn } from '../model/objects.js';

export class WorkspaceContents {
  conflicts: Entry[] = [];
  private readonly lists = new Map<Kind, Map<string | undefined, Wire>>();
  private cached?: Snapshot;

  /** `base` is the latest version: a new workspace starts from it, and a sync brings any other to it. */
  constructor(
    public workspace: WorkspaceApi,
    public base: Wire,
    private readonly desired: Entities,
  ) {
    this.reset(KIND_NAMES);
  }

  /** Goes on in a new workspace, since making a version uses one up. */
  moveTo(workspace: WorkspaceApi, base: Wire): void {
    Object.assign(this, { workspace, base });
    this.reset(KIND_NAMES);
  }

  /** In the shape of a version. */
  get wire(): Wire {
    return Object.fromEntries(
      KIND_NAMES.map((kind) => [KINDS[kind].api, [...(this.lists.get(kind)?.values() ?? [])]]),
    );
  }

  get snapshot(): Snapshot {
    return (this.cached ??= this.read(this.wire));
  }

  /** Reads the workspace's entities, or the version that was made of them. */
  read(wire: Wire): Snapshot {
    const { base, desired } = this;
    const { usageContext, containerId } = this.workspace.container;
    return readSnapshot(wire, { usageContext, containerId, desired, base });
  }

  apply({ kind, status, wire }: Entry): void {
    this.cached = undefined;
    if (status === 'deleted') this.lists.get(kind)?.delete(idOf(kind, wire));
    else this.lists.get(kind)?.set(idOf(kind, wire), wire);
  }

  async refresh(): Promise<this> {
    const { entries, incomplete, conflicts } = await this.workspace.status();
    // It is not known that a status reports built-ins, so what we know of them is kept.
    this.reset(KIND_NAMES.filter((kind) => kind !== 'builtInVariable'));
    for (const entry of entries) this.apply(entry);
    if (incomplete) await this.relist('template');
    this.conflicts = conflicts;
    return this;
  }

  async relist(kind: 'template' | 'builtInVariable'): Promise<void> {
    this.fill(kind, await this.workspace.list(kind));
  }

  private reset(kinds: readonly Kind[]): void {
    for (const kind of kinds) this.fill(kind, objectsIn(this.base[KINDS[kind].api]));
  }

  private fill(kind: Kind, list: readonly Wire[]): void {
    this.cached = undefined;
    this.lists.set(kind, new Map(list.map((wire) => [idOf(kind, wire), wire])));
  }
}
