import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { UserError } from '../../model/problem.js';
import { listOf, printable } from '../../model/text.js';
import { command } from '../command.js';
import type { Context } from '../terminal/context.js';
import { definition, outOrStdout, type DefinitionArgs } from '../options.js';
import { writeOut } from '../../operations/write-file.js';

const SOURCE = new URL('../../../templates/shopify/pixel.js', import.meta.url);

/** A lone id is enough by itself, so that the pixel can be had before there is a definition. */
async function idOf(args: DefinitionArgs, context: Context): Promise<string> {
  const { containerId, requireId, targetLabel } = await import('../../model/target.js');
  const [first = '', ...others] = args.container ?? [];
  const given = others.length === 0 && !args.config && containerId(first);
  if (given) return given;

  const { targetsOf } = await import('../../operations/definitions.js');
  const targets = await targetsOf(args, context, 'plan');
  const web = targets.filter(({ usageContext }) => usageContext === 'web');
  const [target] = web;
  if (!target)
    throw new UserError('A pixel loads a web container.', 'Name one with --container GTM-XXXXXXX.');
  if (web.length > 1) {
    throw new UserError(
      'A pixel loads one container.',
      `Pick one with --container: ${listOf(web.map(targetLabel))}.`,
    );
  }
  return requireId(target);
}

export const pixel = command({
  command: 'pixel',
  describe: 'Write the Shopify custom pixel that loads a container built on gtmctl:shopify',
  options: {
    ...definition,
    ...outOrStdout,
    force: { type: 'boolean', describe: 'Overwrite a file that holds something else' },
  },
  examples: [
    ['gtmctl pixel --container GTM-AAAAAAA', 'Print it, to paste into Settings, Customer events'],
    ['gtmctl pixel --container "DE Store" --out pixel.js', 'Take the id from the definition'],
  ],
  async run(args, context) {
    const id = await idOf(args, context);
    const code = readFileSync(SOURCE, 'utf8').replace('GTM-XXXXXXX', id);
    if (args.out === undefined) return context.out(code.trimEnd());

    const file = resolve(context.cwd, args.out);
    // An earlier pixel may have been edited since.
    if (!args.force && existsSync(file) && readFileSync(file, 'utf8') !== code) {
      throw new UserError(
        `${args.out} exists, and differs from this pixel.`,
        'Choose another --out, or pass --force.',
      );
    }
    await writeOut(file, code);
    context.note(`Wrote ${printable(args.out)} for ${id}.`);
  },
});
