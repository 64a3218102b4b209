import { auth, tagmanager, type tagmanager_v2 } from '@googleapis/tagmanager';
import { expect, onTestFinished } from 'vitest';
import { startEmulator, type EmulatorOptions, type Exchange } from '../../src/emulator/index.js';
import { discoveryViolations } from '../support/discovery.js';

export type Api = tagmanager_v2.Tagmanager;
export type Change = tagmanager_v2.Schema$Entity;
type Tag = tagmanager_v2.Schema$Tag;

export const ID = 'GTM-TEST001';
export const ALL_PAGES = '2147479553';

export function client(url: string, token?: string): Api {
  const credentials = new auth.OAuth2();
  credentials.setCredentials({ access_token: token });
  return tagmanager({ version: 'v2', rootUrl: url, retry: false, auth: token && credentials });
}

/** The status and the error body of a request that has to fail. */
export async function refusal(request: Promise<unknown>) {
  const error = await request.then(
    () => expect.unreachable('the request was accepted'),
    (error) => error,
  );
  if (!error.response) throw error;
  return error.response.data.error as {
    code: number;
    message: string;
    status: string;
    errors: { reason: string }[];
    details?: { reason: string }[];
  };
}

/** Short calls on one workspace. */
export function inWorkspace(api: Api, path: string) {
  const { workspaces } = api.accounts.containers;
  const create =
    <T>(resource: { create(params: { parent: string; requestBody: T }): Promise<{ data: T }> }) =>
    async (requestBody: T) =>
      (await resource.create({ parent: path, requestBody })).data;
  return {
    path,
    workspaces,
    tag: create<Tag>(workspaces.tags),
    trigger: create<tagmanager_v2.Schema$Trigger>(workspaces.triggers),
    variable: create<tagmanager_v2.Schema$Variable>(workspaces.variables),
    folder: create<tagmanager_v2.Schema$Folder>(workspaces.folders),
    template: create<tagmanager_v2.Schema$CustomTemplate>(workspaces.templates),
    update: async (tag: Tag) =>
      (await workspaces.tags.update({ path: `${path}/tags/${tag.tagId}`, requestBody: tag })).data,
    enable: async (...type: string[]) =>
      (await workspaces.built_in_variables.create({ parent: path, type })).data,
    bulk: async (...changes: Change[]) =>
      (await workspaces.bulk_update({ path, requestBody: { changes } })).data.changes ?? [],
    tags: async () => (await workspaces.tags.list({ parent: path })).data.tag ?? [],
    status: async () => (await workspaces.getStatus({ path })).data,
    preview: async () => (await workspaces.quick_preview({ path })).data,
    version: async (requestBody = {}) =>
      (await workspaces.create_version({ path, requestBody })).data,
  };
}

/** An emulator for one test, whose answers are checked against the discovery document. */
export async function emulate(options: EmulatorOptions = {}) {
  const exchanges: Exchange[] = [];
  const emulator = await startEmulator({ ...options, onExchange: (e) => exchanges.push(e) });
  onTestFinished(async () => {
    await emulator.close();
    const answers = exchanges.filter(({ status }) => status === 200);
    const violations = answers.flatMap(discoveryViolations);
    expect(violations.filter((violation) => violation.includes(': response'))).toEqual([]);
  });
  const api = client(emulator.url);
  const { containers } = api.accounts;
  const lookup = async (tagId = ID) => (await containers.lookup({ tagId })).data.path!;
  async function open(name = 'Work', publicId = ID) {
    const parent = await lookup(publicId);
    const { data } = await containers.workspaces.create({ parent, requestBody: { name } });
    return { ...inWorkspace(api, data.path!), parent };
  }
  return { emulator, exchanges, api, containers, lookup, open };
}

/** An emulator and a new workspace in it. */
export async function scratch(switches: EmulatorOptions['switches'] = {}, usageContext = 'web') {
  const emulated = await emulate({ switches, autoCreate: () => usageContext });
  return { ...emulated, ...(await emulated.open()) };
}
