import { basename, resolve } from 'node:path';
import { isDefinitionFileName } from '../../definition/discover.js';
import { writeDefinition } from '../../definition/import/import.js';
import { UserError, type Problem } from '../../model/problem.js';
import { contentsOf } from '../../report/contents.js';
import type { ConnectionOptions } from '../connect.js';
import { perform } from '../run.js';
import { readVersions } from '../sources/read.js';
import { parseSource } from '../sources/source.js';
import { originalsOf } from './originals.js';

export interface ImportOptions extends ConnectionOptions {
  /** The definition to write. */
  out: string;
  force?: boolean;
  /** The ids to write, one for each source. */
  containers?: readonly string[];
}

export interface Imported {
  /** `contents` counts the entities: `3 tags, 1 trigger`. */
  containers: { id?: string; name: string; contents: string }[];
  /** Paths from the folder of `out`. */
  files: string[];
  warnings: Problem[];
}

/** Each source is an export file, a container id, or `GTM-X@latest` or `GTM-X@47`. Several share a base. */
export function importContainers(
  sources: string | readonly string[],
  options: ImportOptions,
): Promise<Imported> {
  return perform(options, async (run) => {
    const { cwd } = run;
    const { out, force = false, containers = [] } = options;
    const [file, names] = [resolve(cwd, out), [sources].flat()];
    if (!isDefinitionFileName(basename(file))) {
      throw new UserError(
        `"${out}" is not a name for a definition.`,
        'Name a .yaml or .json file, such as containers/shop.yaml. A .test.yaml file holds scenarios.',
      );
    }
    if (names.some((name) => resolve(cwd, name) === file))
      throw new UserError('--out names the source itself.', 'Choose another --out.');

    const read = await readVersions(names.map(parseSource), options, run);
    const versions = read.map((version, index) => {
      if (version) return version;
      throw new UserError(
        `"${names[index]}" is neither a GTM export nor a container id.`,
        'In GTM, choose Admin, then Export Container, and name that file.',
      );
    });
    const originals = originalsOf(versions, containers);
    const { files, warnings } = await writeDefinition(originals, { file, cwd, force });
    return {
      containers: originals.map(({ id, name, entities }) => ({
        id,
        name,
        contents: contentsOf(entities),
      })),
      files: [...files.keys()],
      warnings,
    };
  });
}
