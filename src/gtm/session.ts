/**
 * Every request of a run goes through one session: one limiter, one credential, one retry policy.
 * Reads are retried. A write is sent again only after a quota refusal, which means it was not done.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { tagmanager_v2 } from '@googleapis/tagmanager';
import { commandLine, type Server, type SuggestedCommand } from '../model/command.js';
import type { Credentials } from './credentials.js';
import {
  ApiError,
  failureOf,
  Interrupted,
  SignInOutage,
  isDailyQuota,
  isQuota,
  isUncertain,
  type Failure,
  type Operation,
} from './errors.js';
import type { Identity } from './identity.js';
import { GOOGLE_QUOTA, Limiter, type Quota } from './limiter.js';

export interface Wait {
  reason: string;
  /** Counts down, and ends with 0. */
  secondsLeft: number;
}

export interface SessionOptions {
  /** Default: Google. */
  endpoint?: string;
  /** How the user named it, for the commands that errors suggest. */
  server: Server;
  credentials: Credentials;
  /** Without one, requests are not paced. */
  quota?: Quota;
  timeout: number;
  signal?: AbortSignal;
  onWait?: (wait: Wait) => void;
}

export type Containers = tagmanager_v2.Resource$Accounts$Containers;
interface MethodOptions {
  headers: Record<string, string>;
  retry: boolean;
  signal: AbortSignal;
  noProxy: string[];
  rootUrl?: string;
}
export type Send<T> = (containers: Containers, options: MethodOptions) => Promise<{ data: T }>;

const ATTEMPTS = 5;
const TIMEOUT_AFTER_INTERRUPT = 3000;
const jitter = (milliseconds: number) => milliseconds * (1 + Math.random() / 4);

export class Session {
  private readonly containers = new tagmanager_v2.Tagmanager({}).accounts.containers;
  private readonly limiter?: Limiter;
  private readonly window: number;
  /** Requests that wait at once share one countdown. */
  private quotaWait?: Promise<void>;
  /** Counts requests and waits, so that a caller can tell whether any came after a read. */
  activity = 0;

  get isGoogle(): boolean {
    return !this.options.endpoint;
  }

  get identity(): Identity {
    return this.options.credentials.identity;
  }

  constructor(private readonly options: SessionOptions) {
    this.limiter = options.quota && new Limiter(options.quota, () => performance.now());
    this.window = (options.quota ?? GOOGLE_QUOTA).seconds * 1000;
  }

  /** The command as a line that reaches this session's server. */
  suggest(command: SuggestedCommand): string {
    return commandLine(command, this.options.server);
  }

  /** Seconds that the quota will hold back this many more requests. */
  secondsFor(requests: number): number {
    return Math.ceil((this.limiter?.delay(requests) ?? 0) / 1000);
  }

  /** The headers that authorise a request. The waits do not follow the quota, which is GTM's alone. */
  async signIn(): Promise<Record<string, string>> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.options.credentials();
      } catch (cause) {
        if (!(cause instanceof SignInOutage) || attempt === ATTEMPTS) throw cause;
      }
      await this.wait(jitter(500 * 2 ** (attempt - 1)), "Google's sign-in did not answer");
    }
  }

  /** Waits until the quota has room for this many requests in a row, or for all that it ever allows. */
  async waitForSlots(count: number): Promise<void> {
    for (let delay = this.delayFor(count); delay > 0; delay = this.delayFor(count))
      await (this.quotaWait ??= this.wait(delay, 'Staying within the request quota').finally(
        () => (this.quotaWait = undefined),
      ));
  }

  async request<T>(operation: Operation, send: Send<T>): Promise<T> {
    let [failures, refusals, waited] = [0, 0, 0];
    for (;;) {
      const result = await this.sendOnce(operation, send);
      if ('data' in result) return result.data;
      if (operation.role === 'Read' && isUncertain(result) && ++failures < ATTEMPTS) {
        await this.backOff(failures);
      } else if (this.isWorthWaiting(result, operation, waited)) {
        // Steps are scaled to the window, so that together they outlast it twice over.
        const step = Math.min(
          Math.max(this.window / 50, 100) * 2 ** refusals++,
          Math.max(this.window, 3000),
        );
        const delay = jitter(
          Math.max(step, Math.min((result.retryAfterSeconds ?? 0) * 1000, this.patience)),
        );
        await this.wait(delay, "GTM's quota is used up");
        waited += delay;
      } else {
        throw new ApiError(result, operation, this.identity);
      }
    }
  }

  /**
   * Runs a write whose reply may be lost. Then `checkIfApplied` reads what GTM holds: it returns the result
   * when the write was done, and otherwise the write is tried again.
   */
  async retryWrite<T>(
    write: () => Promise<T>,
    checkIfApplied: () => Promise<T | undefined>,
  ): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await write();
      } catch (cause) {
        if (!(cause instanceof ApiError)) throw cause;
        const uncertain = isUncertain(cause.failure);
        // A later refusal may only mean that the first try has arrived in the meantime.
        if (!uncertain && attempt === 1) throw cause;
        if (uncertain) await this.backOff(attempt);
        const result = await checkIfApplied();
        if (result !== undefined) return result;
        if (!uncertain || attempt === ATTEMPTS) throw cause;
      }
    }
  }

  private delayFor(count: number): number {
    return this.limiter?.delay(Math.min(count, this.limiter.quota.requests)) ?? 0;
  }

  private get patience(): number {
    return Math.max(2.2 * this.window, 10_000);
  }

  private isWorthWaiting(failure: Failure, { mayHitLimit }: Operation, waited: number): boolean {
    if (!isQuota(failure) || isDailyQuota(failure)) return false;
    return waited < this.patience && !(mayHitLimit && !/quota|rate/i.test(failure.message));
  }

  private backOff(attempt: number): Promise<void> {
    const first = Math.min(Math.max(this.window / 200, 50), 500);
    return this.wait(jitter(first * 2 ** (attempt - 1)), 'GTM did not answer');
  }

  private async wait(milliseconds: number, reason: string): Promise<void> {
    const { signal, onWait } = this.options;
    const end = performance.now() + milliseconds;
    this.activity++;
    try {
      for (let left = milliseconds; left > 0; left = end - performance.now()) {
        onWait?.({ reason, secondsLeft: Math.ceil(left / 1000) });
        await sleep(Math.min(left, 1000), undefined, { signal });
      }
    } catch {
      throw new Interrupted();
    } finally {
      onWait?.({ reason, secondsLeft: 0 });
    }
  }

  private async sendOnce<T>(operation: Operation, send: Send<T>): Promise<{ data: T } | Failure> {
    const isLate = operation.outlastsInterrupt && this.options.signal?.aborted;
    const { endpoint } = this.options;
    const { timeout, signal } = isLate ? { timeout: TIMEOUT_AFTER_INTERRUPT } : this.options;
    const headers = await this.signIn();
    await operation.precondition?.();
    // Another request may take the slot between the end of a wait and this line.
    while (!operation.precondition && !isLate && this.delayFor(1) > 0) await this.waitForSlots(1);
    const done = this.limiter?.take();
    this.activity++;
    if (signal?.aborted) throw new Interrupted();
    const deadline = AbortSignal.timeout(timeout);
    const options = {
      headers,
      retry: false,
      signal: signal ? AbortSignal.any([signal, deadline]) : deadline,
      noProxy: ['127.0.0.1', 'localhost'],
      ...(endpoint && { rootUrl: endpoint }),
    };
    try {
      const { data } = await send(this.containers, options);
      // A proxy's login page comes with 200 too, and must not read as an empty container.
      return typeof data === 'object' || data === '' || data === undefined
        ? { data: data || ({} as T) }
        : { status: 0, message: 'the reply is not JSON', reasons: [] };
    } catch (cause) {
      if (signal?.aborted) throw new Interrupted(operation.role === 'Read' ? undefined : operation);
      return deadline.aborted
        ? { status: 0, message: `timed out after ${timeout / 1000} s`, reasons: [] }
        : failureOf(cause);
    } finally {
      done?.();
    }
  }
}
