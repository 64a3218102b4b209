// Each test changes GTM, or the server, at the one moment that only a single check covers.
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { named, names, parameter, site, tag } from '../support/definitions.js';
import { gtmProject, ID } from '../support/gtm.js';

/** Versions 2 and 3, of which 3 is live. */
async function deployedTwice() {
  const gtm = await gtmProject(site({ tags: [tag('A', 'old')] }));
  await gtm.deploy();
  gtm.write(site({ tags: [tag('A', 'new')] }));
  await gtm.deploy();
  return gtm;
}

/** Runs `action` just before the first request that matches. */
function before(gtm, matches, action) {
  gtm.intercept = async (request) => {
    if (!matches(request)) return;
    gtm.intercept = undefined;
    await action();
  };
}

const liveVersion = async (gtm) => (await gtm.live()).containerVersionId;

test.each([
  ['apply --publish', 4],
  [`publish --container ${ID} --version 2`, 2],
])('`%s` does not publish a version that changed after it was read', async (command, number) => {
  const gtm = await deployedTwice();
  gtm.write(site({ tags: [tag('A', 'newer')] }));
  before(
    gtm,
    ({ method }) => method === 'versions.publish',
    async () => {
      const version = await gtm.version(number);
      await gtm.call('PUT', version.path, { ...version, name: 'Edited by hand' });
    },
  );
  const { code, requests } = await gtm.run(command);
  expect(requests).toContain('versions.publish');
  expect([code, await liveVersion(gtm)]).toEqual([1, '3']);
});

test.each(['apply --publish', `rollback --container ${ID} --only tag:A`])(
  '`%s` does not publish over a version that went live while it wrote',
  async (command) => {
    const gtm = await deployedTwice();
    gtm.write(site({ tags: [tag('A', 'newer')] }));
    const { path } = await gtm.version(2);
    before(
      gtm,
      ({ method }) => method === 'workspaces.create_version',
      () => gtm.call('POST', `${path}:publish`),
    );
    const { code, requests } = await gtm.run(command);
    expect(requests).not.toContain('versions.publish');
    expect([code, await liveVersion(gtm)]).toEqual([1, '2']);
  },
);

/** The same containers as the project's emulator serves, in another account. */
async function inAnotherAccount({ call, emulator: { url } }) {
  const { accountId } = await call('GET', `accounts/containers:lookup?tagId=${ID}`);
  const account = '7000000002';
  const server = createServer(async (request, response) => {
    const reply = await fetch(url + request.url.replaceAll(account, accountId), {
      method: request.method,
      headers: { 'content-type': 'application/json' },
      body: (await text(request)).replaceAll(account, accountId) || undefined,
    });
    response.writeHead(reply.status, { 'content-type': 'application/json' });
    response.end((await reply.text()).replaceAll(accountId, account));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

test("a saved plan is refused for another server's container with the same id", async () => {
  const gtm = await gtmProject(site({ tags: [tag('A')] }));
  expect((await gtm.run('plan --out plan.json')).code).toBe(0);
  const env = { GTMCTL_ENDPOINT: await inAnotherAccount(gtm) };
  expect(await gtm.run('apply --plan plan.json --publish', { env })).toMatchObject({
    code: 1,
    writes: [],
    stderr: expect.stringContaining('another container'),
  });
  await gtm.deploy(['--plan', 'plan.json']);
});

test('`rollback --only` writes nothing when live moves between its two reads', async () => {
  const gtm = await deployedTwice();
  const workspace = await gtm.workspace('Theirs');
  await workspace.create('trigger', { name: 'Urgent fix', type: 'pageview' });
  let reads = 0;
  before(
    gtm,
    ({ method }) => method === 'versions.live' && ++reads === 2,
    () => workspace.version({ publish: true }),
  );
  const result = await gtm.run(`rollback --container ${ID} --only tag:A`);
  expect(result).toMatchObject({ code: 1, writes: [] });
  const live = await gtm.live();
  expect(names(live, 'trigger')).toEqual(['Urgent fix']);
  expect(parameter(named(live, 'tag', 'A'), 'html').value).toBe('new');
});
