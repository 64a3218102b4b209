/** Scenarios, journeys and the baseline name entities too. */
import type { Key } from '../../model/entity.js';
import { parseKey } from '../../model/kinds.js';
import { getOrAdd } from '../../model/objects.js';
import type { Problem } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import type { Wanted } from '../../definition/pull/container.js';
import type { Edits } from '../../definition/edit/edits.js';
import { renameInChecks } from '../edit/rename-in-checks.js';

/** Returns warnings. */
export function followRenames(
  edits: Edits,
  wanted: ReadonlyMap<Target, Wanted>,
  cwd: string,
): Problem[] {
  const groups = new Map<string, { from: Key; to: Key; renamed: Target[] }>();
  for (const [target, { renames }] of wanted) {
    // Names that trade places cannot be replaced one after the other.
    for (const [from, to] of renames)
      if (!renames.has(to))
        getOrAdd(groups, `${from}\0${to}`, () => ({ from, to, renamed: [] })).renamed.push(target);
  }
  return [...groups.values()].flatMap(({ from, to, renamed }) => {
    const { kind, name } = parseKey(from);
    const renaming = { kind, from: name, to: parseKey(to).name };
    return renameInChecks(edits, renaming, { renamed, all: [...wanted.keys()], cwd });
  });
}
