import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { exportFile, isOwnExport } from '../gtm/export-file.js';
import { UserError } from '../model/problem.js';
import { readSecrets, reveal } from '../model/secrets.js';
import { contentsOf } from '../report/contents.js';
import { onlyTarget, targetsOf, type Config, type DefinitionOptions } from './definitions.js';
import { perform } from './run.js';
import { readExport } from './sources/version.js';
import { writeOut } from './write-file.js';

export interface ExportOptions extends DefinitionOptions {
  /** The JSON file to write. */
  out: string;
  force?: boolean;
}

export interface Exported {
  /** `3 tags, 1 trigger` */
  contents: string;
  /** The environment variables whose values the file holds. */
  secrets: string[];
}

/** An earlier export is ours to replace. Anything else may be the only copy of something. */
function isReplaceable(file: string): boolean {
  try {
    return !existsSync(file) || isOwnExport(readExport(file, file)?.wire);
  } catch (cause) {
    if (cause instanceof UserError) return false;
    throw cause;
  }
}

/** Writes one container as a file that the GTM UI imports. */
export function exportContainer(config: Config, options: ExportOptions): Promise<Exported> {
  return perform(options, async (run) => {
    const targets = await targetsOf(config, options, run, 'plan');
    const target = onlyTarget(targets, 'An export holds one container.');
    const secrets = readSecrets(targets, run.env);
    run.hide(secrets);
    const data = exportFile(target, reveal(target, secrets), new Date());

    const file = resolve(run.cwd, options.out);
    if (!options.force && !isReplaceable(file))
      throw new UserError(
        `${options.out} exists, and gtmctl did not export it.`,
        'Choose another --out, or pass --force.',
      );
    const mode = secrets.size > 0 ? 0o600 : undefined;
    await writeOut(file, `${JSON.stringify(data, null, 4)}\n`, mode);
    return { contents: contentsOf(target.entities), secrets: [...secrets.keys()] };
  });
}
