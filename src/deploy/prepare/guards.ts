/** What stops a plan before its first write, and what its reader must be warned of. */
import { idsByKey, keysById, type EntityId } from '../../gtm/wire/ids.js';
import { destinationClashes } from '../../model/destinations.js';
import { duplicateOf, type Key } from '../../model/entity.js';
import { label, parseKey } from '../../model/kinds.js';
import { error, mergeProblems, warning, type Problem } from '../../model/problem.js';
import { isIgnored, type OnDrift, type Target } from '../../model/target.js';
import { didYouMean, listOf } from '../../model/text.js';
import type { Difference } from '../../plan/diff.js';
import {
  brokenReferences,
  checkMassDelete,
  checkUnpublished,
  nameClashes,
  unsupported,
} from '../../plan/guards.js';
import type { Named } from '../../plan/plan.js';
import { refusedWrites } from '../../plan/refused-writes.js';
import { staleVendoredFiles } from '../../plan/vendored-files.js';
import { ownedIds, ownerOf } from '../record/record.js';
import { driftProblem } from './drift.js';
import type { ContainerState } from './read-state.js';

export interface Overrides {
  allowMassDelete?: boolean;
  includeUnpublished?: boolean;
  discardDrafts?: boolean;
  onDrift?: OnDrift;
}

const pullCommand = ({ container }: ContainerState, workspace?: string) =>
  container.session.suggest({ name: 'pull', flags: { container: container.publicId, workspace } });

/** Other people's changes in the workspace that the writes would delete or overwrite. */
export function overwrittenDrafts({
  changes,
  contents,
  workspaceDiff,
  latest,
}: ContainerState): Named[] {
  if (!changes || !contents || !workspaceDiff) return [];
  const written = new Set(workspaceDiff.differences.map(({ key }) => key));
  return [...changes.drafts].flatMap((id) => {
    const key =
      keysById(contents.snapshot).get(id) ?? (latest && keysById(latest.snapshot).get(id));
    const isWritten = key && written.has(workspaceDiff.renames.get(key) ?? key);
    // Enabling or disabling a built-in variable loses nothing.
    return isWritten && parseKey(key).kind !== 'builtInVariable' ? [parseKey(key)] : [];
  });
}

function checkDrafts(state: ContainerState): Problem | undefined {
  const drafts = overwrittenDrafts(state);
  if (drafts.length === 0) return undefined;
  const name = state.contents?.workspace.name;
  const pull = state.intent.restoredFrom
    ? ''
    : ` To bring them into git: ${pullCommand(state, name)}.`;
  return error(
    `This would destroy drafts in the workspace "${name}" that gtmctl did not write, and that no version holds: ${listOf(drafts.map(label), 20)}.`,
    `Write to a new workspace with --workspace NAME, or have their author create a version.${pull} To lose them, pass --discard-drafts.`,
  );
}

function checkDrift(state: ContainerState, onDrift = state.target.onDrift): Problem | undefined {
  const { synced, record, container } = state;
  if (!synced) return undefined;
  const isRollback = synced.drift.every(({ rolledBack }) => rolledBack);
  const flags = { container: container.publicId, version: record.holder?.id };
  const sentences = [
    isRollback
      ? `Revert or fix the change in git; \`${pullCommand(state)}\` reverts it.`
      : `To keep the changes, run \`${pullCommand(state)}\`.`,
    // No record can tell a version that was taken back in the GTM UI from one whose run was killed.
    record.isOutOfOrder &&
      `If the run that built version ${flags.version} only stopped before it could publish, finish it with \`${container.session.suggest({ name: 'publish', flags })}\`.`,
  ];
  return driftProblem(
    synced.drift,
    `version ${synced.version}`,
    onDrift,
    sentences.filter(Boolean).join(' '),
  );
}

function checkEnvironment({ target, environments, intent }: ContainerState): Problem | undefined {
  const names = [...target.environments, ...environments].map((environment) => environment.name);
  const name = intent.environment;
  if (name === undefined || names.includes(name)) return undefined;
  const hint = didYouMean(name, names) ?? 'Declare it under `environments`.';
  return error(`There is no user environment "${name}".`, hint);
}

function* clashingDestinations(state: ContainerState): Generator<Problem> {
  const { target, liveDiff, workspaceDiff = liveDiff, contents, live, latestId, container } = state;
  // The live version has compiled, so with nothing to write there is nothing to stop.
  if (!state.workspaceDiff) return;
  for (const { id, googleTag, destinationTag } of destinationClashes(workspaceDiff.next)) {
    const key: Key = `tag:${destinationTag.name}`;
    const isDraft =
      contents && state.changes?.drafts.has(idsByKey(contents.snapshot).get(key) ?? '');
    const from =
      isDraft || live?.snapshot.entities.has(key) ? undefined : `${container.publicId}@${latestId}`;
    const flags = {
      container: container.publicId,
      workspace: isDraft ? contents.workspace.name : undefined,
      from,
    };
    const hint = target.entities.has(key)
      ? `Keep one of them. To delete the Google tag from GTM, list it with \`remove: true\`.`
      : `The container was optimised in GTM, where the destination tag replaces the Google tag. Bring that into git: ${container.session.suggest({ name: 'pull', flags })}`;
    yield error(
      `The Google tag "${googleTag.name}" and the destination tag "${destinationTag.name}" are both for ${id}, and GTM does not compile that.`,
      hint,
      target.locate(`tag:${googleTag.name}`),
    );
  }
}

function howToDelete({ prune, pruneOwned, owner }: Target): string {
  if (prune || pruneOwned)
    return 'Something that stays still needs it. Remove that too, or list this under `ignore`.';
  // An owner that is new has deployed nothing.
  const pruning =
    owner === undefined
      ? '. With `owner` and `prune: owned`, what leaves later is deleted'
      : ', or set `prune: owned`';
  return `To delete it, list it with \`remove: true\`${pruning}. To keep it, list it under \`ignore\`.`;
}

function* leftDefinition({ target, record, live, liveDiff }: ContainerState): Generator<Problem> {
  if (!live) return;
  const stillRunning = (ids: Iterable<EntityId>) =>
    [...ids].flatMap((id) => {
      const old = keysById(live.snapshot).get(id);
      const key = old && (liveDiff.renames.get(old) ?? old);
      const entity = key && !target.entities.has(key) && liveDiff.next.get(key);
      return entity && entity.kind !== 'folder' && !isIgnored(target.ignore, entity)
        ? [label(entity)]
        : [];
    });
  const message = (left: string[]) =>
    `This has left the definition, and keeps running in GTM: ${listOf(left, 50)}.`;
  const owned = ownedIds(record, target);
  const left = stillRunning(owned);
  if (left.length > 0) yield warning(message(left), howToDelete(target));
  const shared = stillRunning(
    [...(record.owners.get(ownerOf(target))?.ids ?? [])].filter((id) => !owned.has(id)),
  );
  if (shared.length > 0)
    yield warning(
      message(shared),
      'Another owner has deployed it too, and is left with it. To delete it, list it with `remove: true`.',
    );
}

function* blockedRenames({ target, liveDiff }: ContainerState): Generator<Problem> {
  for (const [key, { renamedFrom }] of target.declarations) {
    const { kind } = parseKey(key);
    const old: Key = `${kind}:${renamedFrom}`;
    if (renamedFrom === undefined || target.entities.has(old) || !liveDiff.next.has(old)) continue;
    yield warning(
      `The ${label(parseKey(old))} is not renamed, because GTM has a ${label(parseKey(key))} already. Both stay${kind === 'tag' ? ', and both fire' : ''}.`,
      `To delete the old one, list "${renamedFrom}" with \`remove: true\` in place of \`renamedFrom\`.`,
      target.locate(key, ['renamedFrom']),
    );
  }
}

/** `unpublished` would go live although the plan does not say so. */
export function checkPlan(
  state: ContainerState,
  unpublished: readonly Difference[],
  overrides: Overrides,
): Problem[] {
  const {
    target,
    intent,
    container,
    live,
    latestId,
    contents,
    liveDiff,
    workspaceDiff = liveDiff,
  } = state;
  const diffs = [...new Set([liveDiff, workspaceDiff])];
  const places = [
    latestId !== live?.id && `version ${latestId}`,
    contents && `the workspace "${contents.workspace.name}"`,
  ];
  // Clearing away a duplicate or a leftover of gtmctl's deletes nothing from anyone.
  const massDeletes = diffs.map(({ differences, others }) =>
    checkMassDelete(
      differences.filter(({ key }) => others.has(key) && !duplicateOf(key)),
      others,
    ),
  );
  const stops = [
    ...refusedWrites(target, workspaceDiff),
    checkDrift(state, overrides.onDrift),
    !overrides.allowMassDelete && massDeletes.find(Boolean),
    !overrides.discardDrafts && checkDrafts(state),
    !overrides.includeUnpublished &&
      intent.goal !== 'write' &&
      checkUnpublished(unpublished, places.filter(Boolean).join(' or ')),
  ].flatMap((problem): Problem[] => {
    if (!problem) return [];
    const isPreview = intent.goal === 'plan' && problem.severity === 'error';
    return [isPreview ? { ...problem, severity: 'warning', stopsApply: true } : problem];
  });
  const problems = [
    ...unsupported(target, workspaceDiff, container),
    ...diffs.flatMap((diff) => [...brokenReferences(target, diff), ...nameClashes(target, diff)]),
    ...clashingDestinations(state),
    ...[checkEnvironment(state) ?? []].flat(),
    ...stops,
    ...leftDefinition(state),
    ...blockedRenames(state),
    ...(intent.restoredFrom ? [] : staleVendoredFiles(target, liveDiff.current)),
  ];
  return mergeProblems([{ label: '', problems }]);
}
