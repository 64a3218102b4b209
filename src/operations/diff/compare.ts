/** One pair of a `diff` as a comparison, with its secrets masked. */
import { alignedWith } from '../../deploy/compare-versions.js';
import { secretsIn, type Contents } from '../../deploy/record/secrets.js';
import { readSnapshot } from '../../gtm/wire/read.js';
import type { Entities } from '../../model/entity.js';
import { warning } from '../../model/problem.js';
import { reveal } from '../../model/secrets.js';
import type { Target } from '../../model/target.js';
import { listOf } from '../../model/text.js';
import { compare } from '../../plan/diff.js';
import { hasHiddenValues, maskedChanges } from '../../plan/mask.js';
import type { Comparison } from '../../plan/plan.js';
import { resolve } from '../../plan/resolve.js';
import type { Run } from '../run.js';
import { behaviourChanges } from '../scenarios.js';
import type { Version } from '../sources/version.js';
import { contractChanges } from './contracts.js';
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

  function contentsOf({ usageContext, wire, label, notes }: Version): Contents {
    const snapshot = readSnapshot(wire, { usageContext, desired: targets[0]?.entities });
    run.warn(snapshot.leftOut.map((what) => warning(`Not compared: ${what}, in ${label}.`)));
    return { snapshot, notes };
  }
  const [old, now] = [before, after].map((side) =>
    isVersion(side) ? contentsOf(side) : undefined,
  );
  const entitiesIn = (state?: State, contents?: Contents): Entities =>
    isTarget(state) ? reveal(state, secrets) : (contents?.snapshot.entities ?? new Map());
  const [was, is] = [entitiesIn(before, old), entitiesIn(after, now)];
  // Ids mean the same only within one container's own history.
  const isOneHistory = before?.id === after?.id && versions.every(({ history }) => history);
  const current = isTarget(after)
    ? resolve(after, is, was).current
    : old && now && isOneHistory
      ? alignedWith(old, now)
      : was;
  const shown = [old, now].filter((one) => one !== undefined);
  const known = secretsIn(
    shown,
    versions.flatMap(({ history = [] }) => history),
  );
  // An old literal that gives way to `${env:…}` was the secret, so the old side cannot show that it is safe.
  const trusted = targets.map((target) => (target === before ? secretsOnly(target) : target));
  const changes = maskedChanges(compare(current, is), { targets: trusted, secrets, known });
  const holdsSecrets =
    names.size > 0 || Object.keys(known.fields).length > 0 || hasHiddenValues(changes);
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
    ...(isTarget(before) && isTarget(after) && (await contractChanges(before, after, run))),
  };
}
