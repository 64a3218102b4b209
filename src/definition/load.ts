/** Files to targets: read, inherit, fill in, compile, check. Every problem is collected. */
import { basename } from 'node:path';
import {
  byLocation,
  error,
  hasErrors,
  mergeProblems,
  problemsIn,
  UserError,
  warning,
  type Location,
  type Problem,
} from '../model/problem.js';
import { fillPlaceholders, type Env } from '../model/secrets.js';
import { containerId, targetLabel, type Target } from '../model/target.js';
import { entityProblems } from './check/container.js';
import { checkTarget, type Purpose } from './check/target.js';
import { unusedFileFinder } from './check/unused-files.js';
import { compileTarget } from './compile/target.js';
import { DEFAULT_CONFIG, discover } from './discover.js';
import { undoInterruptedWrite } from './edit/journal.js';
import { DefinitionFiles, type Stack } from './inherit.js';
import { mergeLayers } from './merge.js';
import { child, itemsOf, mapping, textOf, type Mapping, type Node } from './node.js';
import { collectProblems } from './normalise.js';
import { ownershipOf, type Ownership } from './ownership.js';
import { boundsOf } from './read/paths.js';
import { selectTargets } from './select.js';
import { slipsIn } from './slips.js';
import { Values } from './values.js';
import { withVariants } from './variants.js';

export interface LoadOptions {
  /** Files or folders. Default: `containers`. */
  config?: readonly string[];
  /** The ids or names of the targets to load, or the id for the one target that has none. */
  containers?: readonly string[];
  cwd: string;
  /** Read only for a container id that is written as `${env:NAME}`. */
  env?: Env;
  /** Default: `deploy`, the strictest. */
  purpose?: Purpose;
  /** A last layer on every target. */
  overrides?: Node;
}

export interface Loaded {
  /** Not to be deployed while `problems` holds an error. */
  targets: Target[];
  problems: Problem[];
}

export interface LoadedFiles extends Loaded {
  /** What each target was compiled from. */
  stacks: ReadonlyMap<Target, Stack>;
}

interface Candidate extends Pick<Target, 'id' | 'name' | 'file' | 'bases'> {
  at: Location;
  ownership: Ownership;
  stack: Stack;
  definition: Mapping;
  values: Values;
  problems: Problem[];
}

/** `source` is the file's root, or an item of its `containers`. */
function candidateOf(root: Node, source: Node, inherited: Stack, options: LoadOptions): Candidate {
  const { file } = root.at;
  const { env = {}, overrides } = options;
  const overridden = ({ merged }: Stack) =>
    overrides ? mergeLayers(merged, mapping([['overrides', overrides]], merged.at)) : merged;
  const problems: Problem[] = [];
  const values = new Values(overridden(inherited), problems);
  const stack = withVariants(inherited, values, problems);
  const definition = overridden(stack);
  const filled = (node?: Node) => node && textOf(values.fill(node));
  const written = child(source, 'id') ?? child(source, 'container');
  // Container ids are public, so an id from the environment is not treated as a secret.
  const stated = filled(written);
  const text = stated && fillPlaceholders(stated, (name) => env[name] || undefined);
  const id = text === undefined ? undefined : containerId(text);
  if (!id && child(source, 'id') && !text?.includes('${')) {
    problems.push(
      error(
        `"${text}" is not a container id.`,
        'Write it as GTM-XXXXXXX; a label goes in `name`.',
        written?.at,
      ),
    );
  }
  const name = filled(child(source, 'name')) ?? (id ? undefined : text);
  const bases = [...stack.files];
  const ownership = ownershipOf(root, source, options.cwd, problems);
  return {
    id,
    name,
    file,
    bases,
    ownership,
    at: (written ?? source).at,
    stack,
    definition,
    values,
    problems,
  };
}

async function candidatesOf(
  file: string,
  files: DefinitionFiles,
  options: LoadOptions,
): Promise<Candidate[]> {
  const source = await files.read(file);
  const bounds = boundsOf(file, options.cwd);
  const shared = await files.stack(source, bounds);
  const list = child(source, 'containers');
  if (!list) return [candidateOf(source, source, shared, options)];
  const refuse = (message: string, hint: string) => new UserError(message, hint, list.at);
  if (child(source, 'container'))
    throw refuse('A file has `container` or `containers`, not both.', 'Keep one of them.');
  if (itemsOf(list).length === 0)
    throw refuse('`containers` lists no container.', 'Add one: { id: GTM-XXXXXXX }.');
  const candidates: Candidate[] = [];
  for (const item of itemsOf(list)) {
    if (item.is === 'map')
      candidates.push(candidateOf(source, item, await files.stack(item, bounds, shared), options));
  }
  return candidates;
}

function* repeatedIds(candidates: readonly Candidate[]): Generator<Problem> {
  const seen = new Map<string, Location>();
  for (const { id, at } of candidates) {
    const first = id && seen.get(id);
    if (first) {
      const message = `${id} is defined twice; also at ${basename(first.file)}:${first.line}.`;
      yield error(
        message,
        'Give a container one definition, and share the rest through `base`.',
        at,
      );
    } else if (id) seen.set(id, at);
  }
}

export async function loadTargets(options: LoadOptions): Promise<LoadedFiles> {
  const { config = [], containers = [], cwd, purpose = 'deploy' } = options;
  undoInterruptedWrite(cwd);
  const problems: Problem[] = [];
  const files = new DefinitionFiles(problems);
  const paths = config.length > 0 ? config : [DEFAULT_CONFIG];
  const { definitions, untargeted } = await discover(paths, cwd, files);

  const candidates: Candidate[] = [];
  for (const file of definitions) {
    try {
      candidates.push(...(await candidatesOf(file, files, options)));
    } catch (cause) {
      problems.push(...problemsIn(cause));
    }
  }
  for (const file of untargeted.filter((one) => !files.uses(one))) {
    const message =
      'This file names no container and is no base of another, so it is not deployed.';
    const hint = 'Add `container: GTM-XXXXXXX`, or move it out of the folder.';
    problems.push(warning(message, hint, { file, line: 1 }));
  }
  problems.push(...repeatedIds(candidates));

  // Do not report a missing container after a load error: it may be in the file that failed.
  const selected =
    collectProblems(hasErrors(problems) ? [] : problems, () =>
      selectTargets(candidates, containers),
    ) ?? [];
  const unusedIn = unusedFileFinder(candidates.flatMap(({ bases }) => bases));
  const allStacks = candidates.map(({ stack }) => stack);
  const compiled = selected.map((candidate) => {
    const { id, name, file, bases, ownership, definition, values, problems: own } = candidate;
    const target = compileTarget({ id, name, file, bases, ...ownership }, definition, values, own);
    target.unusedFiles = unusedIn(file);
    if (target.importedFaults.length > 0) {
      target.toleratedFaults = [...entityProblems(target)].filter(
        ({ key, dangling }) => !dangling && target.importedFaults.includes(key),
      );
    }
    const found = [...own, ...slipsIn(candidate.stack, allStacks), ...checkTarget(target, purpose)];
    return { target, stack: candidate.stack, label: targetLabel(target), problems: found };
  });
  return {
    targets: compiled.map(({ target }) => target),
    stacks: new Map(compiled.map(({ target, stack }) => [target, stack])),
    problems: [...mergeProblems([{ label: '', problems }]), ...mergeProblems(compiled)].sort(
      byLocation,
    ),
  };
}
