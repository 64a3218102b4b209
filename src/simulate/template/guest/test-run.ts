import { enforce, findApi, type Api, type CompiledTemplate, type HostServices } from './apis.js';
import { assertApi, assertThat, type ReportAssertion } from './assertions.js';
import { blankPage } from './blank-page.js';
import { loadScript, position } from './dialect.js';
import { createEventLoop } from './event-loop.js';
import { createMocks } from './mocks.js';
import { serverApis } from './server-apis.js';
import { show } from './show.js';
import { isPlain, notify, own, type Fields } from './values.js';
import { webApis } from './web-apis.js';

export interface TestOutcome {
  failure?: { message: string; line: number };
  assertions: number;
  logs: string[];
}

const CALLBACKS = ['gtmOnSuccess', 'gtmOnFailure'];

/** Returns a function that runs one compiled scenario. `type` is TAG, MACRO or CLIENT. */
export function createRunner(template: CompiledTemplate, type: string, host: HostServices) {
  const { context } = template;
  const grants = new Map(template.permissions);
  let script: ReturnType<typeof loadScript> | undefined;

  return (code: string): TestOutcome => {
    const outcome: TestOutcome = { assertions: 0, logs: [] };
    const loop = createEventLoop();
    const page = blankPage(loop, outcome.logs);
    const implemented =
      context === 'web' ? webApis(page, grants, host) : serverApis(page, loop, grants, host);
    // Permissions apply to the template, not to the test.
    const guarded = enforce(implemented, context, grants);
    const unchecked = new Map<string, Api>(Object.entries(implemented));
    const allApis = new Map([
      ...unchecked,
      ...CALLBACKS.map((name): [string, Api] => [name, () => undefined]),
    ]);
    const mocks = createMocks(allApis);

    // A failure is kept as well as thrown, so that no catch or promise can swallow it.
    const report: ReportAssertion = (message) => {
      outcome.assertions++;
      if (message === undefined) return;
      outcome.failure ??= { message, line: position.line };
      throw new Error(message);
    };

    function runCode(fields: unknown = {}): unknown {
      if (!isPlain(fields)) throw new TypeError("runCode needs an object of the template's fields");
      const data: Fields = { ...fields };
      for (const name of type === 'TAG' ? CALLBACKS : []) {
        data[name] = (...args: unknown[]) => {
          notify(mocks.spyOn(allApis, name), ...args);
          notify(own(fields, name), ...args);
        };
      }
      script ??= loadScript(template.code, context);
      const value = script({
        data,
        require: (name: unknown) => mocks.spyOn(guarded, String(name)),
      });
      return type === 'MACRO' ? value : undefined;
    }

    const provided: Fields = {
      runCode,
      mock: mocks.mock,
      mockObject: mocks.mockObject,
      require: (name: unknown) =>
        own(provided, String(name)) ?? mocks.find(unchecked, String(name)),
      assertThat: (subject: unknown, note: unknown) => assertThat(report, subject, note),
      assertApi(name: unknown) {
        // A misspelt name must fail, or `wasNotCalled` would pass.
        const [api = '', method] = String(name).split('.');
        const members = { ...findApi(allApis, api), ...mocks.find(allApis, api) };
        if (method !== undefined && !Object.hasOwn(members, method)) {
          throw new Error(`${api} has no method named ${method}`);
        }
        return assertApi(report, String(name), mocks.callsOf(String(name)));
      },
      fail: (message: unknown = 'The test called fail') =>
        report(typeof message === 'string' ? message : show(message)),
    };

    position.line = 0;
    try {
      loadScript(code, context)(provided);
      const unhandled = loop.drain();
      if (unhandled)
        outcome.failure ??= { message: explain(unhandled.error), line: unhandled.line };
    } catch (error) {
      outcome.failure ??= { message: explain(error), line: position.line };
    }
    return outcome;
  };
}

/** Puts the errors that come from QuickJS itself into a template author's terms. */
function explain(error: unknown): string {
  if (!(error instanceof Error)) return show(error);
  return error.message
    .replace(/^stack overflow$/, 'The code nested too deeply. Look for endless recursion.')
    .replace(
      /^'(.+)' is read-only$/,
      'Cannot assign to $1, which is a constant or was never declared',
    );
}
