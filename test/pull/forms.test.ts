import { expect, test } from 'vitest';
import { flag, settings, templateText, text } from '../import/containers.js';
import { gtmProject, ID } from '../support/gtm.js';
import { byHand, deployed, editsOf, pulled, SHOP } from './support.js';

const added = (lines) => lines[SHOP].filter((line) => line[0] === '+');

test('an anchor, a prefixed id, a group and a setup tag keep their meaning', async () => {
  const gtm = await deployed({
    [SHOP]: `container: ${ID}
values: { ads: AW-111 }
overrides: { label: abc }
builtInVariables: [Click ID, Click URL]
triggers:
  - { name: Ready, type: domReady }
  - { name: Loaded, type: windowLoaded }
  - { name: Both, type: triggerGroup, triggers: [Ready, Loaded] }
tags:
  - &first
    name: First
    type: html
    firingTriggers: &on [Both]
    parameter: { html: one }
  - <<: *first
    name: Second
  - name: Ads
    type: adsConversion
    firingTriggers: *on
    setupTag: First
    parameter: { conversionId: '\${ads}', conversionLabel: '\${label}' }
  - { name: Spare, type: html, parameter: { html: '\${label}' } }
`,
  });
  await byHand(gtm, ID, async (ui) => {
    await ui.set('tag', 'First', 'html', 'two');
    await ui.set('tag', 'Ads', 'conversionId', '222');
    await ui.set('tag', 'Ads', 'conversionLabel', 'def');
    await ui.update('tag', 'Ads', { setupTag: [{ tagName: 'Second' }] });
    await ui.set('tag', 'Spare', 'html', 'other');
    const { path } = await ui.update('trigger', 'Loaded', { name: 'Window' });
    await gtm.call('DELETE', `${path.replace(/\/triggers.*/, '')}/built_in_variables?type=clickId`);
  });
  expect(added(await editsOf(gtm))).toEqual([
    '+ values: { ads: AW-222 }',
    '+ builtInVariables: [Click URL]',
    '+ - { name: Window, type: windowLoaded }',
    '+ - { name: Both, type: triggerGroup, triggers: [Ready, Window] }',
    '+ parameter: { html: two }',
    '+ parameter: { html: one }',
    '+ setupTag: Second',
    "+ parameter: { conversionId: '${ads}', conversionLabel: 'def' }",
    "+ - { name: Spare, type: html, parameter: { html: 'other' } }",
  ]);
});

test("a gallery template's new version changes its pin, under the definition's name for it", async () => {
  const at = (version) => ({ owner: 'acme', repository: 'pixel', version });
  const gallery = ['v1', 'v2'].map((version) => ({
    ...at(version),
    galleryTemplateId: 'ABCDE',
    templateData: templateText('Pixel', 'TAG', `data.gtmOnSuccess('${version}');`),
  }));
  const gtm = await gtmProject(
    { [SHOP]: { container: ID, templates: [{ name: 'Ours', gallery: at('v1') }] } },
    { gallery },
  );
  await gtm.deploy();
  await byHand(gtm, ID, async (ui) => {
    const { path, galleryReference } = await ui.find('template', 'Pixel');
    const query =
      'galleryOwner=acme&galleryRepository=pixel&gallerySha=v2&acknowledgePermissions=true';
    await gtm.call('POST', `${path.replace(/\/\d+$/, '')}:import_from_gallery?${query}`);
    await ui.create('tag', {
      name: 'Pixel',
      type: `cvt_${galleryReference.galleryTemplateId}`,
      parameter: [text('id', '1')],
    });
  });
  expect(added(await editsOf(gtm))).toEqual(
    expect.arrayContaining(['+ version: v2', expect.stringContaining('template: Ours')]),
  );
});

test('a default that the UI saves is no change, and --container may supply the id', async () => {
  const gtm = await gtmProject({
    [SHOP]: {
      container: 'Shop',
      tags: [{ name: 'Chat', type: 'html', parameter: { html: 'one' } }],
    },
  });
  await gtm.deploy(['--container', ID]);
  await byHand(gtm, ID, async (ui) => {
    await ui.set('tag', 'Chat', 'supportDocumentWrite', flag('supportDocumentWrite', false));
    await ui.update('tag', 'Chat', {
      tagFiringOption: 'oncePerEvent',
      monitoringMetadata: { type: 'map' },
    });
  });
  expect((await pulled(gtm, ['--container', ID])).lines).toEqual({
    [SHOP]: [`+ syncedWith: ${ID}@3`],
  });
});

test('a legacy tag that GTM converted and gave defaults keeps its form until that part changes', async () => {
  const parameter = {
    eventName: 'buy',
    measurementIdOverride: 'G-AAAAAAAAAA',
    eventParameters: { a: 'b' },
  };
  const files = { [SHOP]: { container: ID, tags: [{ name: 'GA4', type: 'ga4Event', parameter }] } };
  const gtm = await gtmProject(files, { switches: { convertLegacy: true, addDefaults: true } });
  await gtm.deploy(['--accept-server-changes']);
  await byHand(gtm, ID, (ui) => ui.set('tag', 'GA4', 'eventName', 'paid'));
  expect(await editsOf(gtm)).toEqual({ [SHOP]: ['- eventName: buy', '+ eventName: paid'] });
  await byHand(gtm, ID, (ui) => ui.set('tag', 'GA4', 'eventSettingsTable', settings([['a', 'c']])));
  await editsOf(gtm);
  expect(gtm.read(SHOP)).not.toContain('eventParameters');
});
