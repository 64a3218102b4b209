/** Runs a command line, and turns every failure into a message. */
import { error, UserError, type Problem } from '../model/problem.js';
import { problemCounts, problemData } from '../report/problems/text.js';
import { parse } from './parse.js';
import { Context, type Io } from './terminal/context.js';

export function problemsOf(cause: unknown, { env }: Context): Problem[] {
  if (cause instanceof UserError) return cause.problems;
  const failure: NodeJS.ErrnoException = cause instanceof Error ? cause : new Error(String(cause));
  if (failure.syscall) return [error(failure.message, 'Check the path and its permissions.')];
  const hint = env.GTMCTL_DEBUG
    ? failure.stack
    : 'This is a bug in gtmctl. Run again with GTMCTL_DEBUG=1, and report it.';
  return [error(`Unexpected failure: ${failure.message}`, hint)];
}

/** Returns the exit code. */
export async function run(argv: readonly string[], io: Io): Promise<number> {
  const context = new Context(io);
  let args: Record<string, unknown> = {};
  try {
    const chosen = await parse(argv);
    if (typeof chosen === 'string') {
      context.raw(chosen);
      return 0;
    }
    args = chosen[1];
    context.isVerbose = args.verbose === true;
    return (await chosen[0].run(args, context)) ?? 0;
  } catch (cause) {
    const problems = problemsOf(cause, context);
    context.problems(problems);
    if (problems.length > 1) context.note(`Stopped: ${problemCounts(problems)}.`);
    if (args.format === 'json')
      context.json({ problems: problems.map((problem) => problemData(problem, context.cwd)) });
    return 1;
  }
}
