import { expect, onTestFinished } from 'vitest';
import { startEmulator } from '../../src/emulator/index.js';
import { project } from './cli.js';
import { discoveryAvailable, discoveryViolations } from './discovery.js';

export const ID = 'GTM-AAAAAAA';

/** Someone else, working through the API as the GTM UI would. Not counted among the requests. */
function colleague(url) {
  async function call(verb, path, body) {
    const headers = { 'content-type': 'application/json', authorization: 'Bearer colleague' };
    const response = await fetch(`${url}/tagmanager/v2/${path}`, {
      method: verb,
      headers,
      body: body && JSON.stringify(body),
    });
    const data = JSON.parse((await response.text()) || '{}');
    if (!response.ok && !path.endsWith(':live'))
      throw new Error(`${verb} ${path}: ${data.error.message}`);
    return response.ok ? data : undefined;
  }
  const container = async (id) =>
    (await call('GET', `accounts/containers:lookup?tagId=${id}`)).path;
  const list = async (id, what, key) =>
    (await call('GET', `${await container(id)}/${what}`))[key] ?? [];
  const workspaces = (id = ID) => list(id, 'workspaces', 'workspace');

  /** Finds or creates the workspace. */
  async function workspace(name, id = ID) {
    const existing = (await workspaces(id)).find((one) => one.name === name);
    const { path } =
      existing ?? (await call('POST', `${await container(id)}/workspaces`, { name }));
    const find = async (kind, entity) =>
      (await call('GET', `${path}/${kind}s`))[kind].find((one) => one.name === entity);
    return {
      find,
      create: (kind, body) => call('POST', `${path}/${kind}s`, body),
      async update(kind, entity, fields) {
        const stored = await find(kind, entity);
        return call('PUT', stored.path, { ...stored, ...fields });
      },
      delete: async (kind, entity) => call('DELETE', (await find(kind, entity)).path),
      async version({ publish = false } = {}) {
        const { containerVersion } = await call('POST', `${path}:create_version`, {
          name: 'By hand',
        });
        if (publish) await call('POST', `${containerVersion.path}:publish`);
        return containerVersion;
      },
    };
  }

  return {
    call,
    workspace,
    workspaces,
    /** The live version as the API gives it, or undefined. */
    live: async (id = ID) => call('GET', `${await container(id)}/versions:live`),
    version: async (number, id = ID) => call('GET', `${await container(id)}/versions/${number}`),
    versions: async (id = ID) =>
      (await list(id, 'version_headers', 'containerVersionHeader')).map(
        (one) => one.containerVersionId,
      ),
    environments: (id = ID) => list(id, 'environments', 'environment'),
  };
}

/**
 * A project folder whose CLI talks to a fresh emulator over HTTP. Each run's result also has the
 * `requests` and `writes` it made, and all traffic is held against Google's discovery document.
 * Set `gtm.intercept` to inject faults; its `index` counts from the start of the run.
 */
export async function gtmProject(files = {}, options = {}) {
  const exchanges = [];
  const isOurs = ({ headers }) => headers.authorization !== 'Bearer colleague';
  let [seen, isIntercepting] = [0, false];
  const emulator = await startEmulator({
    ...options,
    onExchange(exchange) {
      if (isOurs(exchange)) exchanges.push(exchange);
      options.onExchange?.(exchange);
    },
    async intercept(request) {
      // What an interceptor does as the colleague is not intercepted in turn.
      if (!gtm.intercept || isIntercepting) return undefined;
      isIntercepting = true;
      try {
        return await gtm.intercept({ ...request, index: seen++ });
      } finally {
        isIntercepting = false;
      }
    },
  });
  onTestFinished(async () => {
    await emulator.close();
    if (discoveryAvailable)
      expect(exchanges.flatMap((one) => discoveryViolations(one))).toEqual([]);
  });

  const env = { GTMCTL_ENDPOINT: emulator.url, GTMCTL_QUOTA: '100000/1' };
  const folder = project(files, env);
  const gtm = {
    ...folder,
    ...colleague(emulator.url),
    emulator,
    env,
    intercept: undefined,
    async run(args, runOptions) {
      const start = exchanges.length;
      seen = 0;
      const result = await folder.run(args, runOptions);
      const own = exchanges.slice(start);
      const methods = (list) => list.map(({ method }) => method);
      return {
        ...result,
        exchanges: own,
        requests: methods(own),
        writes: methods(own.filter(({ verb }) => verb !== 'GET')),
      };
    },
    /** `apply --publish` that must succeed, then a plan that must be empty. */
    async deploy(flags = [], runOptions) {
      const result = await gtm.run(['apply', '--publish', ...flags], runOptions);
      expect(result.code, result.output).toBe(0);
      const picks = flags.flatMap((flag, index) =>
        ['--config', '--container'].includes(flag) ? [flag, flags[index + 1]] : [],
      );
      gtm.intercept = undefined;
      const again = await gtm.run(['plan', '--exit-code', ...picks], runOptions);
      expect(again.code, again.output).toBe(0);
      return result;
    },
  };
  return gtm;
}
