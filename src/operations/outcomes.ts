/** A run that changes containers either returns their outcomes, or throws an error that holds them. */
import { hasErrors, UserError, type ContainerOutcome, type Problem } from '../model/problem.js';

export interface ConfirmOptions {
  /** Asked before anything is published or deleted. Without it, the answer is yes. */
  confirm?: (question: string) => Promise<boolean>;
}

export async function requireConsent(question: string, { confirm }: ConfirmOptions): Promise<void> {
  if (confirm && !(await confirm(question))) throw new UserError('Stopped: nothing was changed.');
}

/** `refusals` stopped the run before its first write. */
export function requireSuccess<T extends ContainerOutcome>(
  outcomes: T[],
  refusals: readonly Problem[] = [],
): T[] {
  const own = outcomes.flatMap(({ container, problems }) =>
    problems.map((problem) => ({ ...problem, containers: [container] })),
  );
  const problems = [...refusals, ...own];
  if (hasErrors(problems)) throw Object.assign(new UserError(problems), { outcomes });
  return outcomes;
}

/** For callers that report a failed run as they report a good one. */
export async function outcomesOf<T extends ContainerOutcome>(
  run: Promise<T[]>,
): Promise<{ isOk: boolean; outcomes: T[] }> {
  try {
    return { isOk: true, outcomes: await run };
  } catch (cause) {
    if (!(cause instanceof UserError) || !cause.outcomes) throw cause;
    return { isOk: false, outcomes: cause.outcomes as T[] };
  }
}
