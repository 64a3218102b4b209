import { isPromise } from './event-loop.js';
import { difference, MATCHERS } from './matchers.js';
import { show } from './show.js';
import { typeOf, type Callable } from './values.js';
import { mapValues } from '../../../model/objects.js';

/** Takes the outcome of one assertion: the reason it failed, or undefined. */
export type ReportAssertion = (failure: string | undefined) => void;

const MAX_CALLS_SHOWN = 3;
const showAll = (values: unknown[]) => values.map(show).join(', ');

export function assertThat(
  report: ReportAssertion,
  subject: unknown,
  note: unknown,
): Record<string, Callable> {
  if (isPromise(subject)) report('assertThat cannot take a promise. Assert inside its then().');
  return mapValues(MATCHERS, ({ expectation, test, types }, name) => (...args: unknown[]) => {
    const fits = !types || types.includes(typeOf(subject));
    if (fits && test(subject, ...args)) return report(undefined);
    const lines = [`Expected ${show(subject)} ${expectation} ${showAll(args)}`.trimEnd()];
    if (!fits) lines.push(`${name} takes only these types: ${types.join(', ')}`);
    if (name === 'isEqualTo' && typeof subject === 'object' && subject !== null) {
      lines.push(`First difference: ${difference(subject, args[0])}`);
    }
    if (typeof note === 'string') lines.unshift(note);
    report(lines.join('\n'));
  });
}

/** `calls` holds the arguments of each call so far. */
export function assertApi(
  report: ReportAssertion,
  name: string,
  calls: unknown[][],
): Record<string, Callable> {
  const check = (
    passed: boolean,
    expectation: string,
    detail: (call: unknown[]) => string = () => '',
  ) => report(passed ? undefined : `Expected ${name} ${expectation}, but ${history(detail)}`);
  function history(detail: (call: unknown[]) => string): string {
    if (calls.length === 0) return 'it was never called';
    const shown = calls
      .slice(0, MAX_CALLS_SHOWN)
      .map((call) => `\n  (${showAll(call)})${detail(call)}`);
    return `it was called ${calls.length === 1 ? 'once' : `${calls.length} times`}:${shown.join('')}`;
  }
  const matches = (args: unknown[]) => calls.some((call) => !difference(call, args));
  return {
    wasCalled: () => check(calls.length > 0, 'to be called'),
    wasNotCalled: () => check(calls.length === 0, 'not to be called'),
    wasCalledWith: (...args) =>
      check(
        matches(args),
        `to be called with (${showAll(args)})`,
        (call) => `, where ${difference(call, args, 'arguments')}`,
      ),
    wasNotCalledWith: (...args) =>
      check(!matches(args), `not to be called with (${showAll(args)})`),
  };
}
