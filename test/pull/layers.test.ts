import { expect, test } from 'vitest';
import { html, settings } from '../import/containers.js';
import { byHand, CH, DE, deployed, editsOf, FR, inUi, pulled } from './support.js';

const [BASE, MARKETS, PIXEL] = ['bases/shop.yaml', 'containers/markets.yaml', 'bases/pixel.html'];
const FILES = {
  [BASE]: `values:
  id: null
  currency: EUR
defaults:
  tags: { firingTriggers: [All Pages] }
tags:
  - name: GA4
    type: ga4Event
    parameter:
      eventName: view
      measurementIdOverride: \${id}
      eventSettingsTable:
        currency: \${currency}
        kind: shop
  - name: Pixel
    type: html
    parameter:
      html: { $file: pixel.html, substitute: true }
`,
  [PIXEL]: "<script>\ntrack('${currency}');\nsend();\n</script>\n",
  [MARKETS]: `base: ../bases/shop.yaml
containers:
  - id: ${DE}
    name: DE
    overrides: { id: G-DE00000000 }
  - id: ${FR}
    name: FR
    overrides: { id: G-FR00000000, currency: CHF }
`,
};
const script = (currency, last = 'send') =>
  `<script>\ntrack('${currency}');\n${last}();\n</script>\n`;
const currencyOf = (id) => (id === FR ? 'CHF' : 'EUR');
const pause = (ui) => ui.update('tag', 'GA4', { paused: true });
const table =
  (...rows) =>
  (ui) =>
    ui.set('tag', 'GA4', 'eventSettingsTable', settings(rows));
const override = (...lines) => ({ [MARKETS]: ['+ tags:', ...lines.map((line) => `+ ${line}`)] });

test.each([
  ['one market: an override', DE, pause, override('- { name: GA4, paused: true }')],
  ['every market: the base', [DE, FR], pause, { [BASE]: ['+ paused: true'] }],
  [
    'every use of a value: the override',
    DE,
    async (ui) => {
      await table(['currency', 'PLN'], ['kind', 'shop'])(ui);
      await ui.set('tag', 'Pixel', 'html', script('PLN'));
    },
    {
      [MARKETS]: [
        '- overrides: { id: G-DE00000000 }',
        '+ overrides: { id: G-DE00000000, currency: PLN }',
      ],
    },
  ],
  [
    'one use of a value: that field',
    DE,
    table(['currency', 'PLN'], ['kind', 'shop']),
    override('- name: GA4', 'parameter: { eventSettingsTable: { currency: PLN } }'),
  ],
  [
    'a script in every market: its file, which keeps its values',
    [DE, FR],
    (ui, id) => ui.set('tag', 'Pixel', 'html', script(currencyOf(id), 'flush')),
    { [PIXEL]: ['- send();', '+ flush();'] },
  ],
  [
    'a script in one market: a copy',
    DE,
    (ui) => ui.set('tag', 'Pixel', 'html', script('EUR', 'flush')),
    {
      ...override(
        '- name: Pixel',
        'parameter:',
        'html: { $file: ../bases/pixel.de.html, substitute: true }',
      ),
      'bases/pixel.de.html': ['+ <script>', "+ track('${currency}');", '+ flush();', '+ </script>'],
    },
  ],
  [
    'an inherited tag deleted: remove',
    FR,
    (ui) => ui.delete('tag', 'Pixel'),
    override('- { name: Pixel, remove: true }'),
  ],
  [
    'an inherited row deleted: null',
    DE,
    table(['currency', 'EUR']),
    override('- name: GA4', 'parameter: { eventSettingsTable: { kind: null } }'),
  ],
  [
    'an inherited row renamed: the table, a row to a line',
    DE,
    table(['money', 'x'], ['kind', 'shop']),
    override(
      '- name: GA4',
      'parameter:',
      'eventSettingsTable:',
      '- null',
      '- { parameter: money, parameterValue: x }',
      '- { parameter: kind, parameterValue: shop }',
    ),
  ],
  [
    'a rename in every market: the base',
    [DE, FR],
    (ui) => ui.update('tag', 'GA4', { name: 'View' }),
    { [BASE]: ['- - name: GA4', '+ - name: View'] },
  ],
])('%s', async (_, ids, edit, expected) => {
  const gtm = await deployed(FILES);
  await byHand(gtm, ids, edit);
  expect(await editsOf(gtm)).toEqual(expected);
});

test('a rename in one market keeps the values and the file, and a new tag overrules the defaults', async () => {
  const gtm = await deployed(FILES);
  await byHand(gtm, DE, async (ui) => {
    await ui.update('tag', 'Pixel', { name: 'Meta' });
    await ui.create('tag', html('Idle', 'x'));
    await table(['kind', 'shop'], ['currency', 'EUR'])(ui);
  });
  const lines = await editsOf(gtm);
  expect(lines).not.toHaveProperty([BASE]);
  expect(lines[MARKETS]).toEqual(
    expect.arrayContaining([
      '+ html: { $file: ../bases/pixel.html, substitute: true }',
      '+ firingTriggers: null',
    ]),
  );
  expect((await gtm.run('validate')).output).not.toContain('drops nothing');
});

test("a draft's rename of an inherited tag deploys in place", async () => {
  const gtm = await deployed(FILES);
  const { tagId } = await (await inUi(gtm)).update('tag', 'GA4', { name: 'View' });
  await pulled(gtm, ['--workspace', 'UI']);
  await gtm.deploy();
  expect((await gtm.live()).tag).toMatchObject([{ name: 'View', tagId }, { name: 'Pixel' }]);
});

test('a container that was not selected, or is in another folder, does not agree', async () => {
  const gtm = await deployed(FILES);
  await byHand(gtm, [DE, FR], pause);
  expect(Object.keys((await pulled(gtm, ['--container', 'DE'])).lines)).toEqual([MARKETS]);

  gtm.write({
    ...FILES,
    'staging/ch.yaml': {
      container: CH,
      base: '../bases/shop.yaml',
      overrides: { id: 'G-CH00000000' },
    },
  });
  expect(Object.keys(await editsOf(gtm))).toEqual([MARKETS]);
});

test.each([
  ['base', { base: `../${BASE}` }],
  [
    'script',
    { tags: [{ name: 'Own', type: 'html', parameter: { html: { $file: `../${PIXEL}` } } }] },
  ],
])('a definition that names no container still shares its %s', async (_, other) => {
  const gtm = await deployed({ ...FILES, 'other/site.yaml': other });
  await byHand(gtm, [DE, FR], (ui, id) =>
    ui.set('tag', 'Pixel', 'html', script(currencyOf(id), 'flush')),
  );
  expect(await editsOf(gtm)).not.toHaveProperty([PIXEL]);
});

test('a definition that is the base of another leaves that one as it was', async () => {
  const gtm = await deployed({
    'containers/live.yaml': {
      container: DE,
      tags: [{ name: 'GA4', type: 'html', parameter: { html: 'a' } }],
    },
    'containers/staging.yaml': { container: FR, base: 'live.yaml' },
  });
  await byHand(gtm, DE, pause);
  expect((await editsOf(gtm))['containers/staging.yaml']).toContain('+ paused: false');
});

test('a shipped base is overridden, never edited', async () => {
  const file = 'containers/shop.yaml';
  const gtm = await deployed({
    [file]: {
      container: DE,
      base: 'gtmctl:ga4-ecommerce',
      overrides: { measurementId: 'G-AAAAAAAAAA' },
    },
  });
  const { name } = (await gtm.live()).tag.find(({ type }) => type === 'gaawe');
  await byHand(gtm, DE, (ui) => ui.update('tag', name, { paused: true }));
  expect(await editsOf(gtm)).toEqual({
    [file]: ['+ tags:', `+ - name: ${name}`, '+ paused: true'],
  });
});
