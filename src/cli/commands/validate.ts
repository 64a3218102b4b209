import { byLocation, hasErrors, UserError } from '../../model/problem.js';
import { plural } from '../../model/text.js';
import { problemCounts, problemData, problemsText } from '../../report/problems/text.js';
import { command } from '../command.js';
import type { Context } from '../terminal/context.js';
import { definition, format, type DefinitionArgs } from '../options.js';

export const validate = command({
  command: 'validate',
  describe: 'Check definitions against the rules and the data layer contract, offline',
  options: { ...definition, ...format('github') },
  examples: [
    ['gtmctl validate', 'Check everything in containers/'],
    ['gtmctl validate --format github', 'Annotate the lines of a pull request'],
  ],
  async run(args, context) {
    const { checked, problems } = await examine(args, context);
    const summary = `Checked ${plural(checked, 'container')}: ${problemCounts(problems)}.`;
    const { cwd } = context;

    if (args.format === 'json') {
      const data = problems.map((problem) => problemData(problem, cwd));
      context.json({ valid: !hasErrors(problems), checked, problems: data });
    } else if (args.format === 'markdown') {
      const { problemsMarkdown } = await import('../../report/problems/markdown.js');
      context.out(problemsMarkdown(summary, problems, cwd));
    } else if (args.format === 'github') {
      const { annotation } = await import('../../report/problems/annotations.js');
      const workspace = await workspaceOf(context);
      for (const problem of problems) context.raw(annotation(problem, workspace));
      context.out(summary);
    } else {
      if (problems.length > 0) context.out(`${problemsText(problems, context.style)}\n`);
      context.out(summary);
    }
    return hasErrors(problems) ? 1 : 0;
  },
});

async function examine(args: DefinitionArgs, context: Context) {
  const [{ loadTargets }, { loadOptions }, { ruleProblems }] = await Promise.all([
    import('../../definition/load.js'),
    import('../../operations/definitions.js'),
    import('../../operations/validate.js'),
  ]);
  try {
    const { targets, problems } = await loadTargets(loadOptions(args, context));
    const all = [...problems, ...(await ruleProblems(targets))];
    return { checked: targets.length, problems: all.sort(byLocation) };
  } catch (cause) {
    if (!(cause instanceof UserError)) throw cause;
    return { checked: 0, problems: cause.problems };
  }
}

/** GitHub looks an annotation's file up from the root of the repository. */
async function workspaceOf({ cwd, env }: Context): Promise<string> {
  const { repositoryOf } = await import('../../definition/read/paths.js');
  return repositoryOf(cwd) ?? (env.GITHUB_WORKSPACE || cwd);
}
