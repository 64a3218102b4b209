import { envVariableName } from '../../definition/import/layout.js';
import { unchanged, type Wanted } from '../../definition/pull/container.js';
import { rewrite } from '../../definition/pull/rewrite.js';
import { selectTargets } from '../../definition/select.js';
import type { Key } from '../../model/entity.js';
import { UserError, warning, type Problem } from '../../model/problem.js';
import { placeholder } from '../../model/secrets.js';
import { addressOf, type Target } from '../../model/target.js';
import { ContainerMerge } from '../../plan/merge/container.js';
import type { Keep, PulledContainer, PullResult } from '../../plan/merge/result.js';
import { SecretValues } from '../../plan/merge/secrets.js';
import { readEach } from '../../gtm/lookup.js';
import { withGtm, type ConnectionOptions } from '../connect.js';
import { onlyTarget } from '../definitions.js';
import { openProject, type EditOptions, type Paths, type Project } from '../edit/project.js';
import { perform, type Run } from '../run.js';
import { checkResult } from './check.js';
import { refuseConflicts } from './conflicts.js';
import { followRenames } from './renames.js';
import { readSides, sourceOf, type Read, type Source } from './sides.js';

export interface PullOptions extends EditOptions, ConnectionOptions {
  /** The source, in place of the live version. */
  workspace?: string;
  /** A version (`47`, `latest`, `GTM-XXXXXXX@47`) or an export file, in place of the live version. */
  from?: string;
  /** The side that wins a conflict: `ours` is git. */
  keep?: Keep;
  /** Only set `syncedWith`, so that the next deploy may undo the edits. */
  discard?: boolean;
}

interface Pull extends Read {
  /** As the project has it, which may be without the id that `--container` gave. */
  target: Target;
  id: string;
  merge?: ContainerMerge;
}

function checkOptions({ workspace, from, keep, discard }: PullOptions): void {
  if (workspace !== undefined && from !== undefined)
    throw new UserError('--workspace and --from name two sources.', 'Keep one of them.');
  if (discard && (workspace ?? from ?? keep) !== undefined)
    throw new UserError(
      '--discard marks the live version as seen, and merges nothing.',
      'Leave out --workspace, --from and --keep.',
    );
  if (keep !== undefined && keep !== 'ours' && keep !== 'theirs')
    throw new UserError(`--keep is "${String(keep)}".`, 'Set it to ours or theirs.');
}

/** A version's number, or a file, belongs to one container. */
function targetsFor(source: Source, chosen: readonly Target[]): Target[] {
  if (source.is === 'workspace') return [...chosen];
  if (source.is === 'version' && source.container) return selectTargets(chosen, [source.container]);
  if (source.is === 'version' && !/\d/.test(source.version)) return [...chosen];
  const named = chosen.find(({ id }) => id !== undefined && id === source.container);
  return [named ?? onlyTarget(chosen, '--from is the source for one container.')];
}

async function readAll({ chosen }: Project, options: PullOptions, run: Run): Promise<Pull[]> {
  const source = sourceOf(options, run.cwd);
  const targets = targetsFor(source, selectTargets(chosen, options.containers ?? []));
  const addresses = targets.map(addressOf);
  if (new Set(targets.map(({ entities }) => entities)).size < targets.length)
    throw new UserError(
      'One definition cannot take the edits of several containers.',
      'Give it one --container.',
    );
  const pulls = await withGtm(options, run, { scopes: ['readonly'], targets }, (session) =>
    readEach(session, addresses, async (container, index) => {
      const target = chosen.find((one) => one.entities === targets[index]?.entities) as Target;
      const read = await readSides(container, targets[index] as Target, source);
      return { ...read, target, id: container.publicId };
    }),
  );
  if (source.is === 'workspace' && pulls.every((one) => one.source === undefined)) {
    const where =
      addresses.length > 1 ? 'No container has a' : `${addresses.map(({ id }) => id)[0]} has no`;
    throw new UserError(`${where} workspace "${source.name}".`, 'Write its name as GTM shows it.');
  }
  return pulls;
}

/** Those of all containers, since a value may have been copied from one to another. */
function secretsOf(pulls: readonly Pull[], run: Run): SecretValues {
  const all = pulls.flatMap(({ sides }) => sides ?? []);
  const secrets = new SecretValues();
  for (const sides of all) secrets.learn(sides, run.env);
  for (const sides of all) secrets.learnUnnamed(sides);
  for (const sides of all) secrets.detect(sides, envVariableName);
  run.hide(secrets.all);
  return secrets;
}

function wantedOf(
  target: Target,
  merge: ContainerMerge | undefined,
  secrets: SecretValues,
): Wanted {
  const before = unchanged(target);
  if (!merge) return before;
  const { entities, renames, renamedFrom, ignore } = merge;
  const isLive = (key: Key) => (merge.sides.live?.entities ?? merge.sides.theirs).has(key);
  const remove = [...target.remove.filter(isLive), ...merge.remove].filter(
    (key) => !entities.has(key),
  );
  return {
    entities,
    renames,
    renamedFrom,
    remove,
    ignore,
    secrets: [...before.secrets, ...secrets.names],
  };
}

function* warningsOf(
  pulls: readonly Pull[],
  secrets: SecretValues,
  diffs: string,
): Generator<Problem> {
  for (const [name, entity] of secrets.found) {
    if (!diffs.includes(placeholder(name))) continue;
    yield warning(
      `A value in the ${entity} looks like a secret, so ${placeholder(name)} is written in its place.`,
      `Set ${name} to that value wherever gtmctl runs. If it is no secret, write the value there.`,
    );
  }
  for (const { id, leftOut } of pulls)
    for (const what of leftOut)
      yield warning(`Not pulled from ${id}: ${what}.`, 'A definition has no place for it.');
}

function reportOf(pull: Pull, keep: Keep | undefined): PulledContainer {
  const { id, target, source, lastSynced, liveVersion, syncedWith, merge } = pull;
  const conflicts = (merge?.conflicts ?? []).flatMap(({ reason, key, field }) =>
    keep ? { reason, key, field, kept: keep } : [],
  );
  const changes = merge?.changes ?? [];
  return {
    container: id,
    name: target.name,
    source,
    lastSynced,
    liveVersion,
    syncedWith,
    changes,
    conflicts,
  };
}

/** Merges what changed in GTM since the last synced version into the definitions. It only reads GTM. */
export function pull(config?: Paths, options: PullOptions = {}): Promise<PullResult> {
  return perform(options, async (run) => {
    checkOptions(options);
    const { keep, discard, dryRun } = options;
    const project = await openProject(config, options, run);
    const { edits, stacks } = project;
    const pulls = await readAll(project, options, run);
    const secrets = secretsOf(pulls, run);
    // With `discard`, the merge only tells what is given up.
    for (const one of pulls)
      one.merge = one.sides && new ContainerMerge(one.sides, secrets, discard ? 'theirs' : keep);
    if (!discard)
      refuseConflicts(
        pulls.flatMap(({ merge }) => merge ?? []),
        keep,
      );

    const wanted = new Map(Array.from(stacks.keys(), (target) => [target, unchanged(target)]));
    for (const { target, merge, syncedWith } of pulls)
      wanted.set(target, { ...wantedOf(target, discard ? undefined : merge, secrets), syncedWith });
    const warnings = followRenames(edits, wanted, run.cwd);
    const load = async () => (await project.compile()).stacks;
    const subjects = await rewrite(edits, stacks, load, [...wanted.values()]);
    warnings.push(...(await checkResult(project, wanted)));

    const files = edits
      .changes()
      .map((one) => ({ ...one, subjects: [...(subjects.get(one.file) ?? [])] }));
    if (!dryRun) edits.write();
    run.warn([...warnings, ...warningsOf(pulls, secrets, files.map(({ diff }) => diff).join())]);
    return { containers: pulls.map((one) => reportOf(one, keep)), files };
  });
}
