/** `validate --update-baseline` */
import { dirname, join } from 'node:path';
import {
  defaultBaselinePath,
  loadBaseline,
  printBaseline,
  type BaselineEntry,
} from '../../definition/baseline-file.js';
import { Edits } from '../../definition/edit/edits.js';
import { hasErrors, problemsIn, UserError, type Problem } from '../../model/problem.js';
import { matchesContainer, type Target } from '../../model/target.js';
import { readTargets, type Config, type DefinitionOptions } from '../definitions.js';
import { findingsOf, type Checked } from '../findings.js';
import type { Run } from '../run.js';
import { countEntries, countFindings, entriesFor } from './match.js';

const baselineOf = ({ baseline, file }: Target) =>
  baseline ?? join(dirname(file), defaultBaselinePath(file));

/** The containers beside these, which `--config` or `--container` left out. They may share a baseline. */
async function neighboursOf(targets: readonly Target[], run: Run): Promise<Target[]> {
  const isSame = (a: Target, b: Target) =>
    a.file === b.file && a.name === b.name && (a.id === b.id || b.id === undefined);
  const found: Target[] = [];
  for (const folder of new Set(targets.map(({ file }) => dirname(file)))) {
    try {
      found.push(...(await readTargets(folder, {}, run, 'read')).targets);
    } catch (cause) {
      // No file there names a container.
      problemsIn(cause);
    }
  }
  return found.filter((one) => !targets.some((target) => isSame(target, one)));
}

/** Only the checked containers' part of the file changes. */
function updated(old: BaselineEntry[], checked: Checked[], others: Target[]): BaselineEntry[] {
  const containers = [
    ...checked.map(({ target, problems }) => ({ target, counts: countFindings(problems) })),
    ...others.map((target) => ({ target, counts: countEntries(old, target) })),
  ];
  const unknown = old.flatMap((entry) => {
    const names = entry.containers?.filter(
      (name) => !containers.some(({ target }) => matchesContainer(target, name)),
    );
    return names?.length ? { ...entry, containers: names } : [];
  });
  return [...entriesFor(containers), ...unknown];
}

/** Returns the files that changed. Writes nothing while a file that it needs has an error. */
export async function updateBaselines(
  config: Config,
  options: DefinitionOptions,
  run: Run,
): Promise<string[]> {
  const edits = new Edits(run.cwd);
  const { targets, problems } = await readTargets(config, options, run, 'read');
  const errors: Problem[] = problems.filter(({ severity }) => severity === 'error');
  const checked = await findingsOf(targets, errors);
  if (hasErrors(errors)) throw new UserError(errors);

  const neighbours = await neighboursOf(targets, run);
  for (const file of new Set(targets.map(baselineOf))) {
    const entries = updated(
      edits.exists(file) ? await loadBaseline(file) : [],
      checked.filter(({ target }) => baselineOf(target) === file),
      neighbours.filter((target) => baselineOf(target) === file),
    );
    edits.setText(file, printBaseline(entries, file));
  }
  for (const { file } of targets.filter(({ baseline }) => baseline === undefined)) {
    const editor = edits.edit(file);
    const beside = editor.get(['containers'])
      ? { before: 'containers' }
      : { after: ['rules', 'name'].find((key) => editor.get([key])) ?? 'container' };
    editor.set(['baseline'], defaultBaselinePath(file), beside);
  }
  const changed = edits.changes().map(({ file }) => file);
  edits.write();
  return changed;
}
