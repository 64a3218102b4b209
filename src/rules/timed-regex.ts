/** The only place where the rules run a user's regular expression. It has a time limit. */
import { createContext, Script, type Context } from 'node:vm';

const TIME_LIMIT_MS = 2000;

let runner: { script: Script; context: Context } | undefined;

/** Gives the texts that match; nothing once the pattern has run out of time. */
export function timedFilter(pattern: RegExp): (texts: readonly string[]) => string[] | undefined {
  const matches = new Map<string, boolean>();
  let isTooSlow = false;
  return (texts) => {
    const unchecked = texts.filter((text) => !matches.has(text));
    try {
      if (unchecked.length > 0 && !isTooSlow) {
        // Only a script's timeout can stop a regex that is under way.
        runner ??= { script: new Script('work()'), context: createContext() };
        runner.context.work = () => unchecked.forEach((one) => matches.set(one, pattern.test(one)));
        runner.script.runInContext(runner.context, { timeout: TIME_LIMIT_MS });
      }
    } catch {
      isTooSlow = true;
    }
    return isTooSlow ? undefined : texts.filter((text) => matches.get(text));
  };
}
