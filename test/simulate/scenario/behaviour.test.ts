import { describe, expect, it } from 'vitest';
import { PIXEL_1 } from '../../gallery/support.js';
import { project } from '../../support/cli.js';
import { gtmProject } from '../../support/gtm.js';
import { html, on, tag } from '../page/support.js';
import { CHECKOUT, files, LOAD, sending, shop, withSteps } from './shop.js';

const messages = (result) =>
  (result.json().containers[0].behaviour ?? []).map(({ message }) => message);

async function deployed(definition = shop(), options = undefined) {
  const gtm = await gtmProject(files(definition));
  await gtm.deploy([], options);
  return gtm;
}

describe('plan', () => {
  it("says what changes for another container's tags", async () => {
    const pushing = (event) => ({
      container: 'GTM-AAAAAAA',
      tags: [html('Announce', 'All Pages', `dataLayer.push({ event: '${event}' })`)],
    });
    const gtm = await gtmProject({
      ...files(pushing('ready'), withSteps([LOAD], { loadOrder: ['self', '../agency.yaml'] })),
      'agency.yaml': {
        container: 'GTM-BBBBBBB',
        triggers: [on('ready')],
        tags: [tag('Theirs', 'ready')],
      },
    });
    await gtm.deploy();
    gtm.write({ 'containers/shop.yaml': pushing('set') });
    expect(messages(await gtm.run('plan --format json'))).toContainEqual(
      expect.stringContaining("Theirs no longer fires in 's' (step 1)"),
    );
  });

  it("runs the vendored code of a pinned template on both sides, not the emulator's stand-in", async () => {
    const gallery = { owner: 'example', repository: 'pixel', version: 'a'.repeat(40) };
    const definition = (more) => ({
      container: 'GTM-AAAAAAA',
      templates: [{ name: 'Pixel', gallery, file: 'pixel.tpl' }],
      tags: [{ name: 'Pixel', template: 'Pixel', firingTriggers: ['All Pages'], ...more }],
    });
    const gtm = await gtmProject({
      ...files(definition(), withSteps([LOAD])),
      'containers/pixel.tpl': PIXEL_1,
    });
    await gtm.deploy();
    gtm.write({ 'containers/shop.yaml': definition({ notes: 'Only a note' }) });
    expect(messages(await gtm.run('plan --format json'))).toEqual([]);
  });

  it('says what the scenarios do differently', async () => {
    const gtm = await deployed();
    const after = async (definition) => {
      gtm.write({ 'containers/shop.yaml': definition });
      return messages(await gtm.run('plan --format json'));
    };
    expect(await after(shop({ notes: 'Only a note' }))).toEqual([]);
    expect(await after(shop({ firingTriggers: [] }))).toEqual([
      "GA4 - purchase no longer fires in 'checkout' (step 5)",
    ]);
    expect(await after(shop({ parameter: sending({ value: 2, coupon: 'A' }) }))).toEqual([
      'GA4 - purchase now sends value "2" instead of 20 in \'checkout\' (step 5)',
      'GA4 - purchase now sends coupon "A" in \'checkout\' (step 5)',
      "GA4 - purchase no longer sends currency in 'checkout' (step 5)",
    ]);
    const renamed = shop({
      name: 'Purchase',
      renamedFrom: 'GA4 - purchase',
      firingTriggers: ['Buy'],
    });
    renamed.triggers[0] = { ...renamed.triggers[0], name: 'Buy', renamedFrom: 'CE - purchase' };
    expect(await after(renamed)).toEqual([]);

    const sentence =
      "GA4 - purchase now fires before consent in 'checkout' (step 3), with analytics_storage denied";
    expect(await after(shop({ consent: 'notNeeded' }))).toEqual([sentence]);
    expect((await gtm.run('plan --format markdown')).stdout).toContain('- ⚠️ GA4 - purchase now');
    for (const command of ['plan', 'plan --format markdown', 'apply --publish'])
      expect((await gtm.run(command)).stdout).toContain('now fires before consent');
    expect(messages(await gtm.run('plan --format json'))).toEqual([]);
  });

  it('prints neither the old secret nor the new one', async () => {
    const definition = shop({ parameter: sending({ token: 'Bearer ${env:TOKEN}' }) });
    const gtm = await deployed(definition, { env: { TOKEN: 'old-secret-value' } });
    const rotated = await gtm.run('plan --format json', { env: { TOKEN: 'new-secret-value' } });
    expect(messages(rotated)).toEqual([
      "GA4 - purchase now sends a different token in 'checkout' (step 5)",
    ]);
    gtm.write({ 'containers/shop.yaml': shop({ parameter: sending({ token: 'none' }) }) });
    const dropped = await gtm.run('plan --format json');
    expect(messages(dropped)).toEqual(messages(rotated));
    expect(rotated.output + dropped.output).not.toContain('secret-value');
  });

  it('goes on with a warning when the scenarios cannot be read', async () => {
    const gtm = await deployed();
    gtm.write(files(shop({ paused: true }), 'scenarios: ['));
    expect(await gtm.run('plan')).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('Scenarios are not replayed'),
    });
  });
});

it('diff replays the scenarios of the new side', async () => {
  const folder = project({ ...files(shop({ paused: true })), 'old/shop.yaml': shop() });
  expect(messages(await folder.run('diff old containers --format json'))).toEqual([
    "GA4 - purchase no longer fires in 'checkout' (step 5): it is paused",
  ]);
});

describe('apply --validate', () => {
  const broken = shop({ consent: ['ad_storage'] });

  it('refuses before any request while a scenario fails', async () => {
    const gtm = await gtmProject(files(broken));
    const refused = await gtm.run('apply --validate --publish');
    expect(refused).toMatchObject({ code: 1, requests: [] });
    expect(refused.stderr).toMatch(/shop\.test\.yaml:\d+: error: The scenario 'checkout' fails/);
    gtm.write(files());
    await gtm.deploy(['--validate']);
  });

  it('tests a container whose id comes from the command line', async () => {
    const gtm = await gtmProject(files({ ...broken, container: 'Main shop' }, CHECKOUT));
    const refused = await gtm.run('apply --validate --container GTM-AAAAAAA');
    expect([refused.stderr, refused.requests]).toEqual([
      expect.stringContaining("'checkout' fails"),
      [],
    ]);
  });

  it('tests what a saved plan holds, not what the files now say', async () => {
    const gtm = await gtmProject(files(broken));
    expect((await gtm.run('plan --out plan.json')).code).toBe(0);
    gtm.write(files());
    const refused = await gtm.run('apply --plan plan.json --validate');
    expect([refused.stderr, refused.requests]).toEqual([
      expect.stringContaining("'checkout' fails"),
      [],
    ]);
  });
});
