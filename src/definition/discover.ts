/** Which files `--config` names. */
import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { UserError } from '../model/problem.js';
import type { DefinitionFiles } from './inherit.js';
import { child, type Node } from './node.js';

export const DEFAULT_CONFIG = 'containers';

export const isScenarioFile = (file: string) => /\.test\.(ya?ml|jsonc?)$/i.test(file);

export const isJourneyFile = (file: string) => /\.journey\.(ya?ml|jsonc?)$/i.test(file);

/** Whether a file's base name is that of a definition: YAML or JSON, not hidden, not a test. */
export function isDefinitionFileName(name: string): boolean {
  return /^[^.].*\.(ya?ml|jsonc?)$/i.test(name) && !isScenarioFile(name) && !isJourneyFile(name);
}

/** In a GTM export, `container` is a map. */
export function namesContainer(root: Node): boolean {
  const container = child(root, 'container');
  return child(root, 'containers') !== undefined || (container?.is ?? 'map') !== 'map';
}

/** True of a base too. */
export const looksLikeDefinition = (root: Node) =>
  ['base', 'tags', 'triggers', 'variables'].some((key) => child(root, key));

type Reader = Pick<DefinitionFiles, 'document'>;

interface Discovered {
  definitions: string[];
  /** Files in a folder that look like definitions, yet name no container. */
  untargeted: string[];
}

async function searchFolder(folder: string, files: Reader): Promise<Discovered> {
  const found: Discovered = { definitions: [], untargeted: [] };
  const names = readdirSync(folder).filter(isDefinitionFileName);
  for (const file of names.sort().map((name) => join(folder, name))) {
    // A file that cannot be parsed may be a definition: loading it reports why.
    const root = await files.document(file).then(
      (document) => document.root,
      () => undefined,
    );
    if (!root || namesContainer(root)) found.definitions.push(file);
    else if (looksLikeDefinition(root)) found.untargeted.push(file);
  }
  const isLone = found.definitions.length === 0 && found.untargeted.length === 1;
  return isLone ? { definitions: found.untargeted, untargeted: [] } : found;
}

/** Finds the definitions in each path. Subfolders are not searched: they hold bases and scripts. */
export async function discover(
  paths: readonly string[],
  cwd: string,
  files: Reader,
): Promise<Discovered> {
  const all: Discovered = { definitions: [], untargeted: [] };
  for (const path of paths) {
    const absolute = resolve(cwd, path);
    const stats = statSync(absolute, { throwIfNoEntry: false });
    if (!stats) {
      throw new UserError(
        `There is no file or folder "${path}".`,
        'Name a definition with --config, or start one with `gtmctl init`.',
      );
    }
    const found = stats.isDirectory()
      ? await searchFolder(absolute, files)
      : { definitions: [absolute], untargeted: [] };
    if (found.definitions.length === 0) {
      throw new UserError(
        `No file in "${path}" names a container.`,
        'Add `container: GTM-XXXXXXX` to a definition, or name its file with --config.',
      );
    }
    all.definitions.push(...found.definitions.filter((file) => !all.definitions.includes(file)));
    all.untargeted.push(...found.untargeted);
  }
  return all;
}
