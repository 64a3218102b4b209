/**
 * What a container will hold once a definition is applied to it. Unmanaged entities (those that the
 * definition does not name) are copied into that state, so no later step has to skip them.
 */
import { isServerAdded } from '../model/catalogue.js';
import { isAutomaticConfig, isDestinationTag } from '../model/destinations.js';
import { duplicateOf, type Entities, type Entity, type Key } from '../model/entity.js';
import { withDependencies } from '../model/references.js';
import { isIgnored, type Target } from '../model/target.js';
import { keepIgnored } from './ignore-changes.js';
import { convertLike, convertPath } from './legacy-forms.js';
import { applyRenames, followRenames, pendingRenames, type Renames } from './renames.js';

export interface Resolution {
  /** The container as it is, with each entity that will be renamed already under its new key. */
  current: Entities;
  next: Entities;
  renames: Renames;
}

interface ResolveOptions {
  /** It shows which of GTM's conversions were accepted. Default: the container itself. */
  live?: Entities;
  /** From the names that entities were given in the GTM UI, back to the definition's. */
  renamedInGtm?: Renames;
  /** The entities that this owner has deployed. */
  owned?: ReadonlySet<Key>;
}

/** `desired` is the target's entities with their secrets. */
export function resolve(
  target: Target,
  desired: Entities,
  container: Entities,
  { live = container, renamedInGtm = new Map(), owned }: ResolveOptions = {},
): Resolution {
  const declared = pendingRenames(target, container);
  const taken = new Set(declared.values());
  const undone = new Map(
    [...renamedInGtm].filter(([from, to]) => !declared.has(from) && !taken.has(to)),
  );
  const renames = new Map([...declared, ...undone]);
  const current = applyRenames(container, renames);
  // Only a published conversion counts: one in a workspace has not been accepted yet.
  const published = live === container ? current : applyRenames(live, pendingRenames(target, live));
  const removed = new Set(target.remove);

  const next = new Map<Key, Entity>();
  for (const [key, entity] of desired) {
    const { ignoreChanges = [], inferred } = target.declarations.get(key) ?? {};
    const ignored =
      inferred && entity.kind === 'folder' && !target.prune ? ['notes'] : ignoreChanges;
    const converted = convertLike(entity, published.get(key));
    const paths = converted === entity ? ignored : ignored.map(convertPath);
    next.set(key, keepIgnored(converted, current.get(key), paths));
  }

  const unmanaged = [...current]
    .filter(([key]) => !desired.has(key) && !removed.has(key))
    .map(([key, entity]) => [key, followRenames(entity, undone)] as const);
  function stays([key, entity]: readonly [Key, Entity]): boolean {
    const original = duplicateOf(key);
    if (original && desired.has(original)) return false;
    if (isIgnored(target.ignore, entity)) return true;
    if (target.serverAdded === 'keep' && isServerAdded(entity)) return true;
    return !target.prune && !(target.pruneOwned && owned?.has(key));
  }
  const roots = new Map([...next, ...unmanaged.filter(stays)]);
  // A destination tag may not compile without these configs, and without them GTM collects personal data.
  const configs = [...roots.values()].some(isDestinationTag)
    ? unmanaged.filter(([, entity]) => isAutomaticConfig(entity)).map(([key]) => key)
    : [];
  const kept = withDependencies([...roots.keys(), ...configs], new Map([...unmanaged, ...next]));
  for (const [key, entity] of unmanaged) if (kept.has(key)) next.set(key, entity);
  return { current, next, renames };
}
