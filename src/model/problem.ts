export interface Location {
  /** An absolute path; views shorten it. */
  file: string;
  line: number;
}

/** Something a user can fix: where it is, its cause, and the next step. */
export interface Problem {
  severity: 'error' | 'warning';
  message: string;
  hint?: string;
  at?: Location;
  /** The targets it applies to, when that is not every target of the file. */
  containers?: string[];
  /** A warning of `plan` that `apply` would refuse on. */
  stopsApply?: true;
  /** The id of the rule that found it. */
  rule?: string;
}

export function error(message: string, hint?: string, at?: Location): Problem {
  return { severity: 'error', message, hint, at };
}

export function warning(message: string, hint?: string, at?: Location): Problem {
  return { severity: 'warning', message, hint, at };
}

export function hasErrors(problems: readonly Problem[]): boolean {
  return problems.some((problem) => problem.severity === 'error');
}

export function byLocation({ at: a }: Problem, { at: b }: Problem): number {
  return (a?.file ?? '').localeCompare(b?.file ?? '') || (a?.line ?? 0) - (b?.line ?? 0);
}

/** How far a run got with one container. */
export interface ContainerOutcome {
  container: string;
  status: string;
  version?: string;
  previousVersion?: string;
  problems: Problem[];
}

/** A failure that is shown as its problems, with no stack trace. */
export class UserError extends Error {
  override readonly name: string = 'UserError';
  readonly problems: Problem[];
  /** Set when a deploy, a publish or a rollback failed: each container's result, live or not. */
  outcomes?: ContainerOutcome[];

  constructor(cause: string | Problem[], hint?: string, at?: Location) {
    const problems = typeof cause === 'string' ? [error(cause, hint, at)] : cause;
    super(problems.map((problem) => problem.message).join('\n'));
    this.problems = problems;
  }
}

/** The problems of a UserError. Any other failure is thrown again. */
export function problemsIn(cause: unknown): Problem[] {
  if (cause instanceof UserError) return cause.problems;
  throw cause;
}

/** A problem in a shared base is found once per target, and reported once. */
export function mergeProblems(
  perTarget: readonly { label: string; problems: readonly Problem[] }[],
): Problem[] {
  const found = new Map<string, { problem: Problem; labels: Set<string> }>();
  for (const { label, problems } of perTarget) {
    for (const problem of problems) {
      const id = JSON.stringify([problem.at, problem.severity, problem.message]);
      const entry = found.get(id) ?? { problem, labels: new Set() };
      found.set(id, entry);
      entry.labels.add(label);
    }
  }
  return [...found.values()].map(({ problem, labels }) =>
    labels.size < perTarget.length ? { ...problem, containers: [...labels] } : problem,
  );
}
