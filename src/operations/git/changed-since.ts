/** Which containers a change to the repository is about. */
import { join } from 'node:path';
import stableStringify from 'fast-json-stable-stringify';
import { isInside, realPath, SHIPPED } from '../../definition/read/paths.js';
import { problemsIn, warning } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import type { Run } from '../run.js';
import { withScratchFolder } from '../scratch-folder.js';
import { git } from './git.js';
import { requireCommit, targetsAt } from './targets-at.js';

/** All that a deploy reads of a target. Where a thing is written does not count, and a new setting does. */
function compiled(target: Target): string {
  const { entities, declarations } = target;
  const [file, bases, rules, contract, baseline, at] = [] as undefined[];
  return stableStringify({
    ...{ ...target, file, bases, rules, contract, baseline },
    entities: Object.fromEntries(entities),
    declarations: Object.fromEntries(
      Array.from(declarations, ([key, one]) => [key, { ...one, at, file }]),
    ),
  });
}

const VERSION_PINS = ['*package.json', '*package-lock.json', '*.lock', '*-lock.yaml', '.github'];

/** Both sides are compiled by this gtmctl, with its bases, so an upgrade would not show. */
function isUpgraded(commit: string, repository: string): boolean {
  const changed = (...args: string[]) =>
    git(['diff', '--name-only', commit, ...args], repository) !== '';
  const shipped = realPath(SHIPPED);
  return (
    changed('-Ggtmctl(@|"|-[0-9])', '--', ...VERSION_PINS) ||
    (isInside(repository, shipped) && changed('--', shipped))
  );
}

/** The targets that do not compile to what they did at `ref`. In doubt, all of them. */
export async function changedSince(
  ref: string,
  targets: readonly Target[],
  config: readonly string[],
  run: Run,
): Promise<Target[]> {
  const { commit, repository } = requireCommit(ref, config, run);
  if (isUpgraded(commit, repository)) return [...targets];
  try {
    const old = await withScratchFolder((scratch) =>
      targetsAt(ref, config, join(scratch, 'base'), run),
    );
    const same = new Set(old.map(compiled));
    return targets.filter((target) => !same.has(compiled(target)));
  } catch (cause) {
    const message = `Every container is planned, since the definitions at ${ref} do not load: ${problemsIn(cause)[0]?.message}`;
    run.warn([warning(message)]);
    return [...targets];
  }
}
