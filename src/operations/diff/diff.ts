import type { Comparison } from '../../plan/plan.js';
import { perform } from '../run.js';
import { withScratchFolder } from '../scratch-folder.js';
import { comparePair } from './compare.js';
import { readPairs, type DiffOptions } from './sides.js';

/** Each side is a definition or a folder, an export file, `GTM-X@live`, `GTM-X@47` or `git:REF`. */
export function diff(a: string, b: string, options: DiffOptions = {}): Promise<Comparison[]> {
  return perform(options, (run) =>
    withScratchFolder(async (scratch) => {
      const comparisons = [];
      for (const pair of await readPairs([a, b], options, scratch, run))
        comparisons.push(await comparePair(pair, run));
      return comparisons;
    }),
  );
}
