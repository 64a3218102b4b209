import { describe, expect, test } from 'vitest';
import { emulate, ID, refusal, scratch } from './client.js';
import { deleted, html, namesOf, updated } from './entities.js';

test('a free container has three workspaces, each with its own name', async () => {
  const { open, emulator } = await scratch();
  expect((await refusal(open('Work'))).message).toBe('Found entity with duplicate name.');
  emulator.switches.duplicateWorkspaceNames = true;
  await open('Work');
  expect((await refusal(open('Fourth'))).code).toBe(400);
  emulator.switches.workspaceLimitStatus = 429;
  expect((await refusal(open('Fourth'))).code).toBe(429);
  emulator.switches.premium = true;
  await open('Fourth');
});

test('deleting the last workspace yields a new Default Workspace', async () => {
  const { containers, lookup } = await emulate();
  const parent = await lookup();
  const list = async () => (await containers.workspaces.list({ parent })).data.workspace!;
  const [first] = await list();
  await containers.workspaces.delete({ path: first.path! });
  expect(namesOf(await list())).toEqual(['Default Workspace']);
  expect((await list())[0].workspaceId).not.toBe(first.workspaceId);
});

test('disabling a built-in with the bare workspace path deletes the workspace', async () => {
  const { workspaces, path, ...work } = await scratch();
  await work.enable('pageUrl', 'event');
  const type = ['event'];
  await workspaces.built_in_variables.delete({ path: `${path}/built_in_variables`, type });
  const { data } = await workspaces.built_in_variables.list({ parent: path });
  expect(namesOf(data.builtInVariable)).toEqual(['Page URL']);
  await workspaces.built_in_variables.delete({ path, type });
  expect((await refusal(work.status())).code).toBe(404);
});

describe('a stale workspace', () => {
  /** A colleague changed the tag Shared after our workspace was made. */
  async function stale(switches = {}) {
    const { emulator, open } = await emulate({ switches });
    emulator.seed(ID, { tag: [html('Shared')] });
    const [ours, theirs] = [await open('Ours'), await open('Theirs')];
    const [shared] = await theirs.tags();
    await theirs.update({ ...shared, notes: 'Theirs' });
    await theirs.version();
    return { ...ours, shared };
  }

  test('is merged when it is versioned', async () => {
    const work = await stale();
    await work.tag(html('Ours'));
    expect((await work.version()).containerVersion!.tag).toMatchObject([
      { name: 'Shared', notes: 'Theirs' },
      { name: 'Ours' },
    ]);
  });

  test('needs a sync first under staleWorkspace=refuse', async () => {
    const work = await stale({ staleWorkspace: 'refuse' });
    await work.tag(html('Ours'));
    expect(await work.version()).toEqual({ syncStatus: { syncError: true } });
    await work.workspaces.sync({ path: work.path });
    expect((await work.version()).containerVersion!.tag).toHaveLength(2);
  });

  test.each([true, false])('is synced by a preview: %s', async (previewSyncs) => {
    const work = await stale({ previewSyncs });
    await work.preview();
    expect((await work.tags())[0].notes).toBe(previewSyncs ? 'Theirs' : undefined);
  });

  test('cannot be versioned until its conflict is resolved', async () => {
    const { workspaces, path, ...work } = await stale();
    const tag = await work.update({ ...work.shared, notes: 'Ours' });
    const { data } = await workspaces.sync({ path });
    expect(data).toMatchObject({
      syncStatus: { mergeConflict: true },
      mergeConflict: [
        {
          entityInWorkspace: { tag: { notes: 'Ours' }, changeStatus: 'updated' },
          entityInBaseVersion: { tag: { notes: 'Theirs' } },
        },
      ],
    });
    expect((await work.status()).mergeConflict).toEqual(data.mergeConflict);
    expect(await work.version()).toEqual({ syncStatus: { mergeConflict: true } });

    const resolve = (fingerprint: string) =>
      workspaces.resolve_conflict({ path, fingerprint, requestBody: updated({ tag }) });
    expect((await refusal(resolve('1'))).message).toContain('fingerprint');
    await resolve(tag.fingerprint!);
    expect((await work.version()).containerVersion!.tag).toMatchObject([{ notes: 'Ours' }]);
  });

  test('conflicts when it deleted what the other side changed', async () => {
    const { workspaces, path, ...work } = await stale();
    await work.bulk(deleted({ tag: work.shared }));
    const [conflict] = (await workspaces.sync({ path })).data.mergeConflict!;
    expect(conflict.entityInWorkspace!.changeStatus).toBe('deleted');
    await workspaces.resolve_conflict({ path, requestBody: conflict.entityInBaseVersion });
    expect(await work.status()).toEqual({});
  });
});

describe('each platform', () => {
  test('a server container has a GA4 client, and its own All Pages', async () => {
    const { workspaces, path: parent, ...work } = await scratch({}, 'server');
    const { client } = (await workspaces.clients.list({ parent })).data;
    expect(client).toMatchObject([{ name: 'GA4', type: 'gaaw_client' }]);
    const tag = (id: string) => work.tag({ name: 'GA4', type: 'sgtmgaaw', firingTriggerId: [id] });
    expect((await refusal(tag('2147479553'))).message).toContain('unknown trigger');
    await tag('2147479574');
    const requestBody = { name: 'Exclude', type: 'tf_exclude_params' };
    await workspaces.transformations.create({ parent, requestBody });
  });

  test.each([
    ['amp', 'ampReferrer', 'Document Referrer'],
    ['iosSdk5', 'appId', 'App ID'],
  ])('%s has its own built-ins and no clients', async (context, type, name) => {
    const work = await scratch({}, context);
    expect(namesOf((await work.enable(type)).builtInVariable)).toEqual([name]);
    expect((await refusal(work.enable('clickText'))).code).toBe(400);
    const { features } = (await work.containers.get({ path: work.parent })).data;
    expect(features).toMatchObject({ supportClients: false, supportTemplates: false });
    const requestBody = { name: 'GA4', type: 'gaaw_client' };
    const request = work.workspaces.clients.create({ parent: work.path, requestBody });
    expect((await refusal(request)).code).toBe(400);
  });

  test('zones need a premium account', async () => {
    const { workspaces, path: parent, emulator } = await scratch();
    const create = () => workspaces.zones.create({ parent, requestBody: { name: 'Zone' } });
    expect((await workspaces.zones.list({ parent })).data).toEqual({});
    expect((await refusal(create())).code).toBe(404);
    emulator.switches.premium = true;
    expect((await create()).data.name).toBe('Zone');
  });

  test('an update replaces the name and description, and checks the fingerprint', async () => {
    const { workspaces, path } = await scratch();
    const { fingerprint } = (await workspaces.get({ path })).data;
    const requestBody = { name: 'Work', description: 'New' };
    const update = () => workspaces.update({ path, fingerprint, requestBody });
    await update();
    expect((await workspaces.get({ path })).data).toMatchObject(requestBody);
    expect((await refusal(update())).message).toContain('fingerprint');
  });

  test('a Google tag config fails as googtag, and always as a second of its type', async () => {
    const { workspaces, path: parent } = await scratch();
    const create = (type: string) =>
      workspaces.gtag_config.create({ parent, requestBody: { type } });
    expect((await refusal(create('googtag'))).code).toBe(500);
    await create('ogt_auto_events');
    expect((await refusal(create('ogt_auto_events'))).code).toBe(429);
  });
});
