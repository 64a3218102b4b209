import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { loadContract } from '../definition/contract.js';
import { UserError } from '../model/problem.js';
import { GENERATED, generatedModule } from '../report/generate/module.js';
import { onlyTarget, targetsOf, type Config, type DefinitionOptions } from './definitions.js';
import { perform } from './run.js';
import { writeOut } from './write-file.js';

export interface GenerateOptions extends DefinitionOptions {
  /** A `.ts` file, or a `.js` file, which gets a `.d.ts` beside it. */
  out: string;
  /** Write nothing, and only say which files are out of date. */
  check?: boolean;
}

export interface Generated {
  events: number;
  /** `isCurrent`: it was up to date already. */
  files: { path: string; isCurrent: boolean }[];
}

/** Writes a module of typed pushes for the site, from the definitions' contract. */
export function generate(config: Config, options: GenerateOptions): Promise<Generated> {
  return perform(options, async (run) => {
    const { out, check } = options;
    const [, stem, esm, language] = /^(.*(?<!\.d))\.(m?)([jt])s$/.exec(out) ?? [];
    if (!language)
      throw new UserError(`"${out}" is not a name for a module.`, 'Name a .ts or a .js file.');
    const targets = await targetsOf(config, options, run, 'read');
    const byContract = new Map(
      targets.filter(({ contract }) => contract).map((one) => [one.contract, one]),
    );
    if (byContract.size === 0)
      throw new UserError(
        'No definition names a data layer contract.',
        'Add `contract: PATH` to one.',
      );
    const target = onlyTarget(
      [...byContract.values()],
      'A module is made from one contract, and there are several.',
    );
    const contract = await loadContract(target.contract as string);

    const { typeScript, javaScript, declarations } = generatedModule(contract);
    const wanted =
      language === 't'
        ? { [out]: typeScript }
        : { [out]: javaScript, [`${stem}.d.${esm}ts`]: declarations };
    const files = Object.entries(wanted).map(([path, text]) => {
      const file = resolve(run.cwd, path);
      // git may have checked it out with other line ends.
      const stored = existsSync(file) ? readFileSync(file, 'utf8').replaceAll('\r\n', '\n') : '';
      if (!check && stored.trim() !== '' && !stored.includes(GENERATED))
        throw new UserError(
          `${path} exists, and gtmctl did not generate it.`,
          'Choose another --out, or delete that file.',
        );
      return { path, file, text, isCurrent: stored === text };
    });
    for (const { file, text, isCurrent } of files)
      if (!check && !isCurrent) await writeOut(file, text);
    return {
      events: contract.events.size,
      files: files.map(({ path, isCurrent }) => ({ path, isCurrent })),
    };
  });
}
