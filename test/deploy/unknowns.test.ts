import { describe, expect, test } from 'vitest';
import {
  contents,
  FILE,
  ga4Event,
  named,
  names,
  parameter,
  shop,
  site,
  tag,
  templateText,
  times,
  trigger,
  variable,
} from '../support/definitions.js';
import { gtmProject, ID } from '../support/gtm.js';

function rich(edition) {
  const { variables, triggers, tags } = shop(edition === 'a' ? 3 : 2, edition);
  const id = (one) => ({
    ...one,
    parameter: { ...one.parameter, measurementIdOverride: 'G-TEST000001' },
  });
  return {
    'containers/v.tpl': templateText('Vendor', `data.gtmOnSuccess('${edition}');`),
    ...site({
      prune: true,
      templates: [{ name: 'Vendor', file: 'v.tpl' }],
      variables,
      triggers: [
        ...triggers,
        { name: `Link ${edition}`, type: 'linkClick' },
        { name: `Group ${edition}`, type: 'triggerGroup', triggers: ['Event1', `Link ${edition}`] },
      ],
      tags: [
        ...tags.map(id),
        {
          name: 'Google',
          type: 'googleTag',
          firingTriggers: ['Initialization - All Pages'],
          parameter: { tagId: 'G-TEST000001' },
        },
        { name: 'Vendor', template: 'Vendor', parameter: { account: edition } },
        tag('Script', '{{Click URL}}', {
          firingTriggers: [`Group ${edition}`],
          blockingTriggers: ['Event2'],
          setupTag: 'Vendor',
        }),
      ],
    }),
  };
}

test.each([
  { noBulkUpdate: true },
  { newIdsInTriggers: 'refused' },
  { newIdsInTriggers: 'dropped' },
  { bulkChecks: 'finalState' },
  { bulkLimit: 3 },
  { bulkRefusesKinds: ['customTemplate', 'folder'] },
  { serverAdded: 'off' },
  { serverAdded: 'late' },
  { serverAddedOnUpdate: true },
  { serverAddedOnUpdate: true, newIdsInTriggers: 'dropped' },
  { addDefaults: true },
  { emptyValues: 'dropped' },
  { bareTemplateStatus: true },
  { defaultBuiltIns: true, refuseBuiltInTwice: true, refuseBuiltInInUse: true },
  { refuseUnknownSetupTag: true, refuseUpperSnake: true, caseInsensitiveNames: true },
  {
    hideInitialVersion: true,
    versionWithoutChanges: true,
    publishMovesLatest: true,
    staleWorkspace: 'refuse',
  },
])('with %j, a first deploy and a change both succeed', async (switches) => {
  const [gtm, usual] = [await gtmProject({}, { switches }), await gtmProject()];
  for (const edition of ['a', 'b']) {
    for (const one of [gtm, usual]) {
      one.write(rich(edition));
      await one.deploy(['--allow-mass-delete']);
    }
    const [live, expected] = [contents(await gtm.live()), contents(await usual.live())];
    const triggerIds = ({ tag: tags }) =>
      tags.map(({ name, firingTriggerId, blockingTriggerId }) => [
        name,
        firingTriggerId,
        blockingTriggerId,
      ]);
    expect(switches.addDefaults ? triggerIds(live) : live).toEqual(
      switches.addDefaults ? triggerIds(expected) : expected,
    );
  }
});

test('added defaults are reported once, and are no drift afterwards', async () => {
  const ads = {
    name: 'Ads',
    type: 'adsConversion',
    parameter: { conversionId: 1, conversionLabel: 'x' },
  };
  const gtm = await gtmProject(site({ tags: [ads] }), { switches: { addDefaults: true } });
  expect((await gtm.deploy()).stdout).toMatch(
    /GTM added these defaults:[^]*enableConversionLinker: true/,
  );
  gtm.write(site({ tags: [ads, tag('Other')] }));
  expect((await gtm.deploy()).stdout).toContain('Tags: 1 created, 0 updated, 1 skipped');
  expect((await gtm.deploy()).writes).toEqual([]);
});

test('a dropped parameter stops the run before publishing, unless it is accepted', async () => {
  const gtm = await gtmProject(site(shop(1)), { switches: { dropKeys: ['eventSettingsTable'] } });
  const stopped = await gtm.run('apply --publish');
  expect([stopped.code, await gtm.live()]).toEqual([1, undefined]);
  expect(stopped.stdout).toContain('- parameter.eventSettingsTable.edition: a');
  expect(stopped.stderr).toMatch(/differs from the plan in tag "Tag 1"[^]*--accept-server-changes/);
  expect((await gtm.run('apply --publish --accept-server-changes')).code).toBe(0);
  expect(names(await gtm.live(), 'tag')).toEqual(['Tag 1']);
  // The definition still asks for what GTM will not store, and the plan goes on saying so.
  expect((await gtm.run('plan --exit-code')).code).toBe(2);
});

test.each([
  [
    'an entity',
    (workspace) => workspace.create('trigger', { name: 'Slipped in', type: 'pageview' }),
    'trigger "Slipped in"',
  ],
  ['a field', (workspace) => workspace.update('tag', 'A', { paused: true }), '+ paused: true'],
  [
    'a parameter',
    async (workspace) => {
      const { parameter: stored } = await workspace.find('tag', 'A');
      await workspace.update('tag', 'A', {
        parameter: [...stored, { type: 'boolean', key: 'supportDocumentWrite', value: 'true' }],
      });
    },
    '+ parameter.supportDocumentWrite: true',
  ],
])('%s that slips in just before the version is built is not published', async (_, edit, shown) => {
  const gtm = await gtmProject(site({ tags: [tag('A')] }));
  gtm.intercept = async ({ method }) =>
    void (method === 'workspaces.create_version' && (await edit(await gtm.workspace('gtmctl'))));
  const { code, stdout, stderr } = await gtm.run('apply --publish');
  expect([code, await gtm.live()]).toEqual([1, undefined]);
  expect(stderr).toContain('Version 2 differs from the plan');
  expect(stdout).toContain(shown);
});

describe('entities that GTM adds by itself', () => {
  test('are reported and removed', async () => {
    const gtm = await gtmProject(site({ tags: [ga4Event('Sale')] }));
    expect((await gtm.deploy()).stdout).toContain(
      'GTM added the tag "Google Analytics G-TEST000001" by itself: removed',
    );
    expect(contents(await gtm.live())).toMatchObject({ tag: [{ name: 'Sale' }], gtagConfig: [] });
  });

  test('are neither drift nor pruned with serverAdded: keep', async () => {
    const gtm = await gtmProject(
      site({ serverAdded: 'keep', prune: true, tags: [ga4Event('Sale')] }),
    );
    await gtm.deploy();
    gtm.write(
      site({ serverAdded: 'keep', prune: true, tags: [ga4Event('Sale', { paused: true })] }),
    );
    await gtm.deploy();
    expect((await gtm.live()).gtagConfig).toHaveLength(2);
  });

  test('give way to a config that the definition declares', async () => {
    const gtagConfigs = [{ type: 'ogt_1p_data_v2', parameter: { isAutoEnabled: false } }];
    const gtm = await gtmProject(site({ gtagConfigs, tags: [ga4Event('Sale')] }));
    await gtm.deploy();
    expect(
      (await gtm.live()).gtagConfig.map((config) => parameter(config, 'isAutoEnabled').value),
    ).toEqual(['false']);
  });

  test('that appear only in the version are removed in a second version, and the first never goes live', async () => {
    const gtm = await gtmProject(site({ tags: [ga4Event('Sale')] }), {
      switches: { serverAdded: 'late' },
    });
    const { writes } = await gtm.deploy();
    expect(writes.filter((one) => /version/.test(one))).toEqual([
      'workspaces.create_version',
      'workspaces.create_version',
      'versions.publish',
    ]);
    expect(names(await gtm.live(), 'tag')).toEqual(['Sale']);
  });
});

test('a refused bulk call names the refused entity with its file and line', async () => {
  const tags = times(12, (n) =>
    tag(`Tag ${n}`, 'a', { firingTriggers: ['Go'], ...(n === 7 && { type: 'no_such_type' }) }),
  );
  const gtm = await gtmProject(site({ triggers: [trigger('Go')], tags }), {
    switches: { refuseUnknownTypes: true },
  });
  const line = gtm.read(FILE).split('\n').indexOf('  - name: Tag 7') + 1;
  const { code, stderr, requests } = await gtm.run('apply --publish');
  expect([code, await gtm.live()]).toEqual([1, undefined]);
  expect(stderr).toContain(
    `${FILE}:${line}: error: GTM refused to create the tag "Tag 7": vendorTemplate.key: Unknown entity type`,
  );
  expect(requests.length).toBeLessThan(20);
});

test.each(['createVersion', 'publish'])(
  'a compilerError with HTTP 200 from %s is a failure',
  async (compilerError) => {
    const gtm = await gtmProject(site({ tags: [tag('A')] }), {
      switches: { compilerError, versionOnCompilerError: true },
    });
    const { code, stderr } = await gtm.run('apply --publish');
    expect([code, await gtm.live()]).toEqual([1, undefined]);
    expect(stderr).toContain('could not compile');
  },
);

describe('gallery templates', () => {
  const at = (version) => ({ owner: 'acme', repository: 'pixel', version });
  const gallery = ['v1', 'v2'].map((version) => ({
    ...at(version),
    galleryTemplateId: 'ABCDE',
    templateData: templateText('Acme Pixel', `data.gtmOnSuccess('${version}');`),
  }));
  const pinned = (version) => ({
    'containers/v.tpl': gallery.find((one) => one.version === version).templateData,
    ...site({
      templates: [{ name: 'Our name', gallery: at(version), file: 'v.tpl' }],
      tags: [{ name: 'A', template: 'Our name' }],
    }),
  });

  test.each(['update', 'refuse'])(
    'follow their pin when a second import would %s',
    async (galleryReimport) => {
      const gtm = await gtmProject(pinned('v1'), { gallery, switches: { galleryReimport } });
      await gtm.deploy();
      gtm.write(pinned('v2'));
      expect((await gtm.deploy()).stdout).toContain('gallery.version: v1 → v2');
      const live = await gtm.live();
      expect(live.customTemplate).toMatchObject([
        { galleryReference: at('v2'), templateData: expect.stringContaining("'v2'") },
      ]);
      expect(named(live, 'tag', 'A').type).toBe('cvt_ABCDE');
    },
  );

  test('can be used by their cvt_ type when others keep them in GTM', async () => {
    const gtm = await gtmProject(pinned('v1'), { gallery });
    await gtm.deploy();
    gtm.write({ [FILE]: { container: ID, tags: [{ name: 'B', type: 'cvt_ABCDE' }] } });
    await gtm.deploy();
    expect(named(await gtm.live(), 'tag', 'B').type).toBe('cvt_ABCDE');
  });
});

test.each([1, 2])(
  'added defaults are no lasting drift after %i versions made by hand',
  async (count) => {
    const parameter = { conversionId: 1, conversionLabel: 'x' };
    const gtm = await gtmProject(
      site({ tags: [{ name: 'Ads', type: 'adsConversion', parameter }] }),
      {
        switches: { addDefaults: true },
      },
    );
    await gtm.deploy();
    for (const name of times(count, (n) => `By hand ${n}`)) {
      const workspace = await gtm.workspace('Hotfix');
      await workspace.create('trigger', { name, type: 'pageview' });
      await workspace.version({ publish: true });
    }
    expect((await gtm.deploy()).writes).toEqual([]);
  },
);

describe('a new server container', () => {
  const server = (definition) => gtmProject(site(definition), { autoCreate: () => 'server' });

  test("does not take its own client for someone's unpublished work on a second run", async () => {
    const gtm = await server({ usageContext: 'server', variables: [variable('A')] });
    gtm.intercept = ({ method }) => (method === 'versions.publish' ? { status: 404 } : undefined);
    expect((await gtm.run('apply --publish')).code).toBe(1);
    gtm.intercept = undefined;
    await gtm.deploy();
  });

  test('is published although it starts with all that the definition asks for', async () => {
    const gtm = await server({
      clients: [{ name: 'GA4', type: 'ga4', ignoreChanges: ['parameter'] }],
    });
    await gtm.deploy();
    expect(names(await gtm.live(), 'client')).toEqual(['GA4']);
  });
});
