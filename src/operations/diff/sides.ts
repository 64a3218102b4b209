/** The two sides of a `diff`, paired container by container. */
import { join } from 'node:path';
import { DEFAULT_CONFIG } from '../../definition/discover.js';
import { loadTargets } from '../../definition/load.js';
import { selectTargets } from '../../definition/select.js';
import { hasErrors, UserError } from '../../model/problem.js';
import { matchesContainer, targetLabel, type Target } from '../../model/target.js';
import { listOf } from '../../model/text.js';
import type { ConnectionOptions } from '../connect.js';
import type { DefinitionOptions } from '../definitions.js';
import type { Run } from '../run.js';
import { targetsAt } from '../git/targets-at.js';
import { parseSource } from '../sources/source.js';
import { readVersions } from '../sources/read.js';
import type { Version } from '../sources/version.js';

export interface DiffOptions extends DefinitionOptions, ConnectionOptions {
  /** The definitions that `git:REF` means. Default: the other side, or `containers`. */
  config?: readonly string[];
}

/** One container on one side. */
export type State = Target | Version;
export const isTarget = (state?: State): state is Target =>
  state !== undefined && 'declarations' in state;
export const isVersion = (state?: State): state is Version =>
  state !== undefined && 'wire' in state;

export interface Pair {
  /** Absent when the container is on the other side only. */
  before?: State;
  after?: State;
  against: string;
}

async function targetsIn(path: string, { cwd, env }: Run): Promise<Target[]> {
  const { targets, problems } = await loadTargets({ config: [path], cwd, env, purpose: 'read' });
  if (hasErrors(problems))
    throw new UserError(problems.filter(({ severity }) => severity === 'error'));
  return targets;
}

/** A container may be on one side only, so only a name that neither side has is an error. */
function narrowed(sides: State[][], wanted: readonly string[]): State[][] {
  if (wanted.length === 0) return sides;
  const unmatched = wanted.filter(
    (one) => !sides.flat().some((state) => matchesContainer(state, one)),
  );
  const supplied = (side: State[]) =>
    unmatched.length > 0 ? selectTargets(side.filter(isTarget), unmatched) : [];
  if (unmatched.length > 0 && !sides.flat().some(isTarget))
    throw new UserError(
      `Neither side has the container "${unmatched[0]}".`,
      'Leave --container out.',
    );
  // A name on one side stands for the id, which may have another name on the other.
  const ids = sides
    .flat()
    .flatMap((state) =>
      wanted.some((one) => matchesContainer(state, one)) ? (state.id ?? []) : [],
    );
  return sides.map((side) => {
    if (!side.some(isTarget)) return side;
    const picked = side.filter((state) =>
      [...wanted, ...ids].some((one) => matchesContainer(state, one)),
    );
    const isLone =
      side.length === 1 && picked.length === 0 && unmatched.length === 0 && !side[0]?.id;
    return isLone ? side : [...picked, ...supplied(side)];
  });
}

const identity = (state: State) => state.id ?? state.name ?? '';

function paired([left = [], right = []]: State[][], byId: boolean): Omit<Pair, 'against'>[] {
  const [before, after] = [left[0], right[0]];
  const areLone = left.length === 1 && right.length === 1;
  if (areLone && !(byId && before?.id && after?.id)) return [{ before, after }];
  const partner = (state: State, others: State[]) =>
    others.find((other) => identity(other) === identity(state));
  const version = [...left, ...right].find(isVersion);
  const pairs = [
    ...right.map((state) => ({ before: partner(state, left), after: state })),
    ...left
      .filter((state) => !partner(state, right))
      .map((state) => ({ before: state, after: undefined })),
  ];
  if (!version || left.length === 0 || right.length === 0) return pairs;
  // A version says nothing of the other containers, so they are neither new nor gone.
  const both = pairs.filter((pair) => pair.before && pair.after);
  if (both.length > 0) return both;
  const known = [...left, ...right].filter(isTarget).map(targetLabel);
  throw new UserError(
    `No definition has the container of ${version.label}.`,
    `Pick one with --container: ${listOf(known)}.`,
  );
}

/** `scratch` is an empty folder for commits, which must last for as long as the targets are used. */
export async function readPairs(
  texts: readonly [string, string],
  options: DiffOptions,
  scratch: string,
  run: Run,
): Promise<Pair[]> {
  const sources = texts.map(parseSource);
  const versions = await readVersions(sources, options, run);
  const definitions = sources.flatMap((source, index) =>
    source.is === 'path' && !versions[index] ? [source.path] : [],
  );
  const config = options.config ?? (definitions.length > 0 ? definitions : [DEFAULT_CONFIG]);

  const sides: State[][] = [];
  for (const [index, source] of sources.entries()) {
    const version = versions[index];
    if (version) sides.push([version]);
    else if (source.is === 'git')
      sides.push(await targetsAt(source.ref, config, join(scratch, String(index)), run));
    else if (source.is === 'path') sides.push(await targetsIn(source.path, run));
  }
  if (sides.flat().length === 0)
    throw new UserError(
      `Neither commit has a definition in ${listOf(config)}.`,
      'Name the definitions with --config.',
    );
  const isHistory = sources.some((source) => source.is === 'git') && !versions.some(Boolean);
  const against = versions[0]?.label ?? texts[0];
  return paired(narrowed(sides, options.containers ?? []), isHistory).map((pair) => ({
    ...pair,
    against,
  }));
}
