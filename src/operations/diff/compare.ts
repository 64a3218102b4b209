/** One pair of a `diff` as a comparison, with its secrets masked. */
import { readSnapshot } from '../../gtm/wire/read.js';
import type { Entities } from '../../model/entity.js';
import { warning } from '../../model/problem.js';
import { reveal } from '../../model/secrets.js';
import type { Target } from '../../model/target.js';
import { listOf } from '../../model/text.js';
import { compare } from '../../plan/diff.js';
import { maskedChanges } from '../../plan/mask.js';
import type { Comparison } from '../../plan/plan.js';
import { resolve } from '../../plan/resolve.js';
import type { Run } from '../run.js';
import { behaviourChanges } from '../scenarios.js';
import { isTarget, isVersion, type Pair, type State } from './sides.js';

function secretsOnly(target: Target): Target {
  const entities = [...target.entities].filter(([key]) => target.declarations.get(key)?.secrets);
  return { ...target, entities: new Map(entities) };
}

export async function comparePair({ before, after, against }: Pair, run: Run): Promise<Comparison> {
  const targets = [before, after].filter(isTarget);
  const versions = [before, after].filter(isVersion);
  const names = new Set(
    targets.flatMap(({ declarations }) =>
      [...declarations.values()].flatMap((one) => one.secrets ?? []),
    ),
  );
  const set = new Map(
    [...names].flatMap((name) => (run.env[name] ? [[name, run.env[name]] as const] : [])),
  );
  run.hide(set);
  // Two definitions compare by their placeholders, and need no secret.
  const secrets = versions.length > 0 ? set : new Map<string, string>();
  const unset = [...names].filter((name) => !set.has(name));
  if (versions.length > 0 && unset.length > 0) {
    const message = `Fields that use ${listOf(unset)} show as changed: the environment does not set them.`;
    run.warn([warning(message, 'Set them to compare their values.')]);
  }

  function entitiesIn(state?: State): Entities {
    if (!state) return new Map();
    if (isTarget(state)) return reveal(state, secrets);
    const { usageContext, wire, label } = state;
    const { entities, leftOut } = readSnapshot(wire, {
      usageContext,
      desired: targets[0]?.entities,
    });
    run.warn(leftOut.map((what) => warning(`Not compared: ${what}, in ${label}.`)));
    return entities;
  }
  const [was, is] = [entitiesIn(before), entitiesIn(after)];
  const current = isTarget(after) ? resolve(after, is, was, was).current : was;
  const recorded = versions.map((version) => version.recorded);
  // An old literal that gives way to `${env:…}` was the secret, so the old side cannot show that it is safe.
  const trusted = targets.map((target) => (target === before ? secretsOnly(target) : target));
  const changes = maskedChanges(compare(current, is), { targets: trusted, secrets, recorded });
  const holdsSecrets = names.size > 0 || recorded.some((fields) => Object.keys(fields).length > 0);
  const tested = targets.at(-1);
  const behaviour =
    tested && after && changes.length > 0
      ? await behaviourChanges(tested, { before: was, after: is, holdsSecrets }, run)
      : [];
  return {
    container: after?.id ?? before?.id,
    name: after?.name ?? before?.name,
    against,
    changes,
    ...(behaviour.length > 0 && { behaviour }),
  };
}
