import { hasErrors } from '../../model/problem.js';
import { plural, printable } from '../../model/text.js';
import { acceptedText } from '../../report/baseline.js';
import { shortPath } from '../../report/format/style.js';
import { problemCounts, problemData, problemsText } from '../../report/problems/text.js';
import { command } from '../command.js';
import { definition, flag, format } from '../options.js';

export const validate = command({
  command: 'validate',
  describe: 'Check definitions against the rules and the data layer contract, offline',
  options: {
    ...definition,
    strict: flag('Warnings fail too'),
    fix: flag('First remove unused variables, triggers and templates'),
    'update-baseline': flag("Accept today's findings, so that only new ones fail"),
    ...format('github'),
  },
  examples: [
    ['gtmctl validate', 'Check everything in containers/'],
    ['gtmctl validate --format github', 'Annotate the lines of a pull request'],
  ],
  async run(args, context) {
    const { validate } = await import('../../operations/validate.js');
    const result = await validate(args.config, context.offline(args));
    const { valid, checked, problems, accepted, stale, fixed } = result;
    const summary = [
      `Checked ${plural(checked, 'container')}: ${problemCounts(problems)}.`,
      ...(args.strict && !valid && !hasErrors(problems) ? ['With --strict, warnings fail.'] : []),
      ...acceptedText(accepted, stale),
    ].join(' ');
    const { cwd, env } = context;
    const written = result.written.map((file) => shortPath(file, cwd));
    for (const file of written) context.note(printable(`Wrote ${file}.`));
    if (fixed && args.format !== 'json') {
      const { fixText } = await import('../../report/edits.js');
      const text = fixText(fixed, context.style);
      if (args.format === 'markdown') context.note(text);
      else context.out(text);
    }
    if (args.format === 'json') {
      const { fileChangesData } = await import('../../report/edits.js');
      context.json({
        ...result,
        problems: problems.map((one) => problemData(one, cwd)),
        written,
        fixed: fixed && { ...fixed, files: fileChangesData(fixed.files, cwd) },
      });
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
