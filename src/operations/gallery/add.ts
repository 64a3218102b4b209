import { resolve } from 'node:path';
import { Edits } from '../../definition/edit/edits.js';
import { escape, literalMark } from '../../definition/import/output.js';
import { ofKind } from '../../model/entity.js';
import { hasErrors, UserError } from '../../model/problem.js';
import { FORBIDDEN_IN_NAME } from '../../model/references.js';
import type { Target } from '../../model/target.js';
import { parseTemplate } from '../../model/template.js';
import { listOf } from '../../model/text.js';
import { newPermissions } from '../../plan/template-update.js';
import { shortPath } from '../../report/format/style.js';
import type { AddedTemplate } from '../../report/gallery.js';
import { readTargets } from '../definitions.js';
import { perform, type Run, type RunOptions } from '../run.js';
import { withScratchFolder } from '../scratch-folder.js';
import { newProblems } from './pins.js';
import { isSameSource, parseSource, Repository, sourceName, type Source } from './repository.js';
import { vendor } from './vendor.js';

export interface GalleryAddOptions extends RunOptions {
  /** The definition to add it to, or a folder that holds only one. Default: `containers`. */
  config?: string | readonly string[];
  /** Default: the template's own name. */
  name?: string;
}

function onlyFile(targets: readonly Target[], { cwd }: Run): string {
  const files = [...new Set(targets.map(({ file }) => file))];
  if (files.length === 1) return files[0] as string;
  throw new UserError(
    'A template is added to one definition.',
    `Pick one with --config: ${listOf(files.map((file) => shortPath(file, cwd)))}.`,
  );
}

function assertNew(targets: readonly Target[], source: Source, name?: string): void {
  for (const target of targets) {
    for (const { name: other, gallery } of ofKind(target.entities, 'template')) {
      const at = target.locate(`template:${other}`);
      if (gallery && isSameSource(gallery, source)) {
        const message = `The template "${other}" comes from ${sourceName(source)} already.`;
        throw new UserError(message, '`gtmctl gallery update` pins its newest version.', at);
      }
      if (other === name)
        throw new UserError(`There is a template "${name}" already.`, 'Pass another --name.', at);
    }
  }
}

function nameIn(text: string, { repository }: Source): string {
  const { displayName } = parseTemplate(text).info;
  const words = typeof displayName === 'string' ? displayName.split(FORBIDDEN_IN_NAME) : [];
  return words.join(' ').replace(/\s+/g, ' ').trim() || repository;
}

/** Pins the newest version of a gallery template in a definition, with a copy of its code. */
export function galleryAdd(from: string, options: GalleryAddOptions = {}): Promise<AddedTemplate> {
  return perform(options, async (run) => {
    const source = parseSource(from);
    const edits = new Edits(run.cwd);
    const load = () => edits.preview(() => readTargets(options.config, {}, run, 'read'));
    const { targets, problems } = await load();
    // A base that is named has errors by itself, as it leaves values for others to set.
    const paths = [options.config ?? []].flat().map((path) => resolve(run.cwd, path));
    const isNamed = paths.length === 1 && paths[0] === targets[0]?.file;
    if (hasErrors(problems) && !isNamed) throw new UserError(problems);
    const file = onlyFile(targets, run);
    assertNew(targets, source);

    const { version, text } = await withScratchFolder((scratch) => {
      const repository = new Repository(source, scratch, run);
      return Promise.resolve({ version: repository.newest, text: repository.newestTemplate() });
    });
    const name = options.name ?? nameIn(text, source);
    assertNew(targets, source, name);
    const path = vendor(edits, file, name, text);
    edits.edit(file).insert(['templates'], {
      name: escape(name),
      gallery: { ...source, version },
      file: path,
      substitute: literalMark(text),
    });
    const added = newProblems(problems, (await load()).problems);
    if (added.length > 0)
      throw new UserError(added.map((one) => ({ ...one, severity: 'error', at: undefined })));
    const files = edits.changes().map((change) => change.file);
    edits.write();
    return {
      name,
      repository: sourceName(source),
      version,
      permissions: newPermissions('', text),
      files,
    };
  });
}
