/** One definition, applied to the live version, the latest version or a workspace. */
import { idsByKey, keysById, type EntityId } from '../../gtm/wire/ids.js';
import type { Snapshot } from '../../gtm/wire/wire.js';
import {
  duplicateEntityName,
  entitiesOf,
  type Entities,
  type Entity,
  type Key,
} from '../../model/entity.js';
import { parseKey } from '../../model/kinds.js';
import type { Target } from '../../model/target.js';
import { compare, type Difference } from '../../plan/diff.js';
import { applyRenames, pendingRenames, type Renames } from '../../plan/renames.js';
import { resolve, type Resolution } from '../../plan/resolve.js';
import { keptAddition } from '../../plan/server-added.js';

export interface Diff extends Resolution {
  differences: Difference[];
  /** What it starts from. Absent for a container with no version. */
  snapshot?: Snapshot;
  /** `current` without gtmctl's own leftovers. */
  others: Entities;
  /** What GTM added to an earlier write of ours, and stays. */
  keptAdditions: ReadonlySet<Key>;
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

export class Differ {
  /** Values that GTM has been seen to add. */
  readonly defaults = new Set<string>();
  /** The entities that this owner has deployed. */
  owned: ReadonlySet<EntityId> = new Set();
  /** What the definition calls an entity, whatever GTM calls it now. */
  private readonly keys = new Map<EntityId, Key>();
  private readonly removed: ReadonlySet<Key>;

  /** `desired` is the target's entities with their secrets. */
  constructor(
    private readonly target: Target,
    private readonly desired: Entities,
    private readonly live: Entities,
  ) {
    this.removed = new Set(target.remove);
  }

  /** Pairs the definition with this version's entities, so that a later rename in GTM is seen as one. */
  pairWith(
    snapshot: Snapshot,
    renames: Renames = pendingRenames(this.target, snapshot.entities),
  ): void {
    for (const [old, id] of idsByKey(snapshot)) this.pair(id, renames.get(old) ?? old);
  }

  pair(id: EntityId, key: Key): void {
    if (this.isNamed(key)) this.keys.set(id, key);
  }

  diff(snapshot: Snapshot | undefined, entities: Entities = snapshot?.entities ?? new Map()): Diff {
    const resolution = this.resolve(snapshot, entities);
    const { current, next } = resolution;
    const differences = compare(current, next, this.defaults);
    return { ...resolution, differences, snapshot, others: current, keptAdditions: new Set() };
  }

  /** The result is what it would be for `others`, which is `snapshot` without gtmctl's leftovers. */
  diffWithout(snapshot: Snapshot, others: Snapshot, serverAdded: ReadonlySet<EntityId>): Diff {
    const resolution = this.resolve(others, others.entities);
    const next = new Map(resolution.next);
    const keptAdditions = new Set<Key>();
    for (const [key, id] of idsByKey(snapshot)) {
      const added = serverAdded.has(id) && !next.has(key) && snapshot.entities.get(key);
      const kept = added && keptAddition(added, this.target, resolution.next);
      if (!kept) continue;
      next.set(key, kept);
      keptAdditions.add(key);
    }
    const renames = this.renamesToward(snapshot, others, resolution.renames);
    const current = applyRenames(snapshot.entities, renames);
    const differences = compare(current, next, this.defaults);
    return {
      current,
      next,
      renames,
      differences,
      snapshot,
      others: resolution.current,
      keptAdditions,
    };
  }

  private isNamed(key: Key): boolean {
    return this.desired.has(key) || this.removed.has(key);
  }

  private resolve(snapshot: Snapshot | undefined, entities: Entities): Resolution {
    const renamedInGtm = new Map<Key, Key>();
    const [owned, taken] = [new Set<Key>(), new Set<Key>()];
    for (const [key, id] of snapshot ? idsByKey(snapshot) : []) {
      const ours = this.keys.get(id);
      if (ours && !this.isNamed(key) && !entities.has(ours) && !taken.has(ours)) {
        renamedInGtm.set(key, ours);
        taken.add(ours);
      }
      if (this.owned.has(id)) owned.add(key);
    }
    const desired = withTemplates(this.desired, snapshot);
    return resolve(this.target, desired, entities, { live: this.live, renamedInGtm, owned });
  }

  /** Gives each entity the key that its id has in the result. */
  private renamesToward(snapshot: Snapshot, others: Snapshot, ofOthers: Renames): Renames {
    const keys = new Map<Key, Key>();
    for (const [key, id] of idsByKey(snapshot)) {
      const other = keysById(others).get(id);
      if (other) keys.set(key, ofOthers.get(other) ?? other);
    }
    const taken = new Set(keys.values());
    const declared = pendingRenames(this.target, snapshot.entities);
    // The rest are leftovers that gtmctl added. One whose name is needed makes way.
    for (const [key, id] of idsByKey(snapshot)) {
      if (keys.has(key)) continue;
      const wanted = declared.get(key) ?? key;
      const { kind, name } = parseKey(wanted);
      keys.set(
        key,
        taken.has(wanted) ? `${kind}:${duplicateEntityName(name, id.split(':')[1])}` : wanted,
      );
    }
    return new Map([...keys].filter(([from, to]) => from !== to));
  }
}
