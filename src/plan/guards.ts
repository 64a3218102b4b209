/** The checks that run once, on the whole plan, before any write. */
import { builtInTriggerId, isBuiltInTrigger } from '../model/built-ins.js';
import type { Entities, Entity, Kind } from '../model/entity.js';
import { KINDS, label } from '../model/kinds.js';
import { error, type Problem } from '../model/problem.js';
import { referencesOf, resolverOf } from '../model/references.js';
import { isIgnored, type Target } from '../model/target.js';
import { listOf, plural } from '../model/text.js';
import { subject, type Difference } from './diff.js';
import type { Resolution } from './resolve.js';

const MAX_DELETES = 10;
const MAX_SHARE = 0.3;
const MIN_DELETES_FOR_SHARE = 3;

/** Disabling a built-in variable loses nothing, so those are not counted. */
export function checkMassDelete(
  differences: readonly Difference[],
  current: Entities,
): Problem | undefined {
  const isCounted = ({ kind }: Entity) => kind !== 'builtInVariable';
  const deletes = differences
    .filter(({ after }) => !after)
    .map(subject)
    .filter(isCounted);
  const total = [...current.values()].filter(isCounted).length;
  const isMass =
    deletes.length > MAX_DELETES ||
    (deletes.length >= MIN_DELETES_FOR_SHARE && deletes.length > MAX_SHARE * total);
  if (!isMass) return undefined;
  return error(
    `This would delete ${deletes.length} of ${total} entities: ${listOf(deletes.map(label), 5)}.`,
    'If that is meant, apply with --allow-mass-delete.',
  );
}

export function checkUnpublished(
  unpublished: readonly Difference[],
  where: string,
): Problem | undefined {
  if (unpublished.length === 0) return undefined;
  const names = listOf(
    unpublished.map((difference) => label(subject(difference))),
    20,
  );
  return error(
    `Publishing would also ship ${plural(unpublished.length, 'change')} outside the definition, from ${where}: ${names}.`,
    'Have its author publish or undo it, or add it to the definition. To ship it as it is, apply with --include-unpublished.',
  );
}

/** References that the plan would break, and those to ignored entities that are not there. */
export function* brokenReferences(
  target: Target,
  { current, next, renames }: Resolution,
): Generator<Problem> {
  const [before, after] = [resolverOf(current), resolverOf(next)];
  for (const [key, entity] of next) {
    const isDeclared = target.entities.has(key);
    for (const reference of referencesOf(entity).filter(({ weak }) => !weak)) {
      const used = label(reference);
      // References by id have followed the rename already.
      const renamed = KINDS[reference.kind].referencedById
        ? undefined
        : renames.get(`${reference.kind}:${reference.name}`);
      const at = target.locate(key, reference.path);
      if (renamed && (!isDeclared || !after(reference))) {
        const hint = `GTM refers to it by name. Change the ${label(entity)} too, through the definition, or keep the name.`;
        yield error(
          `The ${used} cannot be renamed: the ${label(entity)} still uses it.`,
          hint,
          at ?? target.locate(renamed),
        );
      } else if (after(reference)) {
        continue;
      } else if (before(reference)) {
        yield error(
          `The ${used} cannot be deleted: the ${label(entity)} still uses it.`,
          'Keep it, or remove what uses it too.',
          at,
        );
      } else if (isDeclared && !reference.textual && isIgnored(target.ignore, reference)) {
        yield error(
          `The ${label(entity)} uses the ${used}, which is under \`ignore\` but not in GTM.`,
          'Create it, or correct the name.',
          at,
        );
      }
    }
  }
}

interface Platform {
  usageContext: string;
  features: Readonly<Record<string, unknown>>;
}

/** For a container that does not list its features. */
const ONLY_IN: Partial<Record<Kind, string>> = {
  client: 'server',
  transformation: 'server',
  zone: 'web',
};

/** What this container cannot hold. GTM's own answer would be a 404 or a bare 400. */
export function* unsupported(
  target: Target,
  { current, next }: Resolution,
  { usageContext, features }: Platform,
): Generator<Problem> {
  const existingKinds = new Set(Array.from(current.values(), ({ kind }) => kind));
  const hint = 'Check that the definition is meant for this container.';
  for (const [key, entity] of next) {
    if (!target.entities.has(key)) continue;
    const { kind, name, firingTriggers = [], blockingTriggers = [] } = entity;
    const isSupported =
      features[KINDS[kind].feature ?? ''] ?? (ONLY_IN[kind] ?? usageContext) === usageContext;
    // GTM adds Google tag configs to web containers, whatever their feature flag says.
    const isAllowedAnyway =
      existingKinds.has(kind) || (kind === 'gtagConfig' && usageContext === 'web');
    if (isSupported === false && !isAllowedAnyway) {
      const message = `This ${usageContext} container does not support ${KINDS[kind].list}, such as "${name}".`;
      yield error(message, hint, target.locate(key));
    }
    for (const trigger of [...firingTriggers, ...blockingTriggers]) {
      if (!isBuiltInTrigger(trigger) || builtInTriggerId(trigger, usageContext)) continue;
      yield error(
        `This ${usageContext} container has no built-in trigger "${trigger}".`,
        hint,
        target.locate(key, ['firingTriggers']),
      );
    }
  }
}

/** Either variable may exist only in GTM, so the offline check cannot find every clash. */
export function* nameClashes(target: Target, { current, next }: Resolution): Generator<Problem> {
  for (const [key, { kind, name }] of next) {
    if (kind !== 'builtInVariable' || !next.has(`variable:${name}`)) continue;
    if (current.has(key) && current.has(`variable:${name}`)) continue;
    const message = `"${name}" would be both a variable and an enabled built-in variable.`;
    yield error(
      message,
      'Rename the variable, or disable the built-in in GTM.',
      target.locate(`variable:${name}`),
    );
  }
}
