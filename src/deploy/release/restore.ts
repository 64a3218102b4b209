/** `rollback --only`: a new version that is the live one with some entities as they used to be. */
import { idOf, type Snapshot } from '../../gtm/wire/wire.js';
import type { Entity, Key } from '../../model/entity.js';
import { KIND_NAMES, KINDS, label, parseKey } from '../../model/kinds.js';
import { UserError, warning, type Problem } from '../../model/problem.js';
import { withDependencies } from '../../model/references.js';
import type { Target } from '../../model/target.js';
import { didYouMean } from '../../model/text.js';
import { diffFields } from '../../plan/diff.js';
import { mergeSensitive } from '../../plan/mask.js';
import { applyRenames } from '../../plan/resolve.js';
import { Deployment } from '../deployment.js';
import { withSnapshot } from '../versions.js';
import { review } from '../prepare/review.js';
import type { Rollback } from './rollback.js';
import { readState, type Intent } from '../prepare/read-state.js';

/** Ids last across versions, so they show what was renamed: old key → live key. */
function renamesBetween(old: Snapshot, live: Snapshot): Map<Key, Key> {
  const identity = (key: Key, snapshot: Snapshot) =>
    `${parseKey(key).kind}:${idOf(parseKey(key).kind, snapshot.stored.get(key) ?? {})}`;
  const liveKeys = new Map(
    [...live.entities.keys()]
      .filter((key) => !old.entities.has(key))
      .map((key) => [identity(key, live), key]),
  );
  const gone = [...old.entities.keys()].filter((key) => !live.entities.has(key));
  return new Map(
    gone.flatMap((key) =>
      [liveKeys.get(identity(key, old)) ?? []].flat().map((now) => [key, now] as const),
    ),
  );
}

function keyFor(wanted: string, keys: ReadonlySet<Key>, versions: string): Key {
  if (keys.has(wanted as Key)) return wanted as Key;
  const entity = parseKey(wanted);
  const hint =
    didYouMean(wanted, keys) ??
    `Write it as KIND:NAME, where KIND is one of ${KIND_NAMES.join(', ')}.`;
  throw new UserError(
    `There is no ${entity ? label(entity) : `entity "${wanted}"`} in ${versions}.`,
    hint,
  );
}

function restored(old: Snapshot, live: Snapshot, only: readonly Key[]) {
  // A renamed entity is restored under the name it has now, or it would fire twice.
  const follows = ([was, now]: [Key, Key]) =>
    KINDS[parseKey(was).kind].referencedById || only.includes(was) || only.includes(now);
  const renames = new Map([...renamesBetween(old, live)].filter(follows));
  const source = applyRenames(old.entities, renames);
  const chosen = only.map((key) => renames.get(key) ?? key);

  const entities = new Map(live.entities);
  for (const key of withDependencies(chosen, source, (need) => !live.entities.has(need))) {
    const entity = source.get(key);
    if (entity) entities.set(key, { ...entity, name: live.entities.get(key)?.name ?? entity.name });
    else entities.delete(key);
  }
  // What it needs and the live version still has is shared with others, so it is not touched.
  const differs = (key: Key) => diffFields(entities.get(key), source.get(key) as Entity).length > 0;
  const changedNeeds = [...withDependencies(chosen, source)].filter(
    (key) => source.has(key) && entities.has(key) && differs(key),
  );
  return { entities, changedNeeds, remove: chosen.filter((key) => !source.has(key)) };
}

export async function prepareRestore(
  { container, live, to }: Rollback,
  only: readonly string[],
  workspace?: string,
): Promise<Deployment> {
  const now = withSnapshot(container, live);
  const old = withSnapshot(container, await container.version(to));
  const known = new Set([...old.snapshot.entities.keys(), ...now.snapshot.entities.keys()]);
  const keys = only.map((wanted) => keyFor(wanted, known, `version ${to} or ${live.id}`));
  const { entities, changedNeeds, remove } = restored(old.snapshot, now.snapshot, keys);

  // With `prune`, unpublished work is left out of the new version rather than stopping it.
  const target: Target = {
    bases: [],
    values: new Map(),
    id: container.publicId,
    file: '',
    usageContext: container.usageContext,
    entities,
    declarations: new Map(),
    remove,
    prune: true,
    ignore: [],
    serverAdded: 'remove',
    environments: [],
    importedFaults: [],
    locate: () => undefined,
  };
  const sensitive = mergeSensitive([old, now].map(({ notes }) => notes?.sensitive ?? {}));
  const intent: Intent = { goal: 'release', workspace, sensitive };
  const secrets = new Map<string, string>();
  const found = await readState(container, target, secrets, intent);
  if (found.live?.id !== live.id)
    throw new UserError(
      `Someone has just published version ${found.live?.id}. Nothing was changed.`,
      'Run again.',
    );

  const plan = review(found, secrets, intent, { allowMassDelete: true });
  const stays = (key: Key): Problem =>
    warning(
      `The ${label(parseKey(key))} has changed since version ${to} too, and stays as it is.`,
      `To restore it, add --only "${key}".`,
    );
  plan.problems.push(...changedNeeds.map(stays));
  return new Deployment(found, plan, secrets, {
    workspace,
    publish: true,
    onConflict: 'ours',
    restoredFrom: to,
  });
}
