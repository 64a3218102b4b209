import { UserError } from '../model/problem.js';

export interface Quota {
  requests: number;
  seconds: number;
}

/** Google's documented limit for a whole Cloud project. */
export const GOOGLE_QUOTA: Quota = { requests: 25, seconds: 100 };

export function parseQuota(text: string): Quota {
  const [, requests, seconds] =
    /^\s*(\d+)\s*\/\s*(\d+(?:\.\d+)?)s?\s*$/.exec(text)?.map(Number) ?? [];
  if (requests && seconds) return { requests, seconds };
  throw new UserError(`"${text}" is not a quota.`, 'Write it as requests/seconds, such as 25/100.');
}

/** A sliding window: requests go at once until it is full, then as old ones leave it. */
export class Limiter {
  private readonly sent: { at: number }[] = [];

  constructor(
    readonly quota: Quota,
    private readonly now: () => number,
  ) {}

  /** Milliseconds until the last of `count` more requests could be sent. */
  delay(count = 1): number {
    const { requests, seconds } = this.quota;
    const [window, now] = [seconds * 1000, this.now()];
    while ((this.sent[0]?.at ?? now) <= now - window) this.sent.shift();
    const position = this.sent.length + count - 1;
    if (position < requests) return 0;
    const slot = this.sent[position % requests]?.at ?? now;
    return Math.max(0, slot + Math.floor(position / requests) * window - now);
  }

  /** Takes a slot. Call the result once the reply is in: the server may have counted it only then. */
  take(): () => void {
    const slot = { at: this.now() };
    this.sent.push(slot);
    return () => {
      slot.at = this.now();
    };
  }
}
