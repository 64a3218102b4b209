import { resolve } from 'node:path';
import { UserError, type Problem } from '../model/problem.js';
import { trackingPlan } from '../report/tracking-plan/markdown.js';
import { targetsOf, type Config, type DefinitionOptions } from './definitions.js';
import { perform } from './run.js';
import { contractsOf } from './findings.js';
import { writeOut } from './write-file.js';

/** The tracking plan, in Markdown. With `out`, it is also written to that file. */
export function docs(
  config: Config,
  options: DefinitionOptions & { out?: string },
): Promise<string> {
  return perform(options, async (run) => {
    const { out } = options;
    if (out !== undefined && /\.(ya?ml|jsonc?|tpl)$/i.test(out)) {
      throw new UserError(
        `--out ${out} is named like a source file, which the plan would replace.`,
        'Name a Markdown file, such as TRACKING.md.',
      );
    }
    const targets = await targetsOf(config, options, run, 'plan');
    const problems: Problem[] = [];
    const contracts = await contractsOf(targets, problems);
    if (problems.length > 0) throw new UserError(problems);
    const planned = targets.map((target) => ({ target, contract: contracts.get(target.contract) }));
    const markdown = trackingPlan(planned, run.cwd);
    if (out !== undefined) await writeOut(resolve(run.cwd, out), `${markdown}\n`);
    return markdown;
  });
}
