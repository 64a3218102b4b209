/** Resolves the paths given to `gtmctl test` into scenario files, definitions and templates. */
import { readFileSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { discover, isScenarioFile } from '../../../definition/discover.js';
import { DefinitionFiles } from '../../../definition/inherit.js';
import { child } from '../../../definition/node.js';
import { UserError } from '../../../model/problem.js';
import { filesUnder, scenarioFilesOf } from './discover.js';

const isTemplate = (file: string) => /\.tpl$/i.test(file);

/** The files in the folders that may be definitions which use the template. */
export function definitionsNaming(template: string, folders: readonly string[]): string[] {
  return folders
    .flatMap((folder) => filesUnder(folder))
    .filter((file) => /\.(ya?ml|jsonc?)$/i.test(file) && !isScenarioFile(file))
    .filter((file) => statSync(file, { throwIfNoEntry: false })?.isFile())
    .filter((file) => readFileSync(file, 'utf8').includes(basename(template)));
}

export async function resolvePaths(paths: readonly string[], cwd: string) {
  const selection = {
    scenarioFiles: new Set<string>(),
    templates: new Set<string>(),
    /** Those of `templates` that were not just found in a folder. */
    namedTemplates: new Set<string>(),
    /** Each with whether it has a scenario file. */
    definitions: new Map<string, boolean>(),
    /** Definitions that were found in a folder and name no container, so may only be bases. */
    possibleBases: new Set<string>(),
    folders: [] as string[],
  };
  async function add(file: string) {
    if (isTemplate(file)) return selection.templates.add(file);
    if (isScenarioFile(file)) return selection.scenarioFiles.add(file);
    const files = await scenarioFilesOf(file);
    for (const one of files) selection.scenarioFiles.add(one);
    selection.definitions.set(file, files.length > 0);
  }

  const definitionFiles = new DefinitionFiles([]);
  for (const path of paths) {
    const absolute = resolve(cwd, path);
    const stats = statSync(absolute, { throwIfNoEntry: false });
    if (!stats) {
      const hint = 'Name a scenario file, a definition, a .tpl file or a folder of them.';
      throw new UserError(`There is no file or folder "${path}".`, hint);
    }
    if (!stats.isDirectory()) {
      if (isTemplate(absolute)) selection.namedTemplates.add(absolute);
      await add(absolute);
      continue;
    }
    selection.folders.push(absolute);
    const found = await discover([absolute], cwd, definitionFiles).catch((cause: unknown) => {
      if (!(cause instanceof UserError)) throw cause;
    });
    for (const file of found?.definitions ?? []) {
      const root = (await definitionFiles.document(file).catch(() => undefined))?.root;
      if (root && !child(root, 'container') && !child(root, 'containers'))
        selection.possibleBases.add(file);
      await add(file);
    }
    for (const file of filesUnder(absolute))
      if (isTemplate(file) || isScenarioFile(file)) await add(file);
  }
  return selection;
}
