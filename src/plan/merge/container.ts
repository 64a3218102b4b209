/**
 * The three-way merge of a container. `base` is the last synced version, `ours` the definition and
 * `theirs` the source. The result is the container that the definition should compile to.
 */
import { isServerAdded } from '../../model/catalogue.js';
import { isInferable, keyOf, type Entity, type Key } from '../../model/entity.js';
import { parseKey } from '../../model/kinds.js';
import { referencesOf, resolverOf, withDependencies } from '../../model/references.js';
import { isIgnored } from '../../model/target.js';
import { diffFields } from '../diff.js';
import { leavesOf } from '../leaves.js';
import { exposesSecret, mergeEntity } from './entity.js';
import { pairUp, withNames, type Pair } from './pairs.js';
import type { Conflict, Keep, PulledChange } from './result.js';
import type { SecretValues } from './secrets.js';
import type { Sides } from './sides.js';

/** Merges on construction. A conflict is settled by `keep`, and for git where that is not given. */
export class ContainerMerge {
  readonly entities = new Map<Key, Entity>();
  /** From git's keys to the new ones. */
  readonly renames = new Map<Key, Key>();
  readonly renamedFrom = new Map<Key, string>();
  /** Entities that are still live, and that only `remove: true` would delete. */
  readonly remove: Key[] = [];
  /** Another owner's entities that the result refers to. */
  readonly ignore: Key[] = [];
  readonly changes: PulledChange[] = [];
  readonly conflicts: Conflict[] = [];

  private readonly neededByIgnored: ReadonlySet<Key>;
  private readonly keys = new Map<Pair, Key>();
  private readonly names = {
    base: new Map<Key, Key>(),
    ours: this.renames,
    theirs: new Map<Key, Key>(),
  };

  constructor(
    readonly sides: Sides,
    private readonly secrets: SecretValues,
    private readonly keep?: Keep,
  ) {
    const { target, base, theirs, renames } = sides;
    const ignored = [...theirs.values()].filter((one) => isIgnored(target.ignore, one));
    this.neededByIgnored = withDependencies(ignored.map(keyOf), theirs);
    const pairs = pairUp(target, base ?? theirs, theirs, renames);
    const newInGit = new Set(pairs.filter((one) => one.ours !== one.base).map((one) => one.ours));
    for (const pair of pairs) this.chooseName(pair, newInGit);
    for (const pair of pairs) this.merge(pair);
    this.addWhatIsUsed();
    // `renamedFrom` does nothing while another entity has the new name, so the old one would stay.
    for (const [old, key] of sides.live?.renames ?? []) {
      const isBlocked = sides.live?.entities.has(key) && !sides.live.renames.has(key);
      if (isBlocked && this.entities.has(key) && !this.entities.has(old)) this.remove.push(old);
    }
  }

  /** Records a conflict, and says whether GTM's side wins it. */
  private conflict(conflict: Conflict): boolean {
    this.conflicts.push(conflict);
    return this.keep === 'theirs';
  }

  private chooseName(pair: Pair, newInGit: ReadonlySet<Key | undefined>): void {
    const { base, ours, theirs } = pair;
    let key = (ours ?? theirs ?? base) as Key;
    if (ours && theirs && ours !== theirs && (theirs !== base || !this.sides.base)) {
      const values = { ours: parseKey(ours).name, theirs: parseKey(theirs).name };
      const isClear = ours === base && !newInGit.has(theirs);
      if (this.secrets.isIn(theirs)) this.conflict({ reason: 'secret', key, field: 'name' });
      else if (isClear || this.conflict({ reason: 'changed', key, field: 'name', values }))
        key = theirs;
    }
    this.keys.set(pair, key);
    for (const side of ['base', 'ours', 'theirs'] as const)
      if (pair[side] && pair[side] !== key) this.names[side].set(pair[side], key);
  }

  /** One side's entity, with the names that the result has. */
  private read(pair: Pair, side: keyof Pair): Entity | undefined {
    const all = side === 'ours' ? this.sides.target.entities : this.sides[side];
    const entity = pair[side] && all?.get(pair[side]);
    return entity && withNames(entity, this.names[side]);
  }

  private merge(pair: Pair): void {
    const [ours, theirs] = [this.read(pair, 'ours'), this.read(pair, 'theirs')];
    const base = this.read(pair, 'base');
    if (ours && theirs) this.update(pair, ours, theirs, base);
    else if (theirs) this.onlyInGtm(pair, theirs, base);
    else if (ours) this.onlyInGit(pair, ours, base);
    else if (base) this.markIfLive(pair, base);
  }

  private mergeFields(pair: Pair, ours: Entity, theirs: Entity, base?: Entity) {
    const { ignoreChanges = [], inferred } = this.declarationOf(pair) ?? {};
    const { secrets, sides } = this;
    return mergeEntity({
      // A folder that is only inferred says nothing of its notes.
      base: inferred && base && !sides.target.prune ? { ...base, notes: undefined } : base,
      ours,
      theirs: inferred && theirs.notes === (base ?? theirs).notes ? ours : theirs,
      ignoreChanges,
      sensitive: this.sensitiveOf(pair),
      secrets,
      defaults: sides.defaults,
      keepTheirs: this.keep === 'theirs',
    });
  }

  private update(pair: Pair, ours: Entity, theirs: Entity, base?: Entity): void {
    const { entity, fields, conflicts } = this.mergeFields(pair, ours, theirs, base);
    const key = pair.ours as Key;
    for (const conflict of conflicts) this.conflicts.push({ ...conflict, key });
    this.put(pair, entity);
    const { kind, name } = entity;
    const renamedFrom = key === keyOf(entity) ? undefined : parseKey(key).name;
    if (renamedFrom !== undefined || fields.length > 0)
      this.changes.push({
        action: 'update',
        kind,
        name,
        ...(renamedFrom && { renamedFrom }),
        fields,
      });
  }

  private onlyInGit(pair: Pair, ours: Entity, base?: Entity): void {
    const key = pair.ours as Key;
    const isNew = !base && this.sides.base !== undefined;
    const isInferred = this.declarationOf(pair)?.inferred;
    if (isNew) {
      // With --keep theirs, an entity that GTM renamed may have taken its name.
      if (!this.entities.has(keyOf(ours))) this.put(pair, ours);
      return;
    }
    if (isInferred) return base && this.markIfLive(pair, base);
    // Fields that differ from the base are conflicts when there is no other base to go by.
    const isUnchanged =
      base && pair.ours === pair.base && this.mergeFields(pair, ours, base).conflicts.length === 0;
    if (!isUnchanged && !this.conflict({ reason: 'onlyInGit', key })) return this.put(pair, ours);
    this.changes.push({ action: 'delete', kind: ours.kind, name: ours.name, fields: [] });
    this.markIfLive(pair, ours);
  }

  private onlyInGtm(pair: Pair, theirs: Entity, base?: Entity): void {
    const { target, live } = this.sides;
    const key = keyOf(theirs);
    const isRemoved = [pair.base, key].some((one) => one && target.remove.includes(one));
    if (!isRemoved && this.isOthers(pair, theirs)) return;
    const isDeleted = isRemoved || this.isPruned(pair, theirs);
    const differsFrom = (other?: Entity) =>
      !other || diffFields(other, theirs, this.sides.defaults).length > 0;

    let isWanted: boolean;
    if (!this.sides.base) {
      const matters = isDeleted || !isInferable(theirs);
      isWanted = matters && this.conflict({ reason: 'onlyInGtm', key });
    } else if (!base) {
      const isTaken = this.entities.has(key);
      isWanted = !isTaken || this.conflict({ reason: 'changed', key, field: 'name' });
    } else if (pair.base === pair.theirs && !differsFrom(base)) isWanted = false;
    else if (isDeleted) isWanted = this.conflict({ reason: 'onlyInGtm', key });
    // A deploy may reset what GTM added, so a person's settings in it have to be in git.
    else if (isServerAdded(theirs)) isWanted = true;
    // A deploy leaves this entity alone, so its change needs git only to become live.
    else isWanted = live !== undefined && differsFrom(live.entities.get(key));
    if (isWanted) this.add(pair, theirs);
  }

  private add(pair: Pair, theirs: Entity): void {
    const entity = this.secrets.hidden(theirs);
    const { kind, name } = entity;
    const exposed = [{ path: ['name'], value: name }, ...leavesOf(entity).values()].filter((leaf) =>
      exposesSecret([leaf], this.sensitiveOf(pair), this.secrets),
    );
    for (const { path } of exposed)
      this.conflict({ reason: 'secret', key: keyOf(entity), field: path.join('.') });
    if (exposed.length > 0) return;
    this.put(pair, entity);
    this.changes.push({ action: 'create', kind, name, fields: [] });
  }

  private put(pair: Pair, entity: Entity): void {
    const { live } = this.sides;
    const key = keyOf(entity);
    const declaration = this.declarationOf(pair);
    const renamedInSource = [...(live?.renames ?? [])].find(([, to]) => to === pair.theirs)?.[0];
    const liveKey =
      renamedInSource ?? (live && !live.entities.has(pair.theirs ?? key) ? key : pair.theirs);
    const liveName = liveKey && liveKey !== key ? parseKey(liveKey).name : undefined;
    const { renamedFrom, earlierNames = [] } = (pair.ours === key && declaration) || {};
    const oldName =
      liveName === undefined || earlierNames.includes(liveName) ? renamedFrom : liveName;
    // Such an entity comes and goes with its uses. It has to be listed only if a deploy would delete it.
    const needsNoEntry =
      declaration?.inferred &&
      !entity.notes &&
      !oldName &&
      !(pair.theirs && this.isPruned(pair, entity));
    if (needsNoEntry) return;
    this.entities.set(key, entity);
    if (oldName !== undefined) this.renamedFrom.set(key, oldName);
  }

  private markIfLive(pair: Pair, entity: Entity): void {
    const key = pair.base ?? keyOf(entity);
    const isOurs = pair.ours !== undefined || !this.isOthers(pair, entity);
    if (!isOurs || entity.kind === 'builtInVariable' || this.isPruned(pair, entity)) return;
    if (!this.sides.live?.entities.has(key) || this.sides.target.remove.includes(key)) return;
    if ([...this.keys].some(([other, taken]) => other.theirs && taken === key)) return;
    this.remove.push(key);
    if (!pair.ours) this.changes.push({ action: 'delete', ...parseKey(key), fields: [] });
  }

  /** A change in GTM may use an entity that git does not name, and one in git an entity that GTM lost. */
  private addWhatIsUsed(): void {
    const { target, theirs } = this.sides;
    const pairs = new Map(Array.from(this.keys, ([pair, key]) => [key, pair]));
    const isInferred = resolverOf(
      new Map([...target.entities, ...theirs].filter(([, one]) => isInferable(one))),
    );
    for (const entity of this.entities.values()) {
      const before = target.entities.get(pairs.get(keyOf(entity))?.ours ?? keyOf(entity));
      const known = before ? referencesOf(withNames(before, this.renames)) : [];
      for (const reference of referencesOf(entity)) {
        const key: Key = `${reference.kind}:${reference.name}`;
        const pair = pairs.get(key);
        if (!pair || reference.weak || reference.textual) continue;
        if (this.entities.has(key) || isInferred(reference) || isIgnored(target.ignore, reference))
          continue;
        const [ours, source] = [this.read(pair, 'ours'), this.read(pair, 'theirs')];
        const isNewUse = !known.some(({ kind, name }) => `${kind}:${name}` === key);
        if (ours) this.restore(pair, ours);
        else if (source && isNewUse) this.adopt(pair, source);
      }
    }
  }

  private restore(pair: Pair, ours: Entity): void {
    const key = keyOf(ours);
    this.conflict({ reason: 'inUse', key });
    this.put(pair, ours);
    const deletion = this.changes.findIndex((one) => one.action === 'delete' && keyOf(one) === key);
    if (deletion >= 0) this.changes.splice(deletion, 1);
    if (this.remove.includes(key)) this.remove.splice(this.remove.indexOf(key), 1);
  }

  private adopt(pair: Pair, theirs: Entity): void {
    const key = keyOf(theirs);
    if (this.isOthers(pair, theirs)) {
      if (!this.ignore.includes(key)) this.ignore.push(key);
      return;
    }
    if (this.sides.target.remove.includes(key) || this.isPruned(pair, theirs))
      this.conflict({ reason: 'inUse', key });
    this.add(pair, theirs);
  }

  private isOthers({ base, theirs }: Pair, entity: Entity): boolean {
    const { target, foreign } = this.sides;
    return (
      isIgnored(target.ignore, entity) || [base, theirs].some((key) => key && foreign.has(key))
    );
  }

  /** Whether a deploy deletes the entity if the definition does not name it. */
  private isPruned({ base, theirs }: Pair, entity: Entity): boolean {
    const { target, deployed } = this.sides;
    if (isIgnored(target.ignore, entity) || isServerAdded(entity)) return false;
    if (theirs && this.neededByIgnored.has(theirs)) return false;
    return target.prune || (target.pruneOwned === true && base !== undefined && deployed.has(base));
  }

  private declarationOf({ ours }: Pair) {
    return ours && this.sides.target.declarations.get(ours);
  }

  private sensitiveOf({ base, theirs }: Pair): string[] {
    return [base, theirs].flatMap((key) => (key && this.sides.sensitive[key]) ?? []);
  }
}
