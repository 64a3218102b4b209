/** What every operation starts from. No secret leaves one: not in a result, a warning or an error. */
import { isObject, mapValues } from '../model/objects.js';
import { UserError, type Problem } from '../model/problem.js';
import { concealer, type Env, type Secrets } from '../model/secrets.js';

export interface RunOptions {
  /** Default: the working directory. */
  cwd?: string;
  /** Where `${env:…}` and the GTMCTL_ variables are read from. Default: `process.env`. */
  env?: Env;
  /** Gets the warnings that are no part of the result. */
  onWarnings?: (warnings: Problem[]) => void;
}

/** Callers branch on these, and they never hold a user's text. */
const FIXED_KEYS = ['status', 'severity', 'action', 'kind'];

export class Run {
  readonly cwd: string;
  readonly env: Env;
  private readonly secrets = new Map<string, string>();
  private readonly unnamed = new Set<string>();
  private conceal = concealer(this.secrets);
  private readonly cache = new Map<string, unknown>();

  constructor(private readonly options: RunOptions) {
    this.cwd = options.cwd ?? process.cwd();
    this.env = options.env ?? process.env;
  }

  /** From now on these values are replaced wherever they turn up. GTM may quote one that it refuses. */
  hide(secrets: Secrets, unnamed: readonly string[] = []): void {
    for (const [name, value] of secrets) this.secrets.set(name, value);
    for (const value of unnamed) this.unnamed.add(value);
    this.conceal = concealer(this.secrets, [...this.unnamed]);
  }

  /** A copy of plain data with no known secret in it. */
  masked<T>(data: T): T {
    if (this.secrets.size + this.unnamed.size === 0) return data;
    if (typeof data === 'string') return this.conceal(data) as T;
    if (Array.isArray(data)) return data.map((item: unknown) => this.masked(item)) as T;
    if (!isObject(data)) return data;
    return mapValues(data, (item, key) =>
      FIXED_KEYS.includes(key) ? item : this.masked(item),
    ) as T;
  }

  warn(warnings: Problem[]): void {
    if (warnings.length > 0) this.options.onWarnings?.(this.masked(warnings));
  }

  /** Does the work once for each key. Many containers share a definition. */
  once<T>(key: string, work: () => T): T {
    if (!this.cache.has(key)) this.cache.set(key, work());
    return this.cache.get(key) as T;
  }
}

export async function perform<T>(
  options: RunOptions,
  operation: (run: Run) => Promise<T>,
): Promise<T> {
  const run = new Run(options);
  try {
    return run.masked(await operation(run));
  } catch (cause) {
    if (cause instanceof UserError)
      throw Object.assign(new UserError(run.masked(cause.problems)), {
        outcomes: run.masked(cause.outcomes),
      });
    if (cause instanceof Error)
      Object.assign(cause, run.masked({ message: cause.message, stack: cause.stack }));
    throw cause;
  }
}
