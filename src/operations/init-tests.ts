import { lstatSync, writeFileSync } from 'node:fs';
import { loadTargets } from '../definition/load.js';
import { selectTargets } from '../definition/select.js';
import { hasErrors, UserError } from '../model/problem.js';
import { groupBy } from '../report/format/group-by.js';
import { shortPath } from '../report/format/style.js';
import { firstScenarios, type InitTestsResult } from '../simulate/scenario/init/first-scenarios.js';
import { scenarioFilesOf } from '../simulate/scenario/read/discover.js';
import type { DefinitionOptions } from './definitions.js';
import { perform } from './run.js';

/** Writes a first scenario file beside each definition that has none. It never overwrites a file. */
export function initTests(
  paths: string | readonly string[] = [],
  options: DefinitionOptions = {},
): Promise<InitTestsResult> {
  return perform(options, async ({ cwd, env }) => {
    const { targets, problems } = await loadTargets({
      config: [paths].flat(),
      cwd,
      env,
      purpose: 'read',
    });
    if (hasErrors(problems))
      throw new UserError(problems.filter(({ severity }) => severity === 'error'));
    const result: InitTestsResult = { written: [], skipped: [] };
    const texts = new Map<string, string>();
    const selected = selectTargets(targets, options.containers ?? []);
    for (const group of groupBy(selected, ({ file }) => file)) {
      const [{ file: definition }] = group;
      const file = definition.replace(/\.\w+$/, '.test.yaml');
      const isTaken = lstatSync(file, { throwIfNoEntry: false });
      const existing = isTaken ? file : (await scenarioFilesOf(definition))[0];
      const web = group.filter(({ usageContext }) => usageContext === 'web');
      if (existing || web.length === 0) {
        const reason = existing ? `it has ${shortPath(existing, cwd)}` : 'it has no web container';
        result.skipped.push({ definition: shortPath(definition, cwd), reason });
        continue;
      }
      const containerCount = targets.filter((target) => target.file === definition).length;
      const { text, steps } = await firstScenarios(web, containerCount);
      texts.set(file, text);
      result.written.push({ file: shortPath(file, cwd), steps });
    }
    for (const [file, text] of texts) writeFileSync(file, text, { flag: 'wx' });
    return result;
  });
}
