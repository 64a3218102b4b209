import { expect, test } from 'vitest';
import { gitIn } from '../action/runner.js';
import { ga4Event, names, shop, site, tag, variable } from '../support/definitions.js';
import { gtmProject, ID } from '../support/gtm.js';

const MARKETS = [ID, 'GTM-BBBBBBB', 'GTM-CCCCCCC'];
const pathOf = async (gtm, id = ID) =>
  (await gtm.call('GET', `accounts/containers:lookup?tagId=${id}`)).path;
const count = async (run) => (await run).requests.length;

test.for([
  ['with', 0],
  ['without', 1],
])('each job stays within its requests, %s a path', async ([, lookup]) => {
  const gtm = await gtmProject();
  const path = lookup ? undefined : await pathOf(gtm);
  const write = (edition, more = []) => {
    const entities = shop(3, edition);
    gtm.write(site({ path, ...entities, tags: [...entities.tags, ...more] }));
  };
  write('a');
  expect(await count(gtm.deploy())).toBeLessThanOrEqual(13 + lookup);
  const first = (await gtm.live()).containerVersionId;
  expect(await count(gtm.deploy())).toBe(2 + lookup);
  write('b');
  expect(await count(gtm.run('plan'))).toBe(3 + lookup);
  expect(await count(gtm.deploy())).toBe(8 + lookup);
  write('b', [ga4Event('New')]);
  const { requests, stdout } = await gtm.deploy();
  expect(stdout).toContain('Google Analytics G-TEST000001');
  expect(requests.length).toBeLessThanOrEqual(11 + lookup);
  const back = await gtm.run(`rollback --container ${ID} --to-version ${first}`);
  expect(back.requests.indexOf('versions.publish') + 1).toBe(2 + lookup);
});

test('three markets change within one window of the quota, each behind the publish gate', async () => {
  const gtm = await gtmProject();
  const containers = [];
  for (const id of MARKETS) containers.push({ id, path: await pathOf(gtm, id) });
  gtm.write({ 'containers/site.yaml': { containers, ...shop(2) } });
  await gtm.deploy();
  gtm.write({ 'containers/site.yaml': { containers, ...shop(2, 'b') } });
  const { requests, stderr } = await gtm.run('apply --publish --quota 25/100');
  expect(stderr).not.toContain('waiting');
  expect(requests).toHaveLength(24);
  expect(requests.slice(-6)).toEqual(MARKETS.flatMap(() => ['versions.live', 'versions.publish']));
  expect((await gtm.run('plan --exit-code')).code).toBe(0);
});

test.for(['published', 'new', 'missing'])(
  'a path to a %s other container changes nothing there',
  async (kind) => {
    const [, other] = MARKETS;
    const gtm = await gtmProject({ 'other.yaml': { container: other, tags: [tag('Theirs')] } });
    if (kind === 'published') await gtm.deploy(['--config', 'other.yaml']);
    const path = kind === 'missing' ? 'accounts/1/containers/2' : await pathOf(gtm, other);
    const before = await gtm.versions(other);
    for (const value of ['a', 'b']) {
      gtm.write(site({ path, variables: [variable('Ours', value)] }));
      await gtm.deploy();
    }
    expect((await gtm.run(`rollback --container ${ID}`)).code).toBe(0);
    expect(names(await gtm.live(), 'variable')).toEqual(['Ours']);
    expect(await gtm.versions(other)).toEqual(before);
    expect((await gtm.run('doctor')).output).toContain(`Write \`path: ${await pathOf(gtm)}\``);
  },
);

test('a path is not inherited, and must have the form of one', async () => {
  const gtm = await gtmProject({
    ...site({ base: 'shared/base.yaml' }),
    'containers/shared/base.yaml': { path: 'accounts/1/containers/2' },
  });
  expect((await gtm.run('plan')).requests[0]).toBe('containers.lookup');
  gtm.write(site({ path: 'accounts/1/containers/2/../3' }));
  expect(await gtm.run('plan')).toMatchObject({
    code: 1,
    requests: [],
    stderr: expect.stringMatching(/site.yaml:2.*not a container's path/),
  });
});

test('what GTM adds to an unread workspace is undone in a second version', async () => {
  const gtm = await gtmProject(site(shop(1)));
  await gtm.deploy();
  gtm.write(site(shop(1, 'b')));
  let isAdded = false;
  gtm.intercept = async ({ method }) => {
    if (method !== 'workspaces.create_version' || isAdded) return;
    isAdded = true;
    const parameter = [{ type: 'template', key: 'destinationId', value: 'G-TEST000001' }];
    await (
      await gtm.workspace('gtmctl')
    ).create('tag', {
      name: 'Google Analytics G-TEST000001',
      type: 'dest_ga',
      parameter,
      firingTriggerId: ['2147479573'],
    });
  };
  const { requests } = await gtm.deploy();
  expect(requests.filter((one) => one === 'workspaces.create_version')).toHaveLength(2);
  expect(names(await gtm.live(), 'tag')).toEqual(['Tag 1']);
  expect((await gtm.workspaces()).map(({ name }) => name)).not.toContain('gtmctl');
});

test('containers are read at once', async () => {
  let release;
  const gtm = await gtmProject({}, { onExchange: () => release?.() });
  const containers = [];
  for (const id of MARKETS) containers.push({ id, path: await pathOf(gtm, id) });
  gtm.write({ 'containers/site.yaml': { containers } });
  let held;
  // The first request gets no reply until another one has had its own.
  gtm.intercept = ({ index, url }) => {
    if (index > 0) return undefined;
    held = url;
    return new Promise((resolve) => (release = resolve));
  };
  const { code, exchanges } = await gtm.run('plan');
  expect([code, exchanges.findIndex(({ url }) => url === held) > 0]).toEqual([0, true]);
});

async function repository() {
  const containers = MARKETS.map((id) => ({ id, overrides: { currency: 'EUR' } }));
  const definition = (more = {}) => ({
    'containers/site.yaml': {
      base: 'shared/base.yaml',
      containers: containers.with(1, { ...containers[1], ...more }),
    },
  });
  const gtm = await gtmProject({
    ...definition(),
    'containers/shared/base.yaml': {
      values: { currency: null },
      variables: [variable('Currency', '${currency}')],
      tags: [tag('Chat', { $file: 'chat.html' })],
    },
    'containers/shared/chat.html': '<p>one</p>',
  });
  await gtm.deploy();
  const git = gitIn(gtm.cwd);
  git('init');
  const commit = () => [git('add', '.'), git('commit', '--message=Change')];
  commit();
  const planned = async () =>
    (await gtm.run('plan --changed-since HEAD --format json'))
      .json()
      .containers.map(({ container }) => container);
  return { gtm, definition, commit, planned };
}

test('--changed-since passes over a container that compiles to the same, with no request', async () => {
  const { gtm, definition, planned } = await repository();
  gtm.write({ 'containers/site.yaml': `# Moves every line.\n${gtm.read('containers/site.yaml')}` });
  expect(await gtm.run('plan --changed-since HEAD --exit-code')).toMatchObject({
    code: 0,
    requests: [],
    stdout: expect.stringContaining('Passed over 3 containers'),
  });

  for (const change of [
    { overrides: { currency: 'CHF' } },
    { prune: true },
    { syncedWith: 'GTM-BBBBBBB@2' },
    { environments: [{ name: 'QA' }] },
  ]) {
    gtm.write(definition(change));
    expect(await planned()).toEqual(['GTM-BBBBBBB']);
  }
  expect((await gtm.run('plan --changed-since HEAD --format markdown')).stdout).toContain(
    'Passed over 2 containers',
  );
  gtm.write({ ...definition(), 'containers/shared/chat.html': '<p>two</p>' });
  expect(await planned()).toEqual(MARKETS);
});

test('--changed-since plans every container after an upgrade, or when the commit does not load', async () => {
  const { gtm, definition, commit, planned } = await repository();
  gtm.write({ 'package.json': { devDependencies: { gtmctl: '1.0.0' } } });
  commit();
  expect(await planned()).toEqual([]);
  gtm.write({ 'package.json': { devDependencies: { gtmctl: '1.1.0' } } });
  expect(await planned()).toEqual(MARKETS);

  gtm.write(definition({ tgas: [] }));
  commit();
  gtm.write(definition());
  expect(await planned()).toEqual(MARKETS);
  expect(await gtm.run('plan --changed-since nothing')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no commit "nothing"'),
  });
});

test('a rollback finds the path beside a broken base and a broken file', async () => {
  const gtm = await gtmProject();
  const path = await pathOf(gtm);
  for (const edition of ['a', 'b']) {
    gtm.write(site({ path, ...shop(1, edition) }));
    await gtm.deploy();
  }
  gtm.write({ ...site({ path, base: 'missing.yaml' }), 'containers/other.yaml': 'tags: [' });
  const { code, requests } = await gtm.run(`rollback --container ${ID}`);
  expect(code).toBe(0);
  expect(requests).not.toContain('containers.lookup');
});
