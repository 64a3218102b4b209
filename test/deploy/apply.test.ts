import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { project } from '../support/cli.js';
import {
  named,
  names,
  shop,
  site,
  tag,
  templateText,
  times,
  trigger,
} from '../support/definitions.js';
import { gtmProject, ID } from '../support/gtm.js';

describe('request budgets', () => {
  test('60 entities go live in 13 requests, a change in 10, and nothing in 3 reads', async () => {
    const gtm = await gtmProject(site(shop(20)));
    const first = await gtm.deploy();
    expect(first.requests.length).toBeLessThanOrEqual(13);
    expect(first.stdout).toContain('Tags: 20 created, 0 updated, 0 skipped');
    expect(first.stdout).toMatch(
      /Published version 2\. https:\/\/tagmanager\.google\.com\/.*\/versions\/2/,
    );

    gtm.write(site(shop(20, 'b')));
    expect((await gtm.deploy()).requests.length).toBeLessThanOrEqual(10);
    // A new GA4 tag brings GTM's additions back, and they take a request to remove.
    gtm.write(site(shop(21, 'b')));
    expect((await gtm.deploy()).requests.length).toBeLessThanOrEqual(11);

    const idle = await gtm.deploy();
    expect([idle.requests.length, idle.writes]).toEqual([3, []]);
    expect(idle.stdout).toContain('Tags: 0 created, 0 updated, 21 skipped');
    expect(await gtm.versions()).toEqual(['1', '2', '3', '4']);
    expect((await gtm.workspaces()).map(({ name }) => name)).toEqual(['Default Workspace']);
  });

  test('each further 200 changes and each new template take one more', async () => {
    const templates = times(2, (n) => ({ name: `Vendor ${n}`, file: `${n}.tpl` }));
    const files = Object.fromEntries(
      times(2, (n) => [
        `containers/${n}.tpl`,
        templateText('Any name', `data.gtmOnSuccess(${n});`),
      ]),
    );
    const gtm = await gtmProject({ ...files, ...site({ ...shop(150), templates }) });
    const { requests, exchanges } = await gtm.deploy();
    expect(requests.length).toBeLessThanOrEqual(13 + 2 + 2);
    expect(Math.max(...exchanges.map(({ body }) => body?.changes?.length ?? 0))).toBe(200);
  });

  test('plan only reads, also when a new tag uses a new trigger', async () => {
    const gtm = await gtmProject(site({ tags: [tag('A')] }));
    await gtm.deploy();
    gtm.write(
      site({ triggers: [trigger('New')], tags: [tag('B', 'b', { firingTriggers: ['New'] })] }),
    );
    const { code, requests, writes, stdout } = await gtm.run('plan');
    expect([code, requests.length, writes]).toEqual([0, 4, []]);
    expect(stdout).toContain('+ firingTriggers: New');
  });
});

test('--no-bulk writes one entity a call', async () => {
  const gtm = await gtmProject(site(shop(2)));
  const { writes } = await gtm.deploy(['--no-bulk']);
  expect(writes).not.toContain('workspaces.bulk_update');
  expect(writes.filter((method) => method === 'tags.create')).toHaveLength(2);
});

test('when only the latest version matches, it is published and no new one is made', async () => {
  const gtm = await gtmProject(site({ tags: [tag('A')] }));
  gtm.intercept = ({ method }) => (method === 'versions.publish' ? { status: 403 } : undefined);
  expect((await gtm.run('apply --publish')).code).toBe(1);
  gtm.intercept = undefined;
  expect((await gtm.deploy()).writes).toEqual(['versions.publish', 'versions.update']);
});

test('the notes carry the summary, the commit and the version replaced', async () => {
  const gtm = await gtmProject(site({ tags: [tag('A')] }));
  await gtm.deploy();
  gtm.write(site({ tags: [tag('A'), tag('B')] }));
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...args], {
      cwd: gtm.cwd,
    })
      .toString()
      .trim();
  git('init', '-q');
  git('add', '.');
  git('commit', '-qm', 'Add: B');
  await gtm.deploy();
  const commit = git('rev-parse', 'HEAD');
  const { name, description } = await gtm.live();
  const [prose, record] = description.split('\ngtmctl:');
  expect(name).toMatch(
    new RegExp(`^gtmctl - Add B, \\d{4}-\\d\\d-\\d\\d \\(${commit.slice(0, 7)}\\)$`),
  );
  expect(JSON.parse(record)).toMatchObject({
    format: 2,
    replaces: '2',
    commit,
    subject: 'Add: B',
    owner: 'containers/site.yaml',
    ids: { tag: '3-4' },
  });
  expect(prose).toBe(`Deployed by gtmctl: 1 created, 0 updated, 0 deleted.
+ tag "B"

Commit ${commit}
Replaces version 2.`);
});

describe('on a terminal', () => {
  test('publishing asks first, and no means no write', async () => {
    const gtm = await gtmProject(site({ tags: [tag('A')] }));
    const declined = await gtm.run('apply --publish', { answers: ['n'] });
    expect([declined.code, declined.writes]).toEqual([1, []]);
    expect(declined.stderr).toContain(`Publish to ${ID}?`);
    await gtm.deploy([], { answers: ['y'] });
  });

  test('deleting asks too, unless --yes; other writes do not', async () => {
    const gtm = await gtmProject(site({ tags: [tag('A')] }));
    expect((await gtm.run('apply', { answers: [] })).code).toBe(0);
    await gtm.deploy();
    gtm.write(site({ prune: true }));
    expect(await gtm.run('apply', { answers: [] })).toMatchObject({ code: 1, writes: [] });
    await gtm.deploy(['--yes'], { answers: [] });
  });
});

test('with no command the flags mean apply, or rollback', async () => {
  const gtm = await gtmProject({ 'shop.json': { container: 'Shop', tags: [tag('A')] } });
  const flags = `--config shop.json --container ${ID} --workspace Spring`;
  expect((await gtm.run(`${flags} --validate --publish`)).stdout).toContain(
    'Workspace "Spring": no conflicts, became version 2',
  );
  gtm.write({ 'shop.json': { container: 'Shop', tags: [tag('A'), tag('B')] } });
  await gtm.deploy(flags.split(' '));
  expect((await gtm.run(`${flags} --rollback-to-version 2`)).code).toBe(0);
  expect(names(await gtm.live(), 'tag')).toEqual(['A']);
});

test('--format json gives one document, also for a failure', async () => {
  const gtm = await gtmProject(site({ tags: [tag('A')] }));
  expect((await gtm.deploy(['--format', 'json'])).json()).toMatchObject({
    changed: true,
    containers: [
      {
        container: ID,
        status: 'published',
        version: '2',
        counts: { tag: { created: 1 } },
        plan: { changes: [{ name: 'A' }] },
      },
    ],
  });
  expect(named(await gtm.live(), 'tag', 'A')).toBeDefined();
  gtm.write(site({ tags: [tag('A:')] }));
  expect((await gtm.run('apply --format json')).json().problems).toMatchObject([
    { severity: 'error', file: 'containers/site.yaml', line: 3 },
  ]);
});

test('--local says so, keeps its state between runs, and a plan leaves none', async () => {
  const { run, cwd } = project(site({ tags: [tag('A')] }));
  expect(await run('plan --local --exit-code')).toMatchObject({
    code: 2,
    stdout: expect.stringContaining('local emulator'),
  });
  expect(existsSync(join(cwd, '.gtmctl'))).toBe(false);
  expect((await run('apply --local --publish')).code).toBe(0);
  expect((await run('plan --local --exit-code')).code).toBe(0);
  expect((await run('versions --local')).stdout).toMatch(/^2 +live +1 /m);
});
