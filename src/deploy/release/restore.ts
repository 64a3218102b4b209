/** `rollback --only`: a new version that is the live one with some entities as they used to be. */
import { renamesBetween } from '../../gtm/wire/ids.js';
import type { Snapshot } from '../../gtm/wire/wire.js';
import type { Entity, Key } from '../../model/entity.js';
import { KINDS, label, parseKey } from '../../model/kinds.js';
import { requireKey } from '../../model/require-key.js';
import { UserError, warning, type Problem } from '../../model/problem.js';
import { withDependencies } from '../../model/references.js';
import type { Target } from '../../model/target.js';
import { diffFields } from '../../plan/diff.js';
import { applyRenames } from '../../plan/renames.js';
import { Deployment } from '../deployment.js';
import { review } from '../prepare/review.js';
import { rolledBackFrom } from './rollback-target.js';
import { isUnpublishedWork, type Rollback } from './rollback.js';
import { readState, type Intent } from '../prepare/read-state.js';

function restored(old: Snapshot, live: Snapshot, only: readonly Key[]) {
  // A renamed entity is restored under the name it has now, or it would fire twice.
  const follows = ([was, now]: [Key, Key]) =>
    KINDS[parseKey(was).kind].referencedById || only.includes(was) || only.includes(now);
  const renames = new Map(
    [...renamesBetween(old, live)]
      .filter(([was, now]) => !live.entities.has(was) && !old.entities.has(now))
      .filter(follows),
  );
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
  { history, live, to }: Rollback,
  {
    only,
    workspace,
    discardDrafts,
  }: { only: readonly string[]; workspace?: string; discardDrafts?: boolean },
): Promise<Deployment> {
  const { container } = history;
  const old = await history.get(to);
  const known = new Set([...old.snapshot.entities.keys(), ...live.snapshot.entities.keys()]);
  const keys = only.map((wanted) => requireKey(wanted, known, `version ${to} or ${live.id}`));
  const { entities, changedNeeds, remove } = restored(old.snapshot, live.snapshot, keys);

  // With `prune`, an unpublished version is left out of the new one. Drafts still stop it.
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
  const intent: Intent = { goal: 'release', workspace, restoredFrom: old };
  const secrets = new Map<string, string>();
  const found = await readState(container, target, secrets, intent);
  if (found.live?.id !== live.id)
    throw new UserError(
      `Someone has just published version ${found.live?.id}. Nothing was changed.`,
      'Run again.',
    );

  const plan = review(found, secrets, { allowMassDelete: true, discardDrafts });
  const stays = (key: Key): Problem =>
    warning(
      `The ${label(parseKey(key))} has changed since version ${to} too, and stays as it is.`,
      `To restore it, add --only "${key}".`,
    );
  plan.problems.push(...changedNeeds.map(stays));
  plan.restore = { from: to, rolledBackFrom: rolledBackFrom(found.record, found.live) };
  const { latest, workspaces } = found;
  if (latest && workspaces && isUnpublishedWork(latest, live))
    plan.problems.push(
      warning(
        `The unpublished version ${latest.id} ("${latest.name}") stops being the latest.`,
        'Its changes are left out of the new version. It stays in the history.',
      ),
    );
  return new Deployment(found, plan, secrets, { publish: true, onConflict: 'ours', discardDrafts });
}
