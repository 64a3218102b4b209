import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { SHIPPED } from '../definition/read/paths.js';
import { problemsIn, UserError } from '../model/problem.js';
import { containerId, requireId, type Target } from '../model/target.js';
import {
  onlyTarget,
  readTargets,
  targetsOf,
  type Config,
  type DefinitionOptions,
} from './definitions.js';
import { perform, type Run } from './run.js';
import { writeOut } from './write-file.js';

interface PixelOptions extends DefinitionOptions {
  out?: string;
  force?: boolean;
}

/** A lone id is enough by itself, so that the pixel can be had before there is a definition. */
async function containerOf(
  config: Config,
  options: PixelOptions,
  run: Run,
): Promise<{ id: string; target?: Target }> {
  const [first = '', ...others] = options.containers ?? [];
  const given = others.length === 0 && !config && containerId(first);
  if (given) {
    const read = await readTargets(config, options, run, 'read').catch(problemsIn);
    return { id: given, target: 'targets' in read ? read.targets[0] : undefined };
  }
  const targets = await targetsOf(config, options, run, 'plan');
  const web = targets.filter(({ usageContext }) => usageContext === 'web');
  if (web.length === 0)
    throw new UserError('A pixel loads a web container.', 'Name one with --container GTM-XXXXXXX.');
  const target = onlyTarget(web, 'A pixel loads one container.');
  return { id: requireId(target), target };
}

/** The Shopify custom pixel. With `out`, it is also written to that file. */
export function pixel(
  config: Config,
  options: PixelOptions,
): Promise<{ id: string; code: string }> {
  return perform(options, async (run) => {
    const { id, target } = await containerOf(config, options, run);
    const isEnhanced = target?.values.get('enhancedConversions') === 'true';
    const code = readFileSync(join(SHIPPED, 'shopify/pixel.js'), 'utf8')
      .replace('GTM-XXXXXXX', id)
      .replace('ENHANCED_CONVERSIONS = false', `ENHANCED_CONVERSIONS = ${isEnhanced}`);
    if (options.out === undefined) return { id, code };

    const file = resolve(run.cwd, options.out);
    // An earlier pixel may have been edited since.
    if (!options.force && existsSync(file) && readFileSync(file, 'utf8') !== code) {
      throw new UserError(
        `${options.out} exists, and differs from this pixel.`,
        'Choose another --out, or pass --force.',
      );
    }
    await writeOut(file, code);
    return { id, code };
  });
}
