import { lstatSync, mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { UserError } from '../../model/problem.js';
import { listOf } from '../../model/text.js';
import type { Files } from './layout.js';

function checkFolder(folder: string): void {
  if (dirname(folder) !== folder) checkFolder(dirname(folder));
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false)
    throw new UserError(
      `${folder} is a file, and the import needs a folder there.`,
      'Choose another --out.',
    );
}

/** Checks every path before it writes any, and removes the new files if a write fails. */
export function writeFiles(files: Files, folder: string, force: boolean): void {
  const paths = [...files.keys()];
  for (const parent of new Set(paths.map((path) => dirname(join(folder, path)))))
    checkFolder(parent);
  const statsOf = (path: string) => lstatSync(join(folder, path), { throwIfNoEntry: false });
  const existing = new Set(paths.filter(statsOf).reverse());
  const notAFile = [...existing].find((path) => !statsOf(path)?.isFile());
  if (notAFile)
    throw new UserError(
      `${notAFile} exists, and is not a plain file.`,
      'Move it, or choose another --out.',
    );
  if (existing.size > 0 && !force) {
    throw new UserError(
      `The import would overwrite ${listOf([...existing], 5)}.`,
      'Choose another --out, or pass --force.',
    );
  }

  const created: string[] = [];
  try {
    for (const [path, text] of files) {
      const file = join(folder, path);
      const newFolder = mkdirSync(dirname(file), { recursive: true });
      if (newFolder) created.push(newFolder);
      if (existing.has(path)) writeFileAtomic.sync(file, text);
      else {
        writeFileSync(file, text, { flag: 'wx' });
        created.push(file);
      }
    }
  } catch (cause) {
    for (const path of created) rmSync(path, { recursive: true, force: true });
    throw cause;
  }
}
