import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { UserError } from '../../model/problem.js';
import { readSecrets, reveal } from '../../model/secrets.js';
import { listOf, printable } from '../../model/text.js';
import { command } from '../command.js';
import { definition } from '../options.js';
import { writeOut } from '../../operations/write-file.js';

/** An earlier export is ours to replace. Anything else may be the only copy of something. */
async function isReplaceable(file: string): Promise<boolean> {
  const { readExport } = await import('../../operations/sources/version.js');
  const { isOwnExport } = await import('../../gtm/export-file.js');
  try {
    return !existsSync(file) || isOwnExport(readExport(file, file)?.wire);
  } catch (cause) {
    if (cause instanceof UserError) return false;
    throw cause;
  }
}

export const exportCommand = command({
  command: 'export',
  describe: 'Write a file that the GTM UI imports. Needs no credentials',
  options: {
    out: {
      type: 'string',
      demandOption: true,
      requiresArg: true,
      describe: 'The JSON file to write',
    },
    force: { type: 'boolean', describe: 'Overwrite a file that is not an earlier export' },
    ...definition,
  },
  examples: [
    ['gtmctl export --container GTM-AAAAAAA --out shop.json', 'For Admin, Import Container'],
  ],
  async run(args, context) {
    const { targetsOf } = await import('../../operations/definitions.js');
    const { targetLabel } = await import('../../model/target.js');
    const { exportFile } = await import('../../gtm/export-file.js');
    const { contentsOf } = await import('../../report/contents.js');

    const targets = await targetsOf(args, context, 'plan');
    const [target] = targets;
    if (!target || targets.length > 1) {
      throw new UserError(
        'An export holds one container.',
        `Pick one with --container: ${listOf(targets.map(targetLabel))}.`,
      );
    }
    const secrets = readSecrets(targets, context.env);
    context.hide(secrets);
    const data = exportFile(target, reveal(target, secrets), new Date());

    const file = resolve(context.cwd, args.out);
    if (!args.force && !(await isReplaceable(file)))
      throw new UserError(
        `${args.out} exists, and gtmctl did not export it.`,
        'Choose another --out, or pass --force.',
      );
    await writeOut(
      file,
      `${JSON.stringify(data, null, 4)}\n`,
      secrets.size > 0 ? 0o600 : undefined,
    );
    context.out(printable(`Wrote ${args.out}: ${contentsOf(target.entities)}.`));
    if (secrets.size > 0)
      context.note(
        printable(
          `It holds the values of ${listOf([...secrets.keys()])} from the environment. Do not commit it.`,
        ),
      );
  },
});
