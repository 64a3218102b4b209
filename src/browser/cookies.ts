import type { BrowserContext } from 'playwright-core';
import type { Log } from './log.js';
import { cookieOwner } from './vendors/index.js';

/** Gives a function that records how the cookies have changed since it was last called. */
export function cookieRecorder(context: BrowserContext, log: Log) {
  let before = new Map<string, { name: string; domain: string }>();

  return async function noteCookies(): Promise<void> {
    const now: typeof before = new Map();
    for (const { name, domain, value, expires } of await context.cookies()) {
      const owner = cookieOwner(name);
      // A tracking cookie counts each time that it is written, which may be after a refusal.
      const key = JSON.stringify([domain, name, owner && [value, expires]]);
      if (!before.has(key) && !now.has(key)) log.add({ kind: 'cookie', name, domain, ...owner });
      now.set(key, { name, domain });
    }
    const left = [...now.values()];
    for (const { name, domain } of before.values())
      if (!left.some((one) => one.name === name && one.domain === domain))
        log.add({ kind: 'cookieRemoved', name, domain });
    before = now;
  };
}
