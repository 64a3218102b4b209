/** What `--container` picks. */
import { UserError } from '../model/problem.js';
import { containerId, matchesContainer, targetLabel, type Target } from '../model/target.js';
import { didYouMean, listOf } from '../model/text.js';

type Identity = Pick<Target, 'id' | 'name' | 'file'>;

function pick<T extends Identity>(candidates: readonly T[], wanted: string): T[] {
  const matches = candidates.filter((one) => matchesContainer(one, wanted));
  if (matches.length > 0) return matches;

  const id = containerId(wanted);
  const [withoutId, ...others] = candidates.filter((one) => one.id === undefined);
  if (id && withoutId && others.length === 0) return [{ ...withoutId, id }];
  if (id && withoutId)
    throw new UserError(
      `Several definitions have no id, so ${id} could be any of them.`,
      'Name one file with --config.',
    );
  const known = candidates.flatMap((one) => [one.id ?? [], one.name ?? []].flat());
  throw new UserError(
    `No definition has the container "${wanted}".`,
    [didYouMean(wanted, known), `They have ${listOf(candidates.map(targetLabel))}.`]
      .join(' ')
      .trim(),
  );
}

/** Each of `wanted` is an id or a name. An unknown id is given to the one target without an id. */
export function selectTargets<T extends Identity>(
  candidates: readonly T[],
  wanted: readonly string[],
): T[] {
  if (wanted.length === 0) return [...candidates];
  return [...new Set(wanted.flatMap((one) => pick(candidates, one)))];
}
