/** Which scenario files there are, and which definition each is for. Loads nothing heavy. */
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isScenarioFile } from '../../../definition/discover.js';
import { child, textOf } from '../../../definition/node.js';
import { readDocument } from '../../../definition/read/document.js';
import { isShipped, realPath } from '../../../definition/read/paths.js';
import type { Target } from '../../../model/target.js';

const DEPTH = 3;
const EXTENSIONS = ['yaml', 'yml', 'json', 'jsonc'];

/** The files in a folder and in its subfolders, a few levels down. */
export function filesUnder(folder: string, depth = DEPTH): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (!entry.isDirectory()) return [path];
      try {
        return depth > 0 ? filesUnder(path, depth - 1) : [];
      } catch {
        // Skip a subfolder that cannot be read.
        return [];
      }
    })
    .sort();
}

const firstExisting = (stem: string) => EXTENSIONS.map((end) => `${stem}.${end}`).find(existsSync);

/** `shop.test.yaml` for `shop.yaml`. */
export const scenariosBeside = (definition: string) =>
  firstExisting(definition.replace(/\.\w+$/, '.test'));

/** `shop.yaml` for `shop.test.yaml`. */
export const definitionBeside = (file: string) => firstExisting(file.replace(/\.test\.\w+$/i, ''));

async function isFor(file: string, definition: string): Promise<boolean> {
  const document = await readDocument(file).catch(() => undefined);
  // Include a file beside the definition that cannot be parsed, so that its error is reported.
  if (!document) return dirname(file) === dirname(definition);
  const written = textOf(child(document.root, 'definition'))?.replaceAll('\\', '/');
  const named = written === undefined ? definitionBeside(file) : resolve(dirname(file), written);
  // Likewise a file whose `definition` does not exist.
  if (named && !existsSync(named) && !written?.startsWith('gtmctl:'))
    return dirname(file) === dirname(definition);
  return named !== undefined && realPath(named) === realPath(definition);
}

/** The scenario files for a definition: those in or under its folder that name it. */
export async function scenarioFilesOf(definition: string): Promise<string[]> {
  const files = filesUnder(dirname(definition)).filter(isScenarioFile);
  const matches = await Promise.all(files.map((file) => isFor(file, definition)));
  return files.filter((_, index) => matches[index]);
}

/** What a target is tested with when its definition has no scenario file. */
export function shippedScenariosOf({ bases }: Target): string[] {
  return bases.filter(isShipped).flatMap((base) => scenariosBeside(base) ?? []);
}
