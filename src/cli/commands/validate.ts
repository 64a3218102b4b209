import { plural } from '../../model/text.js';
import { problemCounts, problemData, problemsText } from '../../report/problems/text.js';
import { command } from '../command.js';
import { definition, format } from '../options.js';

export const validate = command({
  command: 'validate',
  describe: 'Check definitions against the rules and the data layer contract, offline',
  options: { ...definition, ...format('github') },
  examples: [
    ['gtmctl validate', 'Check everything in containers/'],
    ['gtmctl validate --format github', 'Annotate the lines of a pull request'],
  ],
  async run(args, context) {
    const { validate } = await import('../../operations/validate.js');
    const { valid, checked, problems } = await validate(args.config, context.offline(args));
    const summary = `Checked ${plural(checked, 'container')}: ${problemCounts(problems)}.`;
    const { cwd, env } = context;
    if (args.format === 'json') {
      context.json({ valid, checked, problems: problems.map((one) => problemData(one, cwd)) });
    } else if (args.format === 'markdown') {
      const { problemsMarkdown } = await import('../../report/problems/markdown.js');
      context.out(problemsMarkdown(summary, problems, cwd));
    } else if (args.format === 'github') {
      const { annotation } = await import('../../report/problems/annotations.js');
      const { checkoutRoot } = await import('../../operations/git/git.js');
      const root = checkoutRoot(cwd, env);
      for (const problem of problems) context.raw(annotation(problem, root));
      context.out(summary);
    } else {
      if (problems.length > 0) context.out(`${problemsText(problems, context.style)}\n`);
      context.out(summary);
    }
    return valid ? 0 : 1;
  },
});
