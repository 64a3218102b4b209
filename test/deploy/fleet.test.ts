import { expect, test } from 'vitest';
import { FILE, tag, times } from '../support/definitions.js';
import { gtmProject } from '../support/gtm.js';

const IDS = times(4, (n) => `GTM-MARKET${n}`);
const markets = (html, last = {}) => ({
  [FILE]: {
    tags: [tag('A', html)],
    containers: IDS.map((id, index) => ({
      id,
      name: `Market ${index + 1}`,
      ...(index === 3 && last),
    })),
  },
});
const liveIds = (gtm) =>
  Promise.all(IDS.map(async (id) => (await gtm.live(id)).containerVersionId));

async function deployed(options) {
  const gtm = await gtmProject(markets('one'), options);
  await gtm.deploy();
  return gtm;
}

test('all are built before any is published, and a table says how to undo each', async () => {
  const gtm = await deployed();
  gtm.write(markets('two'));
  const { requests, stdout, stderr } = await gtm.deploy();
  expect(requests.lastIndexOf('workspaces.create_version')).toBeLessThan(
    requests.indexOf('versions.publish'),
  );
  expect(requests.lastIndexOf('version_headers.latest')).toBeLessThan(
    requests.indexOf('workspaces.create'),
  );
  expect(requests.length).toBeLessThan(10 * IDS.length);
  expect(stderr).toContain('[4/4] Writing Market 4 (GTM-MARKET4)');
  expect(stdout.trimEnd().split('\n').at(-1)).toMatch(
    /^Market 4 \(GTM-MARKET4\) +published +3 +gtmctl rollback --container GTM-MARKET4 --to-version 2 --from-version 3$/,
  );

  expect((await gtm.run(`rollback --config ${FILE}`)).code).toBe(0);
  expect(await liveIds(gtm)).toEqual(['2', '2', '2', '2']);
});

test('a guard on the last container stops the run before a write to the first', async () => {
  const gtm = await deployed();
  gtm.write(markets('two', { clients: [{ name: 'GA4', type: 'ga4' }] }));
  expect(await gtm.run('apply --publish')).toMatchObject({
    code: 1,
    writes: [],
    stderr: expect.stringContaining('In Market 4'),
  });
});

test('a version that cannot be built holds all back, and the next run reuses the others', async () => {
  const gtm = await deployed({ switches: { refuseUnknownTypes: true } });
  gtm.write(markets('two', { tags: [{ name: 'B', type: 'no_such_type' }] }));
  const { code, stdout } = await gtm.run('apply --publish');
  expect([code, await liveIds(gtm)]).toEqual([1, ['2', '2', '2', '2']]);
  expect(stdout).toMatch(/MARKET3\) +built +3\nMarket 4 \(GTM-MARKET4\) +failed/);
  gtm.write(markets('two'));
  await gtm.deploy();
  expect(await liveIds(gtm)).toEqual(['3', '3', '3', '3']);
});

test('--container picks by id or name, and refuses one that is not defined', async () => {
  const gtm = await deployed();
  gtm.write(markets('two'));
  await gtm.deploy(['--container', 'gtm-market1', '--container', 'Market 3']);
  expect(await liveIds(gtm)).toEqual(['3', '2', '3', '2']);
  expect(await gtm.run('apply --container GTM-MARKET5')).toMatchObject({ code: 1, requests: [] });
});

test('lists are read to their last page', async () => {
  const gtm = await deployed({ pageSize: 1 });
  gtm.write(markets('two'));
  await gtm.run('apply');
  expect((await gtm.deploy()).writes).not.toContain('workspaces.create');
  const { containers } = (await gtm.run('versions --format json')).json();
  expect(
    containers.map(({ versions }) =>
      versions.map(({ version, live }) => `${version}${live ? '*' : ''}`).join(),
    ),
  ).toEqual(IDS.map(() => '3*,2,1'));
});

test('a long change that markets share is spelt out once, and one that differs each time', async () => {
  const script = (last) => `one\ntwo\nthree\nfour\n${last}`;
  const gtm = await gtmProject(markets(script('shared'), { tags: [tag('A', script('own'))] }));
  const { stdout } = await gtm.run('plan');
  expect(stdout.match(/\+ (shared|own)$/gm)).toEqual(['+ shared', '+ own']);
  expect(stdout.match(/the same as in Market 1 \(GTM-MARKET1\)/g)).toHaveLength(2);
});
