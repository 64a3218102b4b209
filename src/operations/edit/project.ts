/** Loads the containers that a command edits, with every other one that may share a file with them. */
import { isDeepStrictEqual } from 'node:util';
import { basename, dirname } from 'node:path';
import type { Purpose } from '../../definition/check/target.js';
import {
  isDefinitionFileName,
  looksLikeDefinition,
  namesContainer,
} from '../../definition/discover.js';
import { Edits } from '../../definition/edit/edits.js';
import type { Stack } from '../../definition/inherit.js';
import { loadTargets } from '../../definition/load.js';
import { child, itemsOf, textsOf, type Node } from '../../definition/node.js';
import { collectProblems } from '../../definition/normalise.js';
import {
  boundsOf,
  isShipped,
  realPath,
  repositoryOf,
  resolvePath,
} from '../../definition/read/paths.js';
import type { Entities, Key } from '../../model/entity.js';
import { label, parseKey } from '../../model/kinds.js';
import { error, hasErrors, UserError, type Problem } from '../../model/problem.js';
import { targetLabel, type Target } from '../../model/target.js';
import { filesUnder } from '../../simulate/scenario/read/discover.js';
import type { DefinitionOptions } from '../definitions.js';
import type { Run } from '../run.js';

const NAMES_A_FILE = /\b(base|file)["']?\s*:/;

export type Paths = string | readonly string[] | undefined;

export interface EditOptions extends DefinitionOptions {
  /** Work out the changes, and write nothing. */
  dryRun?: boolean;
}

interface Compiled {
  /** Each container of the project, as it now is. */
  after: Map<Target, Target | undefined>;
  stacks: ReadonlyMap<Target, Stack>;
  newErrors: Problem[];
}

export interface Project {
  edits: Edits;
  /** Those that `config` and `containers` name. */
  chosen: Target[];
  stacks: ReadonlyMap<Target, Stack>;
  /** Compiles the files with the edits so far. */
  compile(): Promise<Compiled>;
}

/** The definitions in the targets' repositories that can share a base or a code file with another. */
function sharingDefinitions(edits: Edits, targets: readonly Target[], cwd: string): string[] {
  const folders = targets.map(({ file }) => dirname(file));
  const roots = new Set(folders.flatMap((folder) => repositoryOf(folder) ?? [cwd, folder]));
  const files = new Set([...roots].flatMap((root) => filesUnder(root, 5)));
  const documents = [...files]
    .filter((file) => isDefinitionFileName(basename(file)) && !isShipped(file))
    .flatMap((file) => {
      const read = () =>
        NAMES_A_FILE.test(edits.text(file)) ? edits.document(file).root : undefined;
      return collectProblems([], read) ?? [];
    });
  const bases = documents.flatMap((root) =>
    [root, ...itemsOf(child(root, 'containers'))]
      .flatMap((layer) => textsOf(child(layer, 'base')))
      .flatMap((path) => {
        const find = () => realPath(resolvePath(path, root.at, boundsOf(root.at.file, cwd)));
        return collectProblems([], find) ?? [];
      }),
  );
  // `--container` gives the id of one that names none.
  const isDefinition = (root: Node) =>
    namesContainer(root) || (looksLikeDefinition(root) && !bases.includes(realPath(root.at.file)));
  return documents.filter(isDefinition).map(({ at }) => at.file);
}

/** Throws when the named definitions have an error. `strictness` says what counts as one. */
export async function openProject(
  paths: Paths,
  options: EditOptions,
  run: Run,
  strictness: Purpose = 'read',
): Promise<Project> {
  const { cwd, env } = run;
  const edits = new Edits(cwd);
  const load = (
    config: readonly string[],
    containers?: readonly string[],
    purpose: Purpose = 'read',
  ) => edits.preview(() => loadTargets({ config, containers, cwd, env, purpose }));
  const named = await load([paths ?? []].flat(), options.containers, strictness);
  if (hasErrors(named.problems)) throw new UserError(named.problems);

  const files = [
    ...named.targets.map(({ file }) => file),
    ...sharingDefinitions(edits, named.targets, cwd),
  ];
  const { targets, stacks, problems } = await load(files);
  // `--container` may have supplied an id that the definition lacks.
  const isChosen = ({ file, name, id }: Target) =>
    named.targets.some(
      (one) => one.file === file && one.name === name && one.id === (id ?? one.id),
    );
  // Another definition's own errors are no reason to stop.
  const broken = new Set(problems.filter((one) => hasErrors([one])).map(({ at }) => at?.file));
  const compile = async () => {
    const now = await load(files);
    const isIntact = now.targets.length === targets.length;
    const after = new Map(targets.map((one, i) => [one, isIntact ? now.targets[i] : undefined]));
    const newErrors = now.problems.filter((one) => hasErrors([one]) && !broken.has(one.at?.file));
    return { after, stacks: now.stacks, newErrors };
  };
  return { edits, chosen: targets.filter(isChosen), stacks, compile };
}

/** The first entity that is not as expected. Throws on a new error. `edit` is a noun: "rename". */
export function firstUnexpected(
  { after, newErrors }: Compiled,
  edit: string,
  expectedOf: (target: Target, now: Target | undefined) => Entities,
): { target: Target; key: Key; what: string } | undefined {
  if (newErrors.length > 0) {
    const summary = error(`The ${edit} would cause these errors, so nothing was written.`);
    throw new UserError([summary, ...newErrors]);
  }
  for (const [target, now] of after) {
    const expected = expectedOf(target, now);
    const key = [...expected.keys(), ...(now?.entities.keys() ?? [])].find(
      (one) => !isDeepStrictEqual(expected.get(one), now?.entities.get(one)),
    );
    if (key) return { target, key, what: `the ${label(parseKey(key))} of ${targetLabel(target)}` };
  }
  return undefined;
}
