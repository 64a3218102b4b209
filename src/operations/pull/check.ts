/** Before anything is written: every container that shares a file compiles to what the merge wants. */
import { entityProblems } from '../../definition/check/container.js';
import type { Wanted } from '../../definition/pull/container.js';
import type { Key } from '../../model/entity.js';
import { label, parseKey } from '../../model/kinds.js';
import { error, mergeProblems, UserError, warning, type Problem } from '../../model/problem.js';
import { targetLabel, type Target } from '../../model/target.js';
import { diffFields } from '../../plan/diff.js';
import type { Project } from '../edit/project.js';

function mismatch({ entities, remove }: Wanted, now: Target): Key | undefined {
  const differs = (key: Key) => {
    const [wanted, compiled] = [entities.get(key), now.entities.get(key)];
    if (!wanted) return compiled ? !now.declarations.get(key)?.inferred : !now.remove.includes(key);
    return !compiled || diffFields(compiled, wanted).length > 0;
  };
  return [...entities.keys(), ...now.entities.keys(), ...remove].find(differs);
}

function problemsOf(before: Target, now: Target, wanted: Wanted): Problem[] {
  const key = mismatch(wanted, now);
  if (key) {
    const hint = 'Make this change by hand, and pull again.';
    return [
      error(
        `gtmctl cannot write the change to the ${label(parseKey(key))}.`,
        hint,
        now.locate(key),
      ),
    ];
  }
  const faulty = new Set(
    Array.from(entityProblems(before), (one) => wanted.renames.get(one.key) ?? one.key),
  );
  return [...entityProblems(now)]
    .filter((one) => !faulty.has(one.key))
    .map(({ key, path, message, hint }) =>
      (now.importedFaults.includes(key) ? warning : error)(message, hint, now.locate(key, path)),
    );
}

/** Throws unless the staged files are right. Returns warnings. */
export async function checkResult(
  project: Project,
  wanted: ReadonlyMap<Target, Wanted>,
): Promise<Problem[]> {
  const { after, newErrors } = await project.compile();
  const found = mergeProblems(
    Array.from(after, ([before, now]) => ({
      label: targetLabel(before),
      problems: now
        ? problemsOf(before, now, wanted.get(before) as Wanted)
        : [
            error('The definition would no longer load.', undefined, {
              file: before.file,
              line: 1,
            }),
          ],
    })),
  );
  const errors =
    newErrors.length > 0 ? newErrors : found.filter(({ severity }) => severity === 'error');
  if (errors.length === 0) return found;
  throw new UserError([
    ...errors,
    error('The merged definitions would have these errors, so nothing was written.'),
  ]);
}
