/**
 * A realm is one QuickJS instance: the only place where users' code and regular expressions run.
 * Node is the host, and whatever runs in the realm is the guest. The guest has the ECMAScript
 * built-ins and the functions it is handed: no files, network, environment, timers or `URL`.
 *
 * Guest code of our own is ordinary TypeScript, kept in folders named `guest`. It may import, by
 * relative path, any module of this package that itself imports no package and nothing from Node.
 *
 *     const realm = await createRealm();
 *     const guest = realm.load<typeof import('./guest/browser.js')>(
 *       moduleUrl('simulate/page/guest/browser.js'),
 *     );
 *     const browser = guest.openBrowser(entities, containerId, host);
 *     browser.perform({ action: { push: { event: 'purchase' } } });
 *
 * Arguments and results are copied, as JSON plus `undefined`, `NaN` and the infinities. A function
 * crosses, in either direction and at any depth, as a synchronous stub, so objects of closures
 * work; classes, maps and cycles do not. The guest runs users' code with `new Function`.
 *
 * Each call from the host has the time limit to itself. A call that passes a limit throws a
 * `LimitError` that the guest cannot suppress, and so does every later call: make a new realm.
 * Endless recursion is usually an ordinary error, which the guest can catch. A realm needs no
 * closing. `Date` and `Math.random` are the real ones until the guest replaces them, and the
 * callbacks of native promises never run.
 */
import { createContext, Script } from 'node:vm';
import type { QuickJSHandle } from 'quickjs-emscripten-core';
import { moduleUrl } from '../../model/package-files.js';
import { startEngine } from './engine.js';
import { moduleSource } from './modules.js';
import { createBridge } from './bridge.js';

export interface Limits {
  /** Processor time for one call, so that a busy machine does not fail correct code. */
  timeMs: number;
  memoryMib: number;
}

export class LimitError extends Error {
  override name = 'LimitError';
}

const DEFAULT_LIMITS: Limits = { timeMs: 2000, memoryMib: 64 };
const WATCHDOG_FACTOR = 4;

export async function createRealm(limits: Partial<Limits> = {}) {
  const timeMs = limits.timeMs ?? DEFAULT_LIMITS.timeMs;
  const memoryMib = limits.memoryMib ?? DEFAULT_LIMITS.memoryMib;
  const engine = await startEngine(memoryMib);
  const context = engine.runtime.newContext();
  const tooSlow = `The code ran for more than ${timeMs} ms and was stopped. Look for an endless loop or a slow regular expression.`;
  const tooBig = `The code needed more than ${memoryMib} MiB of memory and was stopped.`;
  const tooDeep = 'The code nested too deeply and was stopped. Look for endless recursion.';

  let deadline: number | undefined;
  let stopped: string | undefined;
  engine.runtime.setInterruptHandler(() => {
    if (engine.outOfMemory()) stopped ??= tooBig;
    if (deadline !== undefined && processorMs() > deadline) stopped ??= tooSlow;
    return stopped !== undefined;
  });

  function limited<T>(work: () => T): T {
    if (deadline !== undefined) return work();
    try {
      deadline = processorMs() + timeMs;
      if (stopped === undefined) {
        const result = withWatchdog(work, timeMs * WATCHDOG_FACTOR);
        if (stopped === undefined && !engine.outOfMemory()) return result;
      }
    } catch (error) {
      const { code, name } = error as NodeJS.ErrnoException;
      if (code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') stopped ??= tooSlow;
      else if (name === 'RangeError') stopped ??= tooDeep;
      else if (stopped === undefined && !engine.outOfMemory()) throw error;
    } finally {
      deadline = undefined;
    }
    throw new LimitError((stopped ??= tooBig));
  }

  function unwrap(result: ReturnType<typeof context.evalCode>): QuickJSHandle {
    if (!result.error) return result.value;
    const thrown = result.error.consume((error) => context.dump(error) as Partial<Error> | null);
    throw new Error(thrown?.message ?? JSON.stringify(thrown), { cause: thrown });
  }

  function callGuest(target: QuickJSHandle, ...args: QuickJSHandle[]): QuickJSHandle {
    const result = context.callFunction(target, context.undefined, args);
    for (const handle of args) handle.dispose();
    return unwrap(result);
  }

  // The loader exists only while our own modules load, or `import()` in users' code could use it.
  function evaluate(module: string, expression: string): QuickJSHandle {
    engine.runtime.setModuleLoader(moduleSource, (base, name) => new URL(name, base).href);
    try {
      const code = `import * as module from ${JSON.stringify(module)}; export default ${expression};`;
      const exports = unwrap(
        context.evalCode(code, moduleUrl('simulate/sandbox/realm.js').href, { type: 'module' }),
      );
      return context.getProp(exports, 'default');
    } finally {
      engine.runtime.removeModuleLoader();
    }
  }

  const text = (handle: QuickJSHandle) => handle.consume((value) => context.getString(value));
  const bridge = createBridge((id, args): string =>
    limited(() => text(callGuest(guestServe, context.newNumber(id), context.newString(args)))),
  );
  const guestBridge = callGuest(
    evaluate(moduleUrl('simulate/sandbox/bridge.js').href, 'module.createBridge'),
    context.newFunction('host', (id, args) =>
      context.newString(bridge.serve(context.getNumber(id), context.getString(args))),
    ),
  );
  const guestServe = context.getProp(guestBridge, 'serve');
  const guestEncode = context.getProp(guestBridge, 'encode');

  return {
    /** Runs a module of this package in the guest, and returns its exports. */
    load: <Exports>(module: URL) =>
      bridge.decode(
        text(callGuest(guestEncode, evaluate(module.href, '{ ...module }'))),
      ) as Exports,
  };
}

function processorMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

const watched = createContext({});
const runWork = new Script('work()');

/**
 * QuickJS checks the clock every few thousand steps, which is too seldom when each step is a
 * slow built-in. Node's own timeout stops that too. It is not part of the isolation.
 */
function withWatchdog<T>(work: () => T, timeout: number): T {
  watched.work = work;
  try {
    return runWork.runInContext(watched, { timeout }) as T;
  } finally {
    watched.work = undefined;
  }
}
