/** Which files a definition may name. A pull request must not be able to publish /etc/passwd. */
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { packageUrl } from '../../model/package-files.js';
import { UserError, type Location } from '../../model/problem.js';
import { didYouMean } from '../../model/text.js';
import { stagedFiles } from './staged.js';

export const SHIPPED = fileURLToPath(packageUrl('templates'));
const PREFIX = 'gtmctl:';

/** With its links resolved, as far as it exists. */
export function realPath(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}

export function isInside(folder: string, file: string): boolean {
  const path = relative(folder, file);
  const steps = path.toLowerCase().split(sep);
  // .git can hold the credential that checked the repository out.
  return !isAbsolute(path) && steps[0] !== '..' && !steps.includes('.git');
}

export const isShipped = (file: string) => isInside(SHIPPED, realPath(file));

export function repositoryOf(folder: string): string | undefined {
  if (existsSync(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? undefined : repositoryOf(dirname(folder));
}

/** The folders that a definition's files must stay inside. */
export function boundsOf(definition: string, cwd: string): string[] {
  const folder = realpathSync(dirname(definition));
  const repository = repositoryOf(folder);
  return [...(repository ? [repository] : [folder, realpathSync(cwd)]), SHIPPED];
}

function shipped(name: string, at: Location): string {
  const names = readdirSync(SHIPPED)
    .filter((file) => /^[\w-]+\.yaml$/.test(file))
    .map((file) => PREFIX + basename(file, '.yaml'));
  if (names.includes(name)) return join(SHIPPED, `${name.slice(PREFIX.length)}.yaml`);
  throw new UserError(
    `gtmctl ships no base "${name}".`,
    didYouMean(name, names) ?? `It has ${names.join(', ')}.`,
    at,
  );
}

/** The file that `path`, written at `at`, names. */
export function resolvePath(path: string, at: Location, bounds: readonly string[]): string {
  if (path.startsWith(PREFIX)) return shipped(path, at);
  const file = resolve(dirname(at.file), path.replaceAll('\\', '/'));
  if (!(stagedFiles.getStore()?.exists(file) ?? existsSync(file))) {
    const folder = dirname(file);
    const listable =
      existsSync(join(folder, '.') + sep) &&
      bounds.some((bound) => isInside(bound, realpathSync(folder)));
    const hint = didYouMean(basename(file), listable ? readdirSync(folder) : []);
    throw new UserError(
      `The file "${path}" does not exist.`,
      hint ?? 'A path is relative to the file that names it.',
      at,
    );
  }
  const real = realPath(file);
  if (bounds.some((bound) => isInside(bound, real))) return file;
  throw new UserError(
    `The file "${path}" is outside the definition's repository.`,
    'Move it into the repository (outside git: the working directory).',
    at,
  );
}
