import { Edits, type Place } from '../../definition/edit/edits.js';
import { textOf } from '../../definition/node.js';
import { isShipped } from '../../definition/read/paths.js';
import { hasErrors, UserError, warning, type Problem } from '../../model/problem.js';
import { targetLabel, type Target } from '../../model/target.js';
import { didYouMean, listOf } from '../../model/text.js';
import { affectedEntities, newPermissions } from '../../plan/template-update.js';
import type { GalleryUpdate, UpdatedTemplate } from '../../report/gallery.js';
import { readTargets } from '../definitions.js';
import { perform, type Run, type RunOptions } from '../run.js';
import { behaviourChanges } from '../scenarios.js';
import { test } from '../test.js';
import {
  locationOf,
  newProblems,
  pinsOf,
  releasesSince,
  vendoredMismatch,
  withRepositories,
  type Pin,
} from './pins.js';
import { sourceName, type Repository } from './repository.js';
import { vendor } from './vendor.js';

export interface GalleryUpdateOptions extends RunOptions {
  config?: string | readonly string[];
  /** A template's name, or its OWNER/REPOSITORY. Default: all. */
  name?: string;
  dryRun?: boolean;
  /** Replace a vendored file that is no published version. */
  force?: boolean;
}

function named(pins: Pin[], name: string | undefined): Pin[] {
  if (name === undefined) return pins;
  const namesOf = ({ entity, gallery }: Pin) => [entity.name, sourceName(gallery)];
  const found = pins.filter((pin) =>
    namesOf(pin).some((one) => one.toLowerCase() === name.toLowerCase()),
  );
  if (found.length > 0) return found;
  const names = [...new Set(pins.map(({ entity }) => entity.name))];
  throw new UserError(
    `No gallery template is named "${name}".`,
    didYouMean(name, names) ??
      (names.length > 0 ? `There are ${listOf(names)}.` : '`gtmctl gallery add` adds one.'),
  );
}

/** Where the pin's `gallery` is written, and why it must stay if it must. */
function placeOfPin(pin: Pin, edits: Edits): Place | string {
  if (pin.gallery.isModified)
    return 'has `isModified`, and an update would drop your changes to its code';
  const at = locationOf(pin, 'gallery', 'version');
  const place = at && edits.placeOf(at);
  if (!place || place.path.at(-1) !== 'version') return 'has no `version` to change';
  if (isShipped(place.file)) return 'is pinned by a base that ships with gtmctl';
  if (textOf(edits.edit(place.file).get(place.path))?.includes('${'))
    return 'takes its version from a value';
  return { file: place.file, path: place.path.slice(0, -1) };
}

function repin(pin: Pin, { file, path }: Place, version: string, text: string, edits: Edits): void {
  const editor = edits.edit(file);
  editor.set([...path, 'version'], version);
  // It signs the old version's code.
  if (version !== pin.gallery.version) editor.remove([...path, 'signature']);
  const entity = path.slice(0, -1);
  if (pin.file && !isShipped(pin.file)) edits.setText(pin.file, text);
  else if (!editor.get([...entity, 'file'])) {
    editor.remove([...entity, 'templateData']);
    editor.set([...entity, 'file'], vendor(edits, file, pin.entity.name, text));
  }
}

function updatePin(
  pin: Pin,
  repository: Repository,
  { edits, problems, force }: { edits: Edits; problems: Problem[]; force?: boolean },
): UpdatedTemplate[] {
  const { entity, gallery, targets } = pin;
  const { newest } = repository;
  const releases = releasesSince(pin, repository);
  const mismatch = vendoredMismatch(pin, repository);
  if (releases.length === 0 && !mismatch) return [];
  if (mismatch?.isEdited && !force)
    throw new UserError([{ ...mismatch.problem, severity: 'error' }]);
  const place = placeOfPin(pin, edits);
  if (typeof place === 'string') {
    const message = `The template "${entity.name}" is not updated: it ${place}.`;
    problems.push(warning(message, `Its newest version is ${newest}.`, locationOf(pin, 'gallery')));
    return [];
  }
  if (mismatch) problems.push({ ...mismatch.problem, hint: 'The update replaces it.' });
  const before = repository.templateAt(gallery.version) ?? entity.templateData ?? '';
  const after = repository.newestTemplate();
  repin(pin, place, newest, after, edits);
  const users = targets.flatMap(({ entities }) =>
    [...entities.values()].filter(({ template }) => template === entity.name),
  );
  return [
    {
      name: entity.name,
      repository: repository.name,
      pinned: gallery.version,
      newest,
      releases,
      permissions: newPermissions(before, after),
      affected: affectedEntities(users, before, after),
    },
  ];
}

/** `before` and `after` are the same containers, in the same order. */
async function replay(before: readonly Target[], after: readonly Target[], run: Run) {
  const behaviour = [];
  for (const [index, target] of after.entries()) {
    const states = { before: before[index]?.entities ?? target.entities, after: target.entities };
    for (const { message } of await behaviourChanges(target, states, run))
      behaviour.push({ container: targetLabel(target), message });
  }
  const files = [...new Set(after.map(({ file }) => file))];
  const { tests } = await test(files, { cwd: run.cwd, env: run.env });
  return { behaviour, scenarios: tests.filter(({ kind }) => kind !== 'template') };
}

/** Pins the newest versions, says what they change, and replays the scenarios on them. */
export function galleryUpdate(options: GalleryUpdateOptions = {}): Promise<GalleryUpdate> {
  return perform(options, async (run) => {
    const edits = new Edits(run.cwd);
    const load = (purpose: 'read' | 'deploy') =>
      edits.preview(() => readTargets(options.config, {}, run, purpose));
    const before = await load('read');
    if (hasErrors(before.problems)) throw new UserError(before.problems);

    const problems: Problem[] = [];
    const pins = named(pinsOf(before.targets), options.name);
    const templates = await withRepositories(pins, problems, run, (pin, repository) =>
      updatePin(pin, repository, { edits, problems, force: options.force }),
    );
    if (templates.length === 0)
      return { templates, behaviour: [], scenarios: [], files: [], problems };

    const after = await load('deploy');
    problems.push(...newProblems(before.problems, after.problems));
    const replayed = await edits.preview(() => replay(before.targets, after.targets, run));
    const files = edits.changes().map(({ file }) => file);
    if (!options.dryRun) edits.write();
    return { templates, ...replayed, files, problems };
  });
}
