import type { Recorder, Window } from './window.js';

/** Knows the timers that are still to run: a vendor's batch, or a late push, waits on one. */
export function watchTimers(window: Window, ignoredDelay: number): Recorder['hasTimer'] {
  // A timer that sets itself again and again is an animation or a poll, and never ends.
  const LONGEST_CHAIN = 3;
  const { setTimeout, clearTimeout } = window;
  const now = Date.now;
  const pending = new Map<number, { delay: number; at: number }>();
  let depth = 0;

  window.setTimeout = (handler, delay, ...rest) => {
    if (typeof handler !== 'function') return setTimeout(handler, delay, ...rest);
    const ownDepth = depth + 1;
    const id = setTimeout(() => {
      pending.delete(id);
      depth = ownDepth;
      try {
        Reflect.apply(handler, window, rest);
      } finally {
        depth = 0;
      }
    }, delay);
    if (ownDepth <= LONGEST_CHAIN && delay !== ignoredDelay)
      pending.set(id, { delay: Number(delay) || 0, at: now() });
    return id;
  };
  window.clearTimeout = (id) => {
    pending.delete(id);
    clearTimeout(id);
  };
  return (longest, since) =>
    [...pending.values()].some(({ delay, at }) => delay <= longest && at >= since);
}
