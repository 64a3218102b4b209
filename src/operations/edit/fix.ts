/** `validate --fix`: removes what nothing uses. It never writes `remove: true`, so `prune` decides about GTM. */
import type { Keys } from '../../definition/edit/data.js';
import { child, itemsOf, textOf, type Node } from '../../definition/node.js';
import { isShipped, realPath } from '../../definition/read/paths.js';
import { placeIn } from '../../definition/refactor/entries.js';
import { fileNamedBy, keysNamedBy, textsIn } from '../../definition/refactor/mentions.js';
import {
  findUnused,
  namedInOtherVariants,
  REMOVABLE,
  type Unused,
} from '../../definition/refactor/unused.js';
import { loadRulesFile } from '../../definition/rules-file.js';
import type { Key } from '../../model/entity.js';
import { KINDS, parseKey } from '../../model/kinds.js';
import { getOrAdd } from '../../model/objects.js';
import { UserError } from '../../model/problem.js';
import { referencesOf } from '../../model/references.js';
import { targetLabel, type Target } from '../../model/target.js';
import type { FixResult } from '../../report/edits.js';
import { RULES } from '../../rules/registry.js';
import type { Run } from '../run.js';
import { baselineEntries } from './baseline-entries.js';
import {
  firstUnexpected,
  openProject,
  type EditOptions,
  type Paths,
  type Project,
} from './project.js';
import { testMentions } from './test-files.js';

/** What the tests and the team's own settings keep in each container. */
async function keepersOf({ edits, stacks, chosen }: Project, cwd: string) {
  const keepers = new Map<Target, [Key, string][]>();
  const keep = (target: Target, key: Key, reason: string) =>
    getOrAdd(keepers, target, () => []).push([key, reason]);
  for (const { role, text, targets } of testMentions(edits, [...stacks.keys()], cwd)) {
    for (const target of targets)
      for (const key of keysNamedBy(text, role, target)) keep(target, key, 'a scenario uses it');
  }
  for (const [target, stack] of stacks)
    for (const key of namedInOtherVariants(target, stack))
      keep(target, key, 'another variant uses it');
  for (const target of chosen) {
    const settings =
      target.rules === undefined ? undefined : await loadRulesFile(target.rules, RULES);
    for (const [key, { exempt = {} }] of target.declarations) {
      const rule = `unused-${parseKey(key).kind}`;
      if (exempt[rule]) keep(target, key, `it is exempt from ${rule}`);
      else if (settings?.get(rule)?.severity === 'off') keep(target, key, `${rule} is off`);
    }
  }
  return (target: Target) => keepers.get(target) ?? [];
}

const filesNamedIn = (node: Node) =>
  [...textsIn(node)].flatMap((text) => fileNamedBy(text)?.file ?? []);

function stageRemovals({ edits, stacks }: Project, removed: Unused['removed']): void {
  const lists = new Map<string, { file: string; path: Keys; indexes: Set<number> }>();
  const remove = (file: string, path: Keys, index: number) =>
    getOrAdd(lists, JSON.stringify([file, path]), () => ({
      file,
      path,
      indexes: new Set<number>(),
    })).indexes.add(index);
  const isGone = (key: string | undefined, targets: readonly Target[]) =>
    targets.some((one) => removed.get(one)?.has(key as Key)) &&
    targets.every((one) => removed.get(one)?.has(key as Key) || !one.entities.has(key as Key));

  const entries = [...removed.values()].flatMap((byKey) => [...byKey.values()].flat());
  for (const { key, layer, index } of entries) {
    const { file, path } = placeIn(edits, layer, KINDS[parseKey(key).kind].list);
    remove(file, path, index);
  }
  const targets = [...stacks.keys()];
  for (const [file, findings] of baselineEntries(edits, targets))
    for (const [index, { entity, targets }] of findings.entries())
      if (isGone(entity, targets)) remove(file, ['findings'], index);
  for (const layer of new Set([...stacks.values()].flatMap(({ layers }) => layers))) {
    const [faults, { file, path }] = [
      child(layer.source, 'importedFaults'),
      placeIn(edits, layer, 'importedFaults'),
    ];
    const users = targets.filter((target) => stacks.get(target)?.layers.includes(layer));
    for (const [index, item] of faults?.is === 'list' ? itemsOf(faults).entries() : [])
      if (isGone(textOf(item), users)) remove(file, path, index);
  }
  for (const { file, path, indexes } of lists.values())
    edits.edit(file).removeItems(path, [...indexes]);

  const definitions = new Set(targets.flatMap(({ file, bases }) => [file, ...bases]));
  const inUse = new Set(
    [...definitions].flatMap((file) => filesNamedIn(edits.document(file).root)).map(realPath),
  );
  for (const file of entries.flatMap(({ node }) => filesNamedIn(node)))
    if (!inUse.has(realPath(file)) && !isShipped(file)) edits.delete(file);
}

/** An override that only a removed entity used is now an error, and goes too. */
async function compileWithoutSpareOverrides(project: Project) {
  const { edits } = project;
  const compiled = await project.compile();
  const places = compiled.newErrors.flatMap(({ at }) => (at && edits.placeOf(at)) ?? []);
  const spare = places.filter(({ path }) => path.at(-2) === 'overrides');
  for (const { file, path } of spare) edits.edit(file).remove(path);
  return spare.length > 0 ? project.compile() : compiled;
}

async function assertOnlyRemoved(project: Project, removed: Unused['removed']): Promise<void> {
  const compiled = await compileWithoutSpareOverrides(project);
  const found = firstUnexpected(compiled, 'fix', (target, now) => {
    // A folder or a built-in variable that is inferred goes with its last user.
    const stays = (key: Key) =>
      target.declarations.get(key)?.inferred
        ? now?.entities.has(key)
        : !removed.get(target)?.has(key);
    return new Map([...target.entities].filter(([key]) => stays(key)));
  });
  if (found)
    throw new UserError(
      `The fix would change ${found.what}, so nothing was written.`,
      'Remove the unused entities by hand.',
      found.target.locate(found.key),
    );
  for (const [target, now] of compiled.after)
    if (now?.usageContext !== target.usageContext)
      throw new UserError(
        `The fix would change the type of ${targetLabel(target)}, so nothing was written.`,
        `Add \`usageContext: ${target.usageContext}\`.`,
      );
}

function summaryOf(chosen: readonly Target[], { removed, reasons }: Unused) {
  const containers = new Map<Key, string[]>();
  const kept = new Map<Key, string>();
  for (const target of chosen) {
    const gone = removed.get(target);
    const left = [...target.entities].filter(([key]) => !gone?.has(key));
    const used = new Set(
      left.flatMap(([, one]) => referencesOf(one)).map(({ kind, name }) => `${kind}:${name}`),
    );
    for (const key of gone?.keys() ?? [])
      getOrAdd(containers, key, () => []).push(targetLabel(target));
    for (const [key, { kind }] of left) {
      const reason = reasons.get(key);
      if (reason && REMOVABLE.includes(kind) && !used.has(key)) kept.set(key, reason);
    }
  }
  return {
    removed: Array.from(containers, ([key, containers]) => ({ ...parseKey(key), containers })),
    kept: Array.from(kept, ([key, reason]) => ({ ...parseKey(key), reason })),
    prune: chosen
      .filter((target) => removed.get(target)?.size)
      .map((one) => ({
        container: targetLabel(one),
        prune: one.pruneOwned ? ('owned' as const) : one.prune,
      })),
  };
}

/** Throws, with nothing written, when a definition has an error that stops a plan. */
export async function fix(config: Paths, options: EditOptions, run: Run): Promise<FixResult> {
  // A misspelt reference makes the entity that it means look unused.
  const project = await openProject(config, options, run, 'plan');
  const { edits, stacks, chosen } = project;
  const unused = findUnused(stacks, chosen, await keepersOf(project, run.cwd));
  stageRemovals(project, unused.removed);
  await assertOnlyRemoved(project, unused.removed);
  const files = edits.changes();
  edits.write();
  return { ...summaryOf(chosen, unused), files };
}
