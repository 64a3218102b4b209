import { basename } from 'node:path';
import type { FileChange } from '../../definition/edit/edits.js';
import { isShipped } from '../../definition/read/paths.js';
import type { Stack } from '../../definition/inherit.js';
import { child, isTrue, textOf } from '../../definition/node.js';
import { entriesFor } from '../../definition/refactor/entries.js';
import { renamedEntities, renameEntity } from '../../definition/refactor/rename.js';
import { Respelling, type Renaming } from '../../definition/refactor/respell.js';
import type { Kind } from '../../model/entity.js';
import { KINDS, label, parseKey } from '../../model/kinds.js';
import { mergeProblems, UserError, warning, type Problem } from '../../model/problem.js';
import { FORBIDDEN_IN_NAME, referencesOf, resolverOf } from '../../model/references.js';
import { targetLabel, type Target } from '../../model/target.js';
import { shellWord } from '../../model/text.js';
import { perform } from '../run.js';
import { findNamed } from './named-entity.js';
import {
  firstUnexpected,
  openProject,
  type EditOptions,
  type Paths,
  type Project,
} from './project.js';
import { renameInChecks } from './rename-in-checks.js';

export interface RenameOptions extends EditOptions {
  /** `KIND:NAME`. The name may hold `${values}`, as it is written. */
  entity: string;
  to: string;
}

export interface RenameResult extends Renaming {
  containers: string[];
  files: FileChange[];
}

/** The new name may be given as KIND:NAME too. */
function renamingOf({ kind, name }: { kind: Kind; name: string }, to: string): Renaming {
  if (kind === 'builtInVariable' || kind === 'gtagConfig')
    throw new UserError(`A ${KINDS[kind].noun} cannot be renamed.`, 'It goes by its type.');
  return { kind, from: name, to: parseKey(to)?.kind === kind ? to.slice(kind.length + 1) : to };
}

/** It has the entity, removes an inherited one, or has renamed it and may have references left. */
function isInvolved({ target, oldKey, newKey, from }: Respelling, stack: Stack): boolean {
  const { renamedFrom, earlierNames = [] } = target.declarations.get(newKey) ?? {};
  if (target.entities.has(oldKey) || [renamedFrom, ...earlierNames].includes(from)) return true;
  return entriesFor(target, stack, oldKey).some(({ node }) => !isTrue(child(node, 'remove')));
}

function assertPossible({ target, kind, from, to, oldKey, newKey }: Respelling, stack: Stack) {
  const refuse = (cause: string, hint: string, key = oldKey) =>
    new UserError(
      `The ${label({ kind, name: from })} cannot be renamed: ${cause}.`,
      hint,
      target.locate(key),
    );
  const forbidden = FORBIDDEN_IN_NAME.exec(to)?.[0] ?? /\p{Cc}/u.exec(to)?.[0];
  if (to.includes('${'))
    throw refuse(`"${to}" uses a value that is not declared`, 'Add it to `values` first.');
  if (forbidden)
    throw refuse(`GTM allows no ${JSON.stringify(forbidden)} in a name`, 'Choose another name.');
  if (to === '' || to !== to.trim())
    throw refuse('the new name is empty, or has spaces around it', 'Choose another name.');
  if (to === from) throw refuse('it has that name already', 'Choose another name.');
  if (!target.entities.has(oldKey)) return;
  const taken = resolverOf(target.entities)({ kind, name: to });
  if (taken || target.remove.includes(newKey)) {
    const how = taken ? 'has' : 'removes';
    throw refuse(
      `${targetLabel(target)} already ${how} one named "${to}"`,
      'Choose another name.',
      taken,
    );
  }
  const shipped = entriesFor(target, stack, oldKey).find(({ node }) => isShipped(node.at.file));
  if (shipped) {
    throw refuse(
      `it comes from gtmctl:${basename(shipped.node.at.file, '.yaml')}, which is never edited`,
      'To use your own names, copy that base into your repository.',
    );
  }
}

/** Compiles the result: each container must differ by the rename alone, or not at all. */
async function assertOnlyRenamed(project: Project, respellings: Respelling[]) {
  const compiled = await project.compile();
  const respellingOf = (target: Target) => respellings.find((one) => one.target === target);
  const found = firstUnexpected(compiled, 'rename', (target) => {
    const respelling = respellingOf(target);
    return respelling ? renamedEntities(respelling) : target.entities;
  });
  if (!found) return;
  const { target, key, what } = found;
  const [effect, hint] = respellingOf(target)
    ? [
        `leave ${what} wrong`,
        'It may get the name from a shipped base, or from a value that has other uses. Edit it by hand.',
      ]
    : [`also change ${what}, which shares a file`, sharedHint(project, respellings)];
  const at = target.locate(key) ?? compiled.after.get(target)?.locate(key);
  throw new UserError(`The rename would ${effect}, so nothing was written.`, hint, at);
}

function sharedHint({ stacks }: Project, respellings: Respelling[]): string {
  for (const respelling of respellings) {
    const { target, kind, oldKey, from } = respelling;
    const [entry] = entriesFor(target, stacks.get(target) as Stack, oldKey);
    const written = textOf(child(entry?.node, 'name')) ?? from;
    if (written === from) continue;
    const words = [`${kind}:${written}`, respelling.text(written, kind)].map(shellWord);
    return `To rename it in every container: gtmctl rename ${words.join(' ')}`;
  }
  return 'Rename it in both: name both with --config and --container, or leave those flags out.';
}

/** GTM keeps these references by name, in text that a deploy does not write. */
function* staleReferences({ target, kind, from }: Respelling): Generator<Problem> {
  if (KINDS[kind].referencedById) return;
  for (const [key, entity] of target.entities) {
    const { ignoreChanges = [] } = target.declarations.get(key) ?? {};
    const isKept = (path: readonly unknown[]) =>
      ignoreChanges.some((ignored) => `${path.join('.')}.`.startsWith(`${ignored}.`));
    const stale = referencesOf(entity).find(
      (to) => to.kind === kind && to.name === from && isKept(to.path),
    );
    if (!stale) continue;
    const message = `The ${label(entity)} uses "${from}" in a field under \`ignoreChanges\`, so GTM keeps the old name there.`;
    yield warning(
      message,
      'Take the field out of `ignoreChanges` for the next deploy.',
      target.locate(key, stale.path),
    );
  }
}

/** Only `equals` is known to mean one client. A pattern or a lookup table may mean it too. */
function* otherTestsOfClientName({ target, kind, from }: Respelling): Generator<Problem> {
  for (const [key, entity] of kind === 'client' ? target.entities : []) {
    const references = referencesOf(entity);
    const followed = references.filter(({ textual }) => textual).map(({ path }) => path.join());
    const other = references.find(
      ({ name, path }) => name === 'Client Name' && !followed.includes(path.join()),
    );
    if (!other) continue;
    const message = `The ${label(entity)} reads {{Client Name}}, which will no longer be "${from}".`;
    yield warning(message, 'Check that it still matches.', target.locate(key, other.path));
  }
}

/** Renames an entity in the definitions, with every reference to it. Offline. */
export function rename(config: Paths, options: RenameOptions): Promise<RenameResult> {
  return perform(options, async (run) => {
    const project = await openProject(config, options, run);
    const { edits, chosen, stacks } = project;
    const stackOf = ({ target }: Respelling) => stacks.get(target) as Stack;
    const {
      kind,
      name,
      found: respellings,
    } = findNamed(options.entity, chosen, (entity) =>
      chosen
        .map((target) => new Respelling(renamingOf(entity, options.to), target))
        .filter((one) => isInvolved(one, stackOf(one))),
    );
    const renaming = renamingOf({ kind, name }, options.to);
    for (const one of respellings) assertPossible(one, stackOf(one));

    const renamed = respellings.map(({ target }) => target);
    renameEntity(edits, new Map(respellings.map((one) => [one.target, stackOf(one)])), renaming);
    await assertOnlyRenamed(project, respellings);
    const warnings = renameInChecks(edits, renaming, {
      renamed,
      all: [...stacks.keys()],
      cwd: run.cwd,
    });
    const stale = respellings.map((one) => ({
      label: targetLabel(one.target),
      problems: [...staleReferences(one), ...otherTestsOfClientName(one)],
    }));
    const files = edits.changes();
    if (!options.dryRun) edits.write();
    run.warn([...warnings, ...mergeProblems(stale)]);
    return { ...renaming, containers: renamed.map(targetLabel), files };
  });
}
