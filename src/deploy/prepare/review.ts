/** A container's state becomes the plan that people read, with the guards' verdicts. */
import type { StoredEnvironment } from '../../gtm/environments.js';
import { isServerAdded } from '../../model/catalogue.js';
import { duplicateOf, type Entity } from '../../model/entity.js';
import { error, mergeProblems, type Problem } from '../../model/problem.js';
import type { Secrets } from '../../model/secrets.js';
import type { Environment, Target } from '../../model/target.js';
import { didYouMean } from '../../model/text.js';
import { compare, subject, type Change, type Difference } from '../../plan/diff.js';
import {
  brokenReferences,
  checkMassDelete,
  nameClashes,
  checkUnpublished,
  unsupported,
} from '../../plan/guards.js';
import { lookAlikes } from '../../plan/look-alikes.js';
import { maskedChanges } from '../../plan/mask.js';
import { againstLive, type EnvironmentChange, type Named, type Plan } from '../../plan/plan.js';
import { applyRenames } from '../../plan/resolve.js';
import { isHandMade } from '../record/notes.js';
import { recordedSecrets } from '../record/metadata.js';
import { starterEntities, type Intent, type ContainerState } from './read-state.js';

export interface Overrides {
  allowMassDelete?: boolean;
  includeUnpublished?: boolean;
}

const named = ({ kind, name }: Entity): Named => ({ kind, name });

/** An enabled built-in does nothing until something uses it, and kept server additions are no drift. */
function isNotable(entity: Entity, { serverAdded }: Target): boolean {
  return entity.kind !== 'builtInVariable' && !(isServerAdded(entity) && serverAdded === 'keep');
}

export function masker(
  state: ContainerState,
  secrets: Secrets,
): (differences: readonly Difference[]) => Change[] {
  const { target, sensitive } = state;
  const recorded = recordedSecrets(state);
  // A target that was read from GTM holds its secrets in the clear, so it cannot show that a value is safe.
  const targets = Object.keys(sensitive).length > 0 ? [] : [target];
  return (differences) => maskedChanges(differences, { targets, secrets, recorded });
}

export function environmentChange(
  wanted: Environment,
  stored: StoredEnvironment | undefined,
): EnvironmentChange | undefined {
  const fields = (['url', 'description'] as const)
    .filter((field) => (wanted[field] || undefined) !== stored?.[field])
    .map((field) => ({ path: [field], before: stored?.[field], after: wanted[field] }));
  return stored && fields.length === 0
    ? undefined
    : { action: stored ? 'update' : 'create', name: wanted.name, fields };
}

function unknownEnvironment(
  { target, environments }: ContainerState,
  name: string | undefined,
): Problem | undefined {
  const names = [...target.environments, ...environments].map((environment) => environment.name);
  if (name === undefined || names.includes(name)) return undefined;
  return error(
    `There is no user environment "${name}".`,
    didYouMean(name, names) ?? 'Declare it under `environments`.',
  );
}

/** What would go live although the plan does not say so. */
function unpublishedOf({
  target,
  liveDiff,
  workspaceDiff,
  defaults,
}: ContainerState): Difference[] {
  if (!workspaceDiff || workspaceDiff === liveDiff) return [];
  return compare(liveDiff.next, workspaceDiff.next, defaults).filter((difference) =>
    isNotable(subject(difference), target),
  );
}

function discardedOf({ liveDiff, workspaceDiff, live, latest }: ContainerState): Named[] {
  if (!workspaceDiff || workspaceDiff === liveDiff) return [];
  const drafted = new Set(
    compare(live ? liveDiff.current : starterEntities(latest), workspaceDiff.current)
      .filter(({ after }) => after)
      .map(({ key }) => key),
  );
  return workspaceDiff.differences
    .filter(({ key }) => drafted.has(key))
    .map(subject)
    .map(named);
}

function handMadeOf({ live, previous, liveDiff }: ContainerState): Plan['handMade'] {
  if (!live || !isHandMade(live) || liveDiff.differences.length === 0) return undefined;
  const certain = previous !== undefined && !isHandMade(previous);
  const edits =
    previous && certain
      ? compare(applyRenames(previous.snapshot.entities, liveDiff.renames), liveDiff.current)
      : undefined;
  const edited = new Map(edits?.map((edit) => [edit.key, edit]));
  const undoes = ({ key, before, after, fields }: Difference) => {
    const edit = edited.get(key);
    if (!edit) return !certain && before !== undefined;
    const paths = new Set(edit.fields.map(({ path }) => path.join('.')));
    return (
      !before || !after || !edit.before || fields.some(({ path }) => paths.has(path.join('.')))
    );
  };
  return { certain, overwritten: liveDiff.differences.filter(undoes).map(subject).map(named) };
}

export function review(
  state: ContainerState,
  secrets: Secrets,
  intent: Intent,
  overrides: Overrides,
): Plan {
  const { target, container, live, latestId, liveDiff, workspaceDiff = liveDiff, contents } = state;
  const mask = masker(state, secrets);
  const diffs = [...new Set([liveDiff, workspaceDiff])];
  const unpublished = unpublishedOf(state);
  const source = [
    latestId !== live?.id && `version ${latestId}`,
    contents && `the workspace "${contents.workspace.name}"`,
  ]
    .filter(Boolean)
    .join(' or ');

  // A twin, or what GTM added by itself and never went live, is cleared away, not deleted from anyone.
  const isReviewable = (one: Difference) =>
    !(isServerAdded(subject(one)) || duplicateOf(one.key)) || liveDiff.current.has(one.key);
  const overridableGuards = [
    overrides.allowMassDelete
      ? undefined
      : diffs
          .map((diff) => checkMassDelete(diff.differences.filter(isReviewable), diff.current))
          .find(Boolean),
    overrides.includeUnpublished || intent.goal === 'write'
      ? undefined
      : checkUnpublished(unpublished, source),
  ].flatMap((problem) =>
    problem
      ? [intent.goal === 'plan' ? { ...problem, severity: 'warning' as const } : problem]
      : [],
  );
  const problems = [
    ...unsupported(target, workspaceDiff, container),
    ...diffs.flatMap((diff) => [...brokenReferences(target, diff), ...nameClashes(target, diff)]),
    ...[unknownEnvironment(state, intent.environment) ?? []].flat(),
    ...overridableGuards,
  ];

  const showsWorkspace =
    intent.goal === 'plan'
      ? contents !== undefined
      : contents !== undefined && liveDiff.differences.length === 0;
  const shown = showsWorkspace ? workspaceDiff : liveDiff;
  const sameAs = lookAlikes(shown);
  return {
    container: container.publicId,
    ...(target.name !== undefined && { name: target.name }),
    against: showsWorkspace ? `workspace "${contents?.workspace.name}"` : againstLive(live?.id),
    workspace: showsWorkspace ? contents?.workspace.name : undefined,
    liveVersion: live?.id,
    latestVersion: latestId,
    changes: mask(shown.differences),
    environments: target.environments.flatMap(
      (wanted) =>
        environmentChange(
          wanted,
          state.environments.find(({ name }) => name === wanted.name),
        ) ?? [],
    ),
    unmanaged: [...shown.next]
      .filter(([key, entity]) => !target.entities.has(key) && isNotable(entity, target))
      .map(([, entity]) => ({ ...named(entity), sameAs: sameAs(entity) })),
    unpublished: mask(unpublished),
    discarded: showsWorkspace ? [] : discardedOf(state),
    handMade: handMadeOf(state),
    problems: mergeProblems([{ label: '', problems }]),
  };
}
