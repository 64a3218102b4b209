/** A container's state becomes the plan that people read. */
import { isServerAdded } from '../../model/catalogue.js';
import { isDestinationTag } from '../../model/destinations.js';
import type { Entity } from '../../model/entity.js';
import type { Secrets } from '../../model/secrets.js';
import { compare, subject, type Change, type Difference } from '../../plan/diff.js';
import { findDrift } from '../../plan/drift.js';
import { lookAlikes } from '../../plan/look-alikes.js';
import { maskedChanges, type KnownSecrets } from '../../plan/mask.js';
import { againstLive, type Named, type Plan } from '../../plan/plan.js';
import {
  hasDestinationTag,
  mayBringAdditions,
  PERSONAL_DATA_CONFIG,
} from '../../plan/server-added.js';
import { alignedWith } from '../compare-versions.js';
import { isNewer } from '../history.js';
import { FORMAT, isHandMade } from '../record/notes.js';
import { secretsIn, type Contents } from '../record/secrets.js';
import { readWorkspaceNotes } from '../record/workspace-notes.js';
import { environmentChanges } from '../release/environments.js';
import { checkPlan, overwrittenDrafts, type Overrides } from './guards.js';
import { starterEntities, type ContainerState } from './read-state.js';

const named = ({ kind, name }: Named): Named => ({ kind, name });

/** An enabled built-in does nothing until something uses it. */
const isNotable = ({ kind }: Entity) => kind !== 'builtInVariable';

/** The secrets in everything that the plan may show. */
export function knownSecrets(state: ContainerState): KnownSecrets {
  const { live, latest, intent, contents, changes, history } = state;
  const shown: Contents[] = [live, latest, intent.restoredFrom].filter((one) => one !== undefined);
  if (contents) {
    const { snapshot, workspace } = contents;
    const { sensitive } = readWorkspaceNotes(workspace.description);
    shown.push(
      { snapshot, notes: { format: FORMAT, sensitive } },
      ...(changes?.drafts.size ? [{ snapshot }] : []),
    );
  }
  return secretsIn(shown, history.known);
}

export function masker(
  state: ContainerState,
  secrets: Secrets,
): (differences: readonly Difference[]) => Change[] {
  const known = knownSecrets(state);
  // A target that was read from GTM holds its secrets in the clear, so it cannot show that a value is safe.
  const targets = state.intent.restoredFrom ? [] : [state.target];
  return (differences) => maskedChanges(differences, { targets, secrets, known });
}

/** What would go live although the plan does not say so. */
function unpublishedOf({ liveDiff, workspaceDiff, defaults }: ContainerState): Difference[] {
  if (!workspaceDiff || workspaceDiff === liveDiff) return [];
  return compare(liveDiff.next, workspaceDiff.next, defaults).filter(
    (one) => isNotable(subject(one)) && !workspaceDiff.keptAdditions.has(one.key),
  );
}

/** Other people's unpublished changes that the definition replaces. */
function discardedOf({ liveDiff, workspaceDiff, live, latest }: ContainerState): Named[] {
  if (!workspaceDiff || workspaceDiff === liveDiff) return [];
  const changed = compare(live ? liveDiff.current : starterEntities(latest), workspaceDiff.others);
  const keys = new Set(changed.filter(({ after }) => after).map(({ key }) => key));
  return workspaceDiff.differences
    .filter(({ key }) => keys.has(key))
    .map(subject)
    .map(named);
}

function handMadeOf({
  live,
  liveDiff,
  synced,
  record: { holder },
}: ContainerState): Plan['handMade'] {
  const { differences, renames } = liveDiff;
  if (!live || !isHandMade(live) || differences.length === 0) return undefined;
  if (synced) {
    const edits = synced.drift.filter(({ rolledBack }) => !rolledBack);
    return { certain: true, overwritten: edits.map(named) };
  }
  if (!holder || !isNewer(live.id, holder.id)) {
    const overwritten = differences
      .filter(({ before }) => before)
      .map(subject)
      .map(named);
    return { certain: false, overwritten };
  }
  const edits = findDrift(differences, {
    synced: alignedWith(holder, live, renames),
    rollbacks: [],
    masking: {},
  });
  return { certain: true, overwritten: edits.map(named) };
}

/** What will become of the configs that GTM may add. */
function automaticCollection({
  target,
  liveDiff: { differences, next },
}: ContainerState): Plan['automaticCollection'] {
  if (next.has(`gtagConfig:${PERSONAL_DATA_CONFIG}`) || !mayBringAdditions(differences, next))
    return undefined;
  if (target.serverAdded === 'keep') return 'on';
  return hasDestinationTag(next) ? 'off' : undefined;
}

export function review(state: ContainerState, secrets: Secrets, overrides: Overrides): Plan {
  const { target, intent, container, live, latestId, contents, synced } = state;
  const { liveDiff, workspaceDiff = liveDiff } = state;
  const mask = masker(state, secrets);
  const unpublished = unpublishedOf(state);
  const showsWorkspace =
    intent.goal === 'plan' ? intent.workspace !== undefined : liveDiff.differences.length === 0;
  const workspace = showsWorkspace ? contents?.workspace.name : undefined;
  const shown = workspace === undefined ? liveDiff : workspaceDiff;
  const sameAs = lookAlikes(shown);
  // With `serverAdded: keep`, and beside a destination tag, these are expected.
  const isExpected = (entity: Entity) =>
    isServerAdded(entity) &&
    (target.serverAdded === 'keep' || (!isDestinationTag(entity) && target.prune));
  return {
    container: container.publicId,
    ...(target.name !== undefined && { name: target.name }),
    against: workspace === undefined ? againstLive(live?.id) : `workspace "${workspace}"`,
    workspace,
    liveVersion: live?.id,
    latestVersion: latestId,
    syncedVersion: synced?.version,
    changes: mask(shown.differences),
    liveChanges: workspace === undefined ? undefined : mask(liveDiff.differences),
    environments: environmentChanges(target, state.environments),
    unmanaged: [...shown.next]
      .filter(
        ([key, entity]) => !target.entities.has(key) && isNotable(entity) && !isExpected(entity),
      )
      .map(([, entity]) => ({ ...named(entity), sameAs: sameAs(entity) })),
    unpublished: mask(unpublished),
    discarded: workspace === undefined ? discardedOf(state) : [],
    drafts: overwrittenDrafts(state),
    drift: synced?.drift ?? [],
    handMade: handMadeOf(state),
    automaticCollection: automaticCollection(state),
    problems: checkPlan(state, unpublished, overrides),
  };
}
