import { basename, dirname, extname, join } from 'node:path';
import type { Edits } from '../../definition/edit/edits.js';
import { slug } from '../../definition/import/file-names.js';

/** Stages a template's text in a new file, where import would put it. Returns its path from `definition`. */
export function vendor(edits: Edits, definition: string, name: string, text: string): string {
  const stem = `${basename(definition, extname(definition))}/templates/${slug(name) || 'template'}`;
  let path = `${stem}.tpl`;
  for (let n = 2; edits.exists(join(dirname(definition), path)); n++) path = `${stem}-${n}.tpl`;
  edits.setText(join(dirname(definition), path), text);
  return path;
}
