/** Loads the containers that a command edits, with every other one that may share a file with them. */
import { isDeepStrictEqual } from 'node:util';
import { basename } from 'node:path';
import { isDefinitionFileName } from '../../definition/discover.js';
import { Edits } from '../../definition/edit/edits.js';
import type { Stack } from '../../definition/inherit.js';
import { loadTargets } from '../../definition/load.js';
import { child } from '../../definition/node.js';
import { collectProblems } from '../../definition/normalise.js';
import { repositoryOf } from '../../definition/read/paths.js';
import type { Entities, Key } from '../../model/entity.js';
import { hasErrors, UserError, type Problem } from '../../model/problem.js';
import type { Target } from '../../model/target.js';
import { filesUnder } from '../../simulate/scenario/read/discover.js';
import type { DefinitionOptions } from '../definitions.js';
import type { Run } from '../run.js';

export type Paths = string | readonly string[] | undefined;

export interface EditOptions extends DefinitionOptions {
  /** Work out the changes, and write nothing. */
  dryRun?: boolean;
}

export interface Project {
  edits: Edits;
  /** Those that `config` and `containers` name. */
  chosen: Target[];
  stacks: ReadonlyMap<Target, Stack>;
  /** Compiles the files with the edits so far. `after` has each of `stacks` as it now is. */
  compile(): Promise<{
    after: Map<Target, Target | undefined>;
    stacks: ReadonlyMap<Target, Stack>;
    newErrors: Problem[];
  }>;
}

/** The repository's definitions that can share a base or a code file with another. */
function sharingDefinitions(edits: Edits, cwd: string): string[] {
  const shares = (file: string) => {
    const text = edits.text(file);
    if (!/\bcontainers?["']?\s*:/.test(text) || !/\b(base|file)["']?\s*:/.test(text)) return false;
    const { root } = edits.document(file);
    const container = child(root, 'container');
    // In a GTM export, `container` is a map.
    return container ? container.is !== 'map' : child(root, 'containers') !== undefined;
  };
  return filesUnder(repositoryOf(cwd) ?? cwd, 5)
    .filter((file) => isDefinitionFileName(basename(file)))
    .filter((file) => collectProblems([], () => shares(file)));
}

export async function openProject(paths: Paths, options: EditOptions, run: Run): Promise<Project> {
  const { cwd, env } = run;
  const edits = new Edits(cwd);
  const load = (config: readonly string[], containers?: readonly string[]) =>
    edits.preview(() => loadTargets({ config, containers, cwd, env, purpose: 'read' }));
  const named = await load([paths ?? []].flat(), options.containers);
  if (hasErrors(named.problems)) throw new UserError(named.problems);

  const files = [...named.targets.map(({ file }) => file), ...sharingDefinitions(edits, cwd)];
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

/** The first entity that is not the same in both. */
export function firstDifference(a: Entities, b: Entities): Key | undefined {
  return [...a.keys(), ...b.keys()].find((key) => !isDeepStrictEqual(a.get(key), b.get(key)));
}
