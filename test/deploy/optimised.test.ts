import { expect, test } from 'vitest';
import { ga4Event, names, parameter, tag, variable } from '../support/definitions.js';
import { team } from './team/support.js';

const flag = (key, value) => ({ type: 'boolean', key, value: String(value) });
const firingTriggers = ['Initialization - All Pages'];
const destination = {
  name: 'GA',
  type: 'dest_ga',
  firingTriggers,
  parameter: { destinationId: 'G-TEST000001' },
};
const config = async (gtm, type) => (await gtm.live()).gtagConfig.find((one) => one.type === type);
const collects = async (gtm) =>
  parameter(await config(gtm, 'ogt_1p_data_v2'), 'isAutoEnabled').value;

test.each([
  ['a version', (gtm, edit) => gtm.byHand(edit, { publish: false })],
  ['the workspace', async (gtm, edit) => edit(await gtm.workspace('gtmctl'))],
])("a colleague's unpublished Settings in %s are their work", async (_, save) => {
  const gtm = await team({}, [{ tags: [tag('A')] }]);
  await save(gtm, async () => {
    const { path } = (await gtm.workspaces()).at(-1);
    await gtm.call('POST', `${path}/gtag_config`, {
      type: 'ogt_cross_domain',
      parameter: [flag('enableCrossDomain', true)],
    });
  });
  gtm.define({ tags: [tag('A'), ga4Event('Sale')] });
  expect(await gtm.refusal()).toMatch(/ogt_cross_domain[^]*--include-unpublished/);
  await gtm.deploy(['--include-unpublished']);
  expect((await gtm.live()).gtagConfig.map(({ type }) => type)).toEqual(['ogt_cross_domain']);
});

test("with serverAdded: keep, a colleague's unpublished switch to automatic collection does not ship", async () => {
  const gtm = await team({ serverAdded: 'keep' }, [{ tags: [ga4Event('Sale')] }]);
  const setCollection = (value) => async () => {
    const { path } = (await gtm.workspaces()).at(-1);
    const stored = (await gtm.call('GET', `${path}/gtag_config`)).gtagConfig.find(
      ({ type }) => type === 'ogt_1p_data_v2',
    );
    await gtm.call('PUT', stored.path, { ...stored, parameter: [flag('autoEmailEnabled', value)] });
  };
  await gtm.byHand(setCollection(false));
  await gtm.byHand(setCollection(true), { publish: false });
  gtm.define({ tags: [ga4Event('Sale'), tag('B')] });
  expect(await gtm.refusal()).toMatch(/ogt_1p_data_v2[^]*--include-unpublished/);
});

test.each([{}, { prune: true }])(
  'with %j, a destination tag keeps its configs, with collection off',
  async (settings) => {
    const gtm = await team(settings, []);
    gtm.define({ tags: [destination, ga4Event('Sale')] });
    expect((await gtm.run('plan')).stdout).toContain(
      'automatic collection of personal data switched off',
    );
    // What GTM added to a preview is as good as what it adds to a deploy.
    await gtm.run('apply');
    expect((await gtm.run('plan --workspace gtmctl --exit-code')).code).toBe(0);
    await gtm.deploy();
    gtm.define({ tags: [destination, ga4Event('Sale'), ga4Event('Refund')] });
    await gtm.deploy();
    expect([(await gtm.live()).gtagConfig.length, await collects(gtm)]).toEqual([2, 'false']);
  },
);

test.each([
  [
    'the definition',
    { gtagConfigs: [{ type: 'ogt_1p_data_v2', parameter: { isAutoEnabled: true } }] },
  ],
  ['serverAdded: keep', { serverAdded: 'keep' }],
])('%s can leave collection on', async (_, settings) => {
  expect(await collects(await team(settings, [{ tags: [destination] }]))).toBe('true');
});

test('a Google tag beside a destination tag of its id is refused, through a constant too', async () => {
  const gtm = await team({}, [{ tags: [destination] }]);
  const google = {
    name: 'Google',
    type: 'googleTag',
    firingTriggers,
    parameter: { tagId: '{{Id}}' },
  };
  gtm.define({ variables: [variable('Id', 'G-TEST000001')], tags: [google] });
  expect(await gtm.refusal()).toMatch(
    /"Google" and the destination tag "GA" are both for G-TEST000001[^]*gtmctl pull/,
  );
  await gtm.refusal('plan');
  gtm.define({
    variables: [variable('Id', 'G-TEST000001')],
    tags: [google, { name: 'GA', remove: true }],
  });
  await gtm.deploy();
  expect(names(await gtm.live(), 'tag')).toEqual(['Google']);
});

test("GTM's own compiler errors are printed when it sends them", async () => {
  const gtm = await team({}, [], { switches: { compilerErrorDetails: true } });
  gtm.define({ tags: [{ ...destination, parameter: { destinationId: 'nonsense' } }] });
  expect((await gtm.run('apply --publish')).stderr).toContain('(invalidDestinationTag)');
});

test.each([
  ['Settings', 'workspaces.create', {}],
  ['Settings', 'workspaces.bulk_update', {}],
  ['Settings', 'workspaces.bulk_update', { serverAdded: 'keep' }],
  ['destination tag', 'workspaces.create', {}],
  ['destination tag', 'workspaces.create', { serverAdded: 'keep' }],
])(
  "a colleague's %s, saved just before %s with %j, is not taken for GTM's",
  async (what, before, settings) => {
    const gtm = await team(settings, [{ tags: [tag('A')] }]);
    async function edit(workspace) {
      const { path } = (await gtm.workspaces()).at(-1);
      const id = { type: 'template', key: 'destinationId', value: 'G-THEIRS0001' };
      await (what === 'Settings'
        ? gtm.call('POST', `${path}/gtag_config`, { type: 'ogt_cross_domain' })
        : workspace.create('tag', { name: 'Theirs', type: 'dest_ga', parameter: [id] }));
    }
    gtm.intercept = async ({ method }) => {
      if (method !== before) return;
      gtm.intercept = undefined;
      await (before === 'workspaces.create' ? gtm.byHand(edit, { publish: false }) : edit());
    };
    gtm.define({ tags: [tag('A'), ga4Event('Sale')] });
    const { code, stderr } = await gtm.run('apply --publish');
    expect([code, await gtm.liveId()]).toEqual([1, '2']);
    expect(stderr).toMatch(/differs from the plan in .*(ogt_cross_domain|Theirs)/);
    expect(await gtm.refusal()).toMatch(/(ogt_cross_domain|Theirs)[^]*--include-unpublished/);
  },
);
