/** Follows a rename in the files that check a definition: scenarios, journeys and the baseline. */
import { dataOf } from '../../definition/edit/data.js';
import type { Edits } from '../../definition/edit/edits.js';
import { isShipped } from '../../definition/read/paths.js';
import { Rewrites } from '../../definition/refactor/rename.js';
import { Respelling, type Renaming } from '../../definition/refactor/respell.js';
import { warning, type Problem } from '../../model/problem.js';
import { targetLabel, type Target } from '../../model/target.js';
import { baselineEntries } from './baseline-entries.js';
import { testMentions } from './test-files.js';

/** `renamed` are those of `all` in which it is renamed, both as they were before. Returns warnings. */
export function renameInChecks(
  edits: Edits,
  renaming: Renaming,
  { renamed, all, cwd }: { renamed: readonly Target[]; all: readonly Target[]; cwd: string },
): Problem[] {
  const respellings = new Map(renamed.map((target) => [target, new Respelling(renaming, target)]));
  const rewrites = new Rewrites(edits);
  const warnings: Problem[] = [];
  for (const { file, line, path, text, isKey, role, targets } of testMentions(edits, all, cwd)) {
    const respelling = targets
      .map((target) => respellings.get(target))
      .find((one) => one && one.text(text, role) !== text);
    if (!respelling || isShipped(file)) continue;
    const other = targets.find(
      (one) => !respellings.has(one) && one.entities.has(respelling.oldKey),
    );
    if (!other) rewrites.text({ file, path }, respelling.text(text, role), isKey);
    else {
      const message = `"${text}" stays here, because this also runs on ${targetLabel(other)}, which keeps that name.`;
      warnings.push(
        warning(message, 'Give each container its own, with `containers`.', { file, line }),
      );
    }
  }

  const copies: (() => void)[] = [];
  for (const [file, entries] of baselineEntries(edits, all)) {
    for (const [index, { node, entity, targets }] of [...entries.entries()].reverse()) {
      const keys = targets.flatMap((target) => {
        const respelling = respellings.get(target);
        if (respelling && respelling.oldKey === entity) return [respelling.newKey];
        return [...target.entities.keys()].filter((key) => key === entity);
      });
      // Containers that shared an entry may now have a name each.
      const [first, ...others] = new Set(keys);
      if (first && first !== entity)
        rewrites.text({ file, path: ['findings', index, 'entity'] }, first);
      for (const key of others) {
        const copy = new Map(dataOf(node) as Map<string, string>).set('entity', key);
        copies.push(() => edits.edit(file).insert(['findings'], copy, index + 1));
      }
    }
  }
  rewrites.stage();
  for (const copy of copies) copy();
  return warnings;
}
