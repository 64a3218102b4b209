/** `import --force` over a definition that has work in it. */
import { cpSync, lstatSync, mkdirSync, mkdtempSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Files } from '../../definition/import/layout.js';
import { commandLine } from '../../model/command.js';
import { warning, type Problem } from '../../model/problem.js';
import { shortPath } from '../../report/format/style.js';

export function lossWarning(losses: readonly string[], file: string, cwd: string): Problem {
  const config = shortPath(file, cwd);
  return warning(
    `Importing over ${config} loses ${losses.join(', ')}.`,
    `To bring edits from GTM into a definition and keep the rest, use \`${commandLine({ name: 'pull', flags: { config } })}\`.`,
  );
}

/** Copies the files that the import replaces to a new folder, and returns its path. */
export function keepCopies(files: Files, file: string, cwd: string): string {
  mkdirSync(join(cwd, '.gtmctl'), { recursive: true });
  const folder = mkdtempSync(join(cwd, '.gtmctl', 'before-import-'));
  for (const path of files.keys()) {
    const old = join(dirname(file), path);
    if (lstatSync(old, { throwIfNoEntry: false })?.isFile()) cpSync(old, join(folder, path));
  }
  return folder;
}
