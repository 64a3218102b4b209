/**
 * Compiles an import in a temporary folder and compares it with its source. The comparison is
 * exact: a plan ignores line ends, empty values and default flags, but an import keeps them.
 */
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative } from 'node:path';
import stableStringify from 'fast-json-stable-stringify';
import { withBareConversionId } from '../../model/catalogue.js';
import type { Key } from '../../model/entity.js';
import { label } from '../../model/kinds.js';
import { error, warning, type Location, type Problem } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import { loadTargets, type Loaded } from '../load.js';
import type { Original } from './container.js';
import type { Files } from './layout.js';
import { writeFiles } from './write.js';

/** What the files will compile to once they are at `file`, with every location there. */
export async function compileFiles(files: Files, file: string): Promise<Loaded> {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), 'gtmctl-import-')));
  const moved = (at?: Location) =>
    at && { ...at, file: join(dirname(file), relative(cwd, at.file)) };
  try {
    mkdirSync(join(cwd, '.git'));
    writeFiles(files, cwd, false);
    const { targets, problems } = await loadTargets({
      config: [basename(file)],
      cwd,
      purpose: 'read',
    });
    return {
      targets: targets.map((target) => ({
        ...target,
        locate: (key, path) => moved(target.locate(key, path)),
      })),
      problems: problems.map((problem) => ({ ...problem, at: moved(problem.at) })),
    };
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

export const UNSUPPORTED_HINT =
  'Change it in GTM and import again, or report this as a bug in gtmctl.';

/** An error for anything lost, and a warning for anything that a definition always corrects. */
export function* mismatches(original: Original, target: Target): Generator<Problem> {
  for (const key of new Set<Key>([...original.entities.keys(), ...target.entities.keys()])) {
    const [before, after] = [original.entities.get(key), target.entities.get(key)];
    const entity = before ?? after;
    if (!entity || stableStringify(before) === stableStringify(after)) continue;
    const shown = 'The first plan shows that change.';
    if (!before && entity.kind === 'builtInVariable') {
      const message = `The ${label(entity)} is used but not enabled. The definition enables it.`;
      const partial = 'If the source is only part of a container, take `prune: true` out.';
      yield warning(message, `${shown} ${partial}`, target.locate(key));
    } else if (before && stableStringify(withBareConversionId(before)) === stableStringify(after)) {
      const message = `The ${label(entity)} has AW- in its conversion id. The definition deploys the digits alone.`;
      yield warning(message, shown, target.locate(key));
    } else {
      const fields = Object.keys({ ...before, ...after }).filter(
        (field) => stableStringify(before?.[field]) !== stableStringify(after?.[field]),
      );
      const where = before && after ? ` in ${fields.join(', ')}` : '';
      yield error(
        `The ${label(entity)} of ${original.name} would not survive the import unchanged${where}.`,
        UNSUPPORTED_HINT,
      );
    }
  }
}
