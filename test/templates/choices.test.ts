/** The values that choose what the bases hold. */
import { expect, it } from 'vitest';
import { project } from '../support/cli.js';
import { named, names, parameter } from '../support/definitions.js';
import { gtmProject } from '../support/gtm.js';
import { STORE } from './support.js';

const store = (overrides, more = {}) => ({
  'containers/store.yaml': { ...STORE, overrides: { ...STORE.overrides, ...overrides }, ...more },
});
const valueOf = (entity, key) => parameter(entity, key)?.value;
const EXTRAS = {
  adsGoogleTag: true,
  enhancedConversions: true,
  urlPassthrough: true,
  adsDataRedaction: false,
};

it.each([
  ['googleTag', 'basic', ['gclidw', 'googtag']],
  ['googleTag', 'advanced', ['gclidw', 'googtag']],
  ['destination', 'basic', ['dest_aw', 'dest_ga']],
  ['destination', 'advanced', ['dest_aw', 'dest_ga']],
])(
  'with %s and %s, a store deploys and passes its scenarios',
  async (googleLoader, consentMode, loaders) => {
    const gtm = await gtmProject(store({ googleLoader, consentMode }));
    const [deployed, tested] = [await gtm.deploy(['--validate']), await gtm.run('test')];
    const { tag } = await gtm.live();
    const waiting = tag.filter((one) => one.consentSettings.consentStatus === 'needed');

    expect(tested.code, tested.output).toBe(0);
    expect(deployed.output + tested.output).not.toMatch(/warning/i);
    expect(
      tag
        .map(({ type }) => type)
        .filter((type) => /^(dest_|googtag|gclidw)/.test(type))
        .sort(),
    ).toEqual(loaders);
    expect(waiting).toHaveLength(consentMode === 'basic' ? 15 : 0);
  },
);

it('changes a deployed store to each choice, and back', async () => {
  const configSettingsTable = { server_container_url: 'https://data.shop.example' };
  const own = { prune: true, tags: [{ name: 'Google tag', parameter: { configSettingsTable } }] };
  const gtm = await gtmProject();
  async function deploy(overrides) {
    gtm.write(store({ adsConversionId: 123456789, ...overrides }, own));
    expect((await gtm.deploy(['--validate'])).output).not.toMatch(/warning/i);
    const live = await gtm.live();
    expect(JSON.stringify(named(live, 'tag', 'Google tag'))).toContain('data.shop.example');
    return { live, tag: (name) => named(live, 'tag', name) };
  }
  const first = await deploy({});

  const legacy = await deploy(EXTRAS);
  expect(valueOf(legacy.tag('Ads - Google tag'), 'tagId')).toBe('AW-123456789');
  expect(valueOf(legacy.tag('Consent - defaults'), 'urlPassthrough')).toBe('true');
  expect(valueOf(legacy.tag('Consent - defaults'), 'skipAdsDataRedaction')).toBe('true');

  const { live, tag } = await deploy({
    ...EXTRAS,
    googleLoader: 'destination',
    consentMode: 'advanced',
  });
  const userData = live.gtagConfig.find(({ type }) => type === 'ogt_1p_data_v2');
  expect(valueOf(tag('Ads - Google tag'), 'destinationId')).toBe('AW-123456789');
  expect([valueOf(userData, 'isEnabled'), valueOf(userData, 'isAutoEnabled')]).toEqual([
    'true',
    'false',
  ]);
  expect(names(live, 'tag').filter((name) => /replay|linker/.test(name))).toEqual([]);

  const last = await deploy({});
  expect(names(last.live, 'tag').sort()).toEqual(names(first.live, 'tag').sort());
  for (const name of ['Ads - purchase', 'Consent - defaults', 'Google tag'])
    expect(last.tag(name).parameter).toEqual(first.tag(name).parameter);
});

it('negates no custom event filter', async () => {
  const { run, read } = project(store({}));
  await run('export --out export.json');
  const filters = JSON.parse(read('export.json')).containerVersion.trigger.flatMap(
    (one) => one.customEventFilter ?? [],
  );

  expect(filters.length).toBeGreaterThan(12);
  expect(filters.filter((filter) => parameter(filter, 'negate'))).toEqual([]);
});
