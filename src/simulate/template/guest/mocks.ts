import { findApi, wrapApi, type Api, type Apis } from './apis.js';
import { isCallable, isPlain, type Callable } from './values.js';

const asFunction = (mock: unknown): Callable => (isCallable(mock) ? mock : () => mock);

/** The mocks of one scenario, and the calls that the template made. */
export function createMocks(allApis: Apis) {
  const mocks = new Map<string, Api>();
  const calls = new Map<string, unknown[][]>();

  function callsOf(name: string): unknown[][] {
    if (!calls.has(name)) calls.set(name, []);
    return calls.get(name) ?? [];
  }

  /** A mocked API skips the permission check. */
  function find(apis: Apis, name: string): Api {
    const [real, mock] = [findApi(apis, name), mocks.get(name)];
    return !mock || isCallable(mock) ? (mock ?? real) : { ...real, ...mock };
  }

  return {
    callsOf,
    find,
    // Any name is taken: published tests mock APIs that do not exist.
    mock: (name: unknown, mock: unknown) => void mocks.set(String(name), asFunction(mock)),
    mockObject: (name: unknown, members: unknown) => {
      if (isCallable(findApi(allApis, name))) {
        throw new TypeError(`${String(name)} is a function. Use mock for it, not mockObject`);
      }
      if (!isPlain(members)) throw new TypeError('mockObject needs an object of members');
      mocks.set(String(name), wrapApi(members as Api, asFunction));
    },
    /** As `find`, with the calls recorded. A method's calls count for its object too. */
    spyOn: (apis: Apis, name: string): Api =>
      wrapApi(find(apis, name), (inner, method) => (...args) => {
        callsOf(name).push(args);
        if (method) callsOf(`${name}.${method}`).push(args);
        return inner(...args);
      }),
  };
}
