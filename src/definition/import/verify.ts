/**
 * Compiles an import in a temporary folder and compares it with its source. The comparison is
 * exact: a plan ignores line ends, empty values and default flags, but an import keeps them.
 */
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative } from 'node:path';
import stableStringify from 'fast-json-stable-stringify';
import type { Key } from '../../model/entity.js';
import { label } from '../../model/kinds.js';
import { error, warning, type Location, type Problem } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import { isDefinitionFileName } from '../discover.js';
import { parseSource } from '../edit/source.js';
import { loadTargets, type Loaded } from '../load.js';
import { child, entriesOf, itemsOf, textOf, type Node } from '../node.js';
import { collectProblems } from '../normalise.js';
import { identityField, kindOfList } from '../schema.js';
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

function entityAt(layer: Node | undefined, line: number): string | undefined {
  const isAbove = ({ at }: Node) => at.line <= line;
  const [key = '', list] = entriesOf(layer).findLast(([, node]) => isAbove(node)) ?? [];
  const [item, kind] = [itemsOf(list).findLast(isAbove), kindOfList(key)];
  if (!kind) return key === 'containers' ? entityAt(item, line) : undefined;
  return `the ${label({ kind, name: textOf(child(item, identityField(kind))) ?? '' })}`;
}

/** Names the entity at a place in the files. They are not written after an error, so a line says nothing. */
export function subjectNamer(files: Files, file: string): (at?: Location) => string {
  const roots = new Map<string | undefined, Node | undefined>();
  for (const [path, text] of files) {
    const absolute = join(dirname(file), path);
    if (!isDefinitionFileName(basename(path))) continue;
    roots.set(
      absolute,
      collectProblems([], () => parseSource(text, absolute).root),
    );
  }
  return (at) => entityAt(roots.get(at?.file), at?.line ?? 0) ?? 'this container';
}

export const UNSUPPORTED_HINT =
  'Change it in GTM and import again, or report this as a bug in gtmctl.';

/** An error for anything lost, and a warning for anything that a definition always corrects. */
export function* mismatches(original: Original, target: Target): Generator<Problem> {
  for (const key of new Set<Key>([...original.entities.keys(), ...target.entities.keys()])) {
    const [before, after] = [original.entities.get(key), target.entities.get(key)];
    const entity = before ?? after;
    if (!entity || stableStringify(before) === stableStringify(after)) continue;
    if (!before && entity.kind === 'builtInVariable') {
      const message = `The ${label(entity)} is used but not enabled. The definition enables it.`;
      const hint =
        'The first plan shows that change. If the source is only part of a container, take `prune: true` out.';
      yield warning(message, hint, target.locate(key));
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
