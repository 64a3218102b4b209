import { position } from './dialect.js';
import { isCallable, own, type Callable } from './values.js';

/** An error, with the line on which it was thrown. */
interface Thrown {
  error: unknown;
  line: number;
}

type Executor = (resolve: (value?: unknown) => void, reject: (reason?: unknown) => void) => void;

interface SandboxPromise {
  then(onValue?: unknown, onReason?: unknown): SandboxPromise;
}

export type EventLoop = ReturnType<typeof createEventLoop>;

const promises = new WeakSet<object>();
export const isPromise = (value: unknown) => promises.has(value as object);

/**
 * Deferred tasks and promises for one test. The promises are our own because a test must learn
 * of an error that a callback threw and nothing handled, which native ones would hide.
 */
export function createEventLoop() {
  const tasks: (() => void)[] = [];
  const reactions: (() => void)[] = [];
  const unhandled = new Set<Thrown>();
  const thrownOn = new Map<unknown, number>();

  function promise(executor: Executor): SandboxPromise {
    let outcome: { ok: boolean; value: unknown } | undefined;
    let thrown: Thrown | undefined;
    const waiting: (() => void)[] = [];

    function settle(ok: boolean, value: unknown) {
      outcome = { ok, value };
      const line = thrownOn.get(value);
      if (!ok && line !== undefined && waiting.length === 0) {
        unhandled.add((thrown = { error: value, line }));
      }
      reactions.push(...waiting);
    }

    function follow(start: Executor) {
      let done = false;
      const once = (act: (value: unknown) => void) => (value?: unknown) => {
        if (done) return;
        done = true;
        act(value);
      };
      const reject = once((reason) => settle(false, reason));
      const resolve = once((value) => {
        const then = own(value, 'then');
        if (isCallable(then)) reactions.push(() => follow(then));
        else settle(true, value);
      });
      runCatching(() => start(resolve, reject), reject);
    }

    const then = (onValue?: unknown, onReason?: unknown) =>
      promise((resolve, reject) => {
        if (thrown) unhandled.delete(thrown);
        (outcome ? reactions : waiting).push(() => {
          const handler = outcome?.ok ? onValue : onReason;
          if (isCallable(handler)) runCatching(() => resolve(handler(outcome?.value)), reject);
          else (outcome?.ok ? resolve : reject)(outcome?.value);
        });
      });
    const after = (task: Callable, result: () => unknown) => resolved(task()).then(result);
    const self = Object.defineProperties({} as SandboxPromise, {
      then: { value: then },
      catch: { value: (onReason: unknown) => then(undefined, onReason) },
      finally: {
        value: (task: unknown) =>
          isCallable(task)
            ? then(
                (value: unknown) => after(task, () => value),
                (reason: unknown) => after(task, () => rejected(reason)),
              )
            : then(),
      },
    });
    promises.add(self);
    follow(executor);
    return self;
  }

  function runCatching(work: () => void, reject: (reason: unknown) => void) {
    try {
      work();
    } catch (error) {
      thrownOn.set(error, position.line);
      reject(error);
    }
  }

  const resolved = (value?: unknown) => promise((resolve) => resolve(value));
  const rejected = (reason: unknown) => promise((_, reject) => reject(reason));

  function all(inputs: unknown[]): SandboxPromise {
    return promise((resolve, reject) => {
      const values: unknown[] = [];
      let left = inputs.length;
      if (left === 0) resolve(values);
      inputs.forEach((input, index) =>
        (isPromise(input) ? (input as SandboxPromise) : resolved(input)).then((value: unknown) => {
          values[index] = value;
          if (--left === 0) resolve(values);
        }, reject),
      );
    });
  }

  return {
    promise,
    resolved,
    rejected,
    all,
    defer: (task: () => void) => void tasks.push(task),
    /** Runs until nothing is left to do, and returns an error that no promise handled. */
    drain(): Thrown | undefined {
      for (let next; (next = reactions.shift() ?? tasks.shift());) next();
      return [...unhandled][0];
    },
  };
}
