import { expect, test } from 'vitest';
import { pull } from '../../src/index.js';
import { ALL_PAGES, condition, html, settings, templateText, text } from '../import/containers.js';
import { gtmProject, ID } from '../support/gtm.js';
import {
  byHand,
  deployed,
  editsOf,
  filesOf,
  inUi,
  pulled,
  refused,
  shop,
  SHOP,
} from './support.js';

const CHAT = 'containers/code/chat.html';
const edited = (gtm, from, to) => gtm.write({ [SHOP]: gtm.read(SHOP).replace(from, to) });
const table =
  (...rows) =>
  (ui) =>
    ui.set('tag', 'GA4', 'eventSettingsTable', settings(rows));

test.each([
  ['a flag', (ui) => ui.update('tag', 'Chat', { paused: true }), { [SHOP]: ['+ paused: true'] }],
  [
    'a parameter, with its quotes and its comment',
    (ui) => ui.set('tag', 'GA4', 'eventName', 'order'),
    {
      [SHOP]: [
        '- eventName: "purchase" # as Google spells it',
        '+ eventName: "order" # as Google spells it',
      ],
    },
  ],
  [
    'a new row',
    table(['value', '{{Total}}'], ['tax', '7'], ['currency', 'EUR']),
    { [SHOP]: ['+ tax: 7'] },
  ],
  [
    "a row's key, with the row's comment",
    table(['revenue', '{{Total}}'], ['currency', 'EUR']),
    { [SHOP]: ["- value: '{{Total}}' # with tax", "+ revenue: '{{Total}}' # with tax"] },
  ],
  ['a row that went', table(['value', '{{Total}}']), { [SHOP]: ['- currency: EUR'] }],
  [
    'a condition',
    (ui) =>
      ui.update('trigger', 'Purchase', {
        filter: [condition('startsWith', '{{Page Path}}', '/pay')],
      }),
    {
      [SHOP]: [
        '- - { variable: Page Path, startsWith: /checkout }',
        '+ - { variable: Page Path, startsWith: /pay }',
      ],
    },
  ],
  [
    'a script, which keeps its line ends',
    (ui) => ui.set('tag', 'Chat', 'html', '<script>\nchat({{Total}});\nopen(`${a}`);\n</script>\n'),
    { [CHAT]: ['- open();', '+ open(`${a}`);'] },
  ],
  [
    'a new tag',
    (ui) => ui.create('tag', html('Promo', '<b>Sale</b>', { firingTriggerId: [ALL_PAGES] })),
    {
      [SHOP]: [
        '+ - name: Promo',
        '+ type: html',
        '+ firingTriggers: [All Pages]',
        '+ parameter:',
        '+ html: { $file: code/promo.html }',
      ],
      'containers/code/promo.html': ['+ <b>Sale</b>'],
    },
  ],
  [
    'a new folder',
    async (ui) =>
      ui.update('tag', 'GA4', {
        parentFolderId: (await ui.create('folder', { name: 'Google' })).folderId,
      }),
    { [SHOP]: ['+ folder: Google'] },
  ],
])('%s becomes just those lines', async (_, edit, expected) => {
  const gtm = await deployed(shop('prune: true'));
  await byHand(gtm, ID, edit);
  expect(await editsOf(gtm)).toEqual(expected);
});

test('it says what it changed, by file, and --dry-run shows the diff instead', async () => {
  const gtm = await deployed(shop());
  expect((await pulled(gtm)).lines).toEqual({});
  await byHand(gtm, ID, (ui) => ui.update('tag', 'Chat', { paused: true }));
  const before = filesOf(gtm);
  expect((await gtm.run('pull --dry-run')).stdout).toContain('\n+    paused: true\n');
  expect((await gtm.run('pull --dry-run --format json')).json()).toMatchObject({
    containers: [
      { container: ID, lastSynced: '2', changes: [{ name: 'Chat', fields: ['paused'] }] },
    ],
    files: [{ file: SHOP, action: 'update' }],
  });
  expect((await pull(undefined, { cwd: gtm.cwd, env: gtm.env, dryRun: true })).files).toHaveLength(
    1,
  );
  expect(filesOf(gtm)).toEqual(before);

  expect((await pulled(gtm)).stdout).toBe(`${ID}: live version 3 has these changes since version 2:
  ~ tag "Chat": paused

Changed 1 file:
  ~ ${SHOP}: tag "Chat", syncedWith
`);
  expect(gtm.read(SHOP)).toContain(`container: ${ID}\nsyncedWith: ${ID}@3\n`);
});

test('a rename reaches every reference, and a deleted tag takes its file along', async () => {
  const scenario = 'containers/shop.test.yaml';
  const gtm = await deployed({
    ...shop(),
    [scenario]:
      'scenarios:\n  - name: buys\n    steps:\n      - push: { event: purchase }\n        expect: { notFired: [GA4] }\n',
  });
  await byHand(gtm, ID, async (ui) => {
    await ui.update('variable', 'Total', { name: 'Sum' });
    await ui.update('tag', 'GA4', { name: 'GA4 - purchase' });
  });
  const lines = await editsOf(gtm);
  expect(lines[SHOP].filter((line) => line[0] === '+')).toEqual([
    "+ - { name: Sum, type: dataLayer, parameter: { name: 'order.total' } } # gross",
    '+ - name: GA4 - purchase',
    "+ value: '{{Sum}}' # with tax",
  ]);
  expect(lines[CHAT]).toEqual(['- chat({{Total}});', '+ chat({{Sum}});']);
  expect(gtm.read(scenario)).toContain('[GA4 - purchase]');

  await byHand(gtm, ID, (ui) => ui.delete('tag', 'Chat'));
  await editsOf(gtm);
  expect(gtm.read(SHOP)).not.toContain('Chat');
  expect(filesOf(gtm)).not.toHaveProperty([CHAT]);
});

test.each([
  ['CRLF', 'one\r\ntwo\r\n', 'one\r\ntwo\nthree\n', 'one\r\ntwo\r\nthree\r\n'],
  ['LF', 'one\ntwo\n', 'one\r\ntwo\nthree\r\n', 'one\ntwo\nthree\n'],
  ['mixed', 'one\ntwo\r\n', 'one\ntwo\nthree\n', 'one\ntwo\r\nthree\r\n'],
])('a script keeps its %s line ends, whichever GTM has', async (_, inGit, inGtm, expected) => {
  const gtm = await deployed({ ...shop(), [CHAT]: inGit });
  await byHand(gtm, ID, async (ui) => {
    await ui.set('tag', 'Chat', 'html', inGtm);
    await ui.update('tag', 'GA4', { paused: true });
  });
  expect((await editsOf(gtm))[SHOP]).toEqual(['+ paused: true']);
  expect(gtm.read(CHAT)).toBe(expected);
});

test("the API's forms and JSON stay as they are written", async () => {
  const file = 'containers/shop.json';
  const gtm = await deployed({
    [file]: {
      container: ID,
      triggers: [
        {
          name: 'Buy',
          type: 'CUSTOM_EVENT',
          customEventFilter: [condition('EQUALS', '{{_event}}', 'buy')],
        },
      ],
      tags: [
        {
          name: 'GA4',
          type: 'gaawe',
          firingTriggers: ['Buy'],
          parameter: [
            text('eventName', 'buy'),
            text('measurementIdOverride', 'G-AAAAAAAAAA'),
            settings([
              ['a', '1'],
              ['b', '2'],
            ]),
          ],
        },
      ],
    },
  });
  await byHand(gtm, ID, async (ui) => {
    await ui.update('trigger', 'Buy', {
      customEventFilter: [condition('equals', '{{_event}}', 'paid')],
    });
    await ui.set('tag', 'GA4', 'eventName', 'order');
    await table(['a', '1'], ['b', '3'])(ui);
  });
  expect((await editsOf(gtm))[file].filter((line) => line[0] === '+')).toEqual(
    ['paid', 'order', '3'].map((value) => `+ "value": "${value}"`),
  );
  await byHand(gtm, ID, table(['b', '3'], ['c', '4']));
  await editsOf(gtm);
});

test("git's changes stay, also in the same table and under a pending rename", async () => {
  const gtm = await deployed(shop());
  edited(gtm, 'currency: EUR', 'currency: CHF');
  edited(gtm, '- name: GA4\n', '- name: Order\n    renamedFrom: GA4\n');
  await byHand(gtm, ID, table(['value', '{{Total}}'], ['currency', 'EUR'], ['tax', '7']));
  expect((await pulled(gtm)).lines).toEqual({ [SHOP]: [`+ syncedWith: ${ID}@3`, '+ tax: 7'] });
  await gtm.deploy(['--on-drift', 'refuse']);
});

const CONFLICTS = [
  [
    ['"purchase"', 'sale'],
    (ui) => ui.set('tag', 'GA4', 'eventName', 'order'),
    'parameter.eventName changed on both sides: git has "sale", GTM has "order"',
  ],
  [['"purchase"', 'sale'], (ui) => ui.delete('tag', 'GA4'), 'deleted in GTM and changed in git'],
  [
    [/ {2}- name: Chat[^]*/, ''],
    (ui) => ui.update('tag', 'Chat', { paused: true }),
    'changed in GTM and deleted in git',
  ],
  [
    ['name: Chat', 'name: Help\n    renamedFrom: Chat'],
    (ui) => ui.update('tag', 'Chat', { name: 'Talk' }),
    'name changed on both sides',
  ],
];

test.each(CONFLICTS)(
  'a conflict writes nothing until --keep chooses: %j',
  async (inGit, inGtm, message) => {
    const gtm = await deployed(shop('prune: true\nonDrift: refuse'));
    edited(gtm, ...inGit);
    await byHand(gtm, ID, inGtm);
    const ours = filesOf(gtm);
    expect(await refused(gtm)).toContain(message);
    await editsOf(gtm, ['--keep', 'theirs']);

    gtm.write(ours);
    expect((await pulled(gtm, ['--keep', 'ours'])).stdout).toContain("kept git's side");
    expect((await gtm.run('plan --exit-code')).code).toBe(2);
    await gtm.deploy();
  },
);

test('with no synced version, every difference is a conflict', async () => {
  const gtm = await gtmProject(shop());
  await byHand(gtm, ID, (ui) => ui.create('tag', html('Chat', 'theirs')));
  const output = await refused(gtm);
  expect(output).toContain('The tag "GA4" is only in git');
  expect(output).toContain('In the tag "Chat", parameter.html differs');
  await editsOf(gtm, ['--keep', 'theirs']);
  expect(gtm.read(CHAT)).toBe('theirs');
});

test('--discard changes only syncedWith, and lets the deploy undo the edit', async () => {
  const gtm = await deployed(shop('onDrift: refuse'));
  await byHand(gtm, ID, (ui) => ui.update('tag', 'Chat', { paused: true }));
  expect((await gtm.run('apply --publish')).code).toBe(1);
  expect((await pulled(gtm, ['--discard'])).lines).toEqual({ [SHOP]: [`+ syncedWith: ${ID}@3`] });
  await gtm.deploy();
});

test.each([
  ['has never deployed', 'owner: imported'],
  ['has deployed', ''],
])('after --discard, an owner that %s renames a pulled tag back', async (_, head) => {
  const gtm = await deployed(shop());
  gtm.write(shop(`${head}\nsyncedWith: ${ID}@2`));
  const parameter = [{ type: 'template', key: 'html', value: '<i></i>' }];
  await byHand(gtm, ID, (ui) => ui.create('tag', { name: 'Pixel', type: 'html', parameter }));
  await pulled(gtm);
  const tags = async () => (await gtm.live()).tag.map(({ tagId, name }) => [tagId, name]);
  const before = await tags();
  await byHand(gtm, ID, (ui) => ui.update('tag', 'Pixel', { name: 'Old pixel' }));
  await byHand(gtm, ID, (ui) => ui.update('tag', 'Old pixel', { paused: true }));
  await pulled(gtm, ['--discard']);
  await gtm.deploy();
  expect(await tags()).toEqual(before);
});

test("a name that somebody else's tag once had does not take that tag over", async () => {
  const gtm = await deployed(shop());
  const parameter = [{ type: 'template', key: 'html', value: '<i></i>' }];
  await byHand(gtm, ID, (ui) => ui.create('tag', { name: 'Pixel', type: 'html', parameter }));
  await byHand(gtm, ID, (ui) => ui.update('tag', 'Pixel', { name: 'Their pixel' }));
  await pulled(gtm, ['--discard']);
  edited(gtm, 'tags:\n', 'tags:\n  - { name: Pixel, type: html, parameter: { html: ours } }\n');
  await gtm.deploy();
  expect((await gtm.live()).tag.map(({ name }) => name)).toContain('Their pixel');
});

test('after a rollback, git goes back too, and the change can be deployed again', async () => {
  const gtm = await deployed(shop('onDrift: refuse'));
  edited(gtm, 'currency: EUR', 'currency: CHF');
  await gtm.deploy();
  expect((await gtm.run('rollback --yes')).code).toBe(0);
  expect(await editsOf(gtm)).toEqual({ [SHOP]: ['- currency: CHF', '+ currency: EUR'] });
  edited(gtm, 'currency: EUR', 'currency: CHF');
  await gtm.deploy();
});

test("what is ignored or another owner's stays out, unless a pulled change needs it", async () => {
  const gtm = await deployed(shop("owner: shop\nignore: ['tag:Agency - *']"));
  edited(gtm, '- name: Chat\n', '- name: Chat\n    ignoreChanges: [paused]\n');
  gtm.write({
    'other/team.yaml': {
      container: ID,
      owner: 'team',
      triggers: [{ name: 'Team', type: 'domReady' }],
    },
  });
  await gtm.deploy(['--config', 'other']);
  await byHand(gtm, ID, async (ui) => {
    await ui.create('tag', html('Agency - Pixel', 'x'));
    await ui.update('tag', 'Chat', { paused: true });
  });
  expect(await editsOf(gtm)).toEqual({});

  await byHand(gtm, ID, async (ui) =>
    ui.update('tag', 'Chat', { firingTriggerId: [(await ui.find('trigger', 'Team')).triggerId] }),
  );
  expect((await editsOf(gtm))[SHOP].filter((line) => line[0] === '+')).toEqual([
    expect.stringContaining('trigger:Team'),
    '+ firingTriggers: [Team]',
  ]);
});

test('templates and built-in variables come in as import writes them', async () => {
  const gtm = await deployed(shop('prune: true'));
  await byHand(gtm, ID, async (ui) => {
    const template = await ui.create('template', {
      name: 'Pixel',
      templateData: templateText('Pixel'),
    });
    const type = `cvt_${template.containerId}_${template.templateId}`;
    await ui.create('tag', { name: 'Pixel', type, parameter: [text('id', '1')] });
    await gtm.call(
      'POST',
      `${template.path.replace(/\/templates.*/, '')}/built_in_variables?type=clickId`,
    );
  });
  const file = 'containers/shop/templates/pixel.tpl';
  expect((await editsOf(gtm))[SHOP]).toEqual(
    expect.arrayContaining(['+ template: Pixel', '+ builtInVariables: [Click ID]']),
  );
  await byHand(gtm, ID, (ui) =>
    ui.update('template', 'Pixel', {
      templateData: gtm.read(file).replace('gtmOnSuccess', 'gtmOnFailure'),
    }),
  );
  expect(await editsOf(gtm)).toEqual({
    [file]: ['- data.gtmOnSuccess();', '+ data.gtmOnFailure();'],
  });
});

test.each([
  ['--workspace', () => 'Draft'],
  ['--from', async (ui) => (await ui.version()).containerVersionId],
  [
    '--from',
    async (ui, gtm) => {
      gtm.write({ 'export.json': { containerVersion: await ui.version() } });
      return 'export.json';
    },
  ],
])('%s leaves syncedWith, and the next deploy renames and deletes', async (flag, source) => {
  const gtm = await deployed(shop());
  const { tagId } = (await gtm.live()).tag.find(({ name }) => name === 'GA4');
  const ui = await inUi(gtm, ID, 'Draft');
  await ui.update('tag', 'GA4', { name: 'Order' });
  await ui.delete('tag', 'Chat');
  const { lines } = await pulled(gtm, [flag, await source(ui, gtm)]);
  expect(lines[SHOP].filter((line) => line[0] === '+')).toEqual([
    '+ - name: Order',
    '+ renamedFrom: GA4',
    expect.stringContaining('remove: true'),
  ]);
  await gtm.deploy();
  expect((await gtm.live()).tag).toMatchObject([{ name: 'Order', tagId }]);
});

test.each([
  ['--workspace None', 'has no workspace "None"'],
  ['--from 99', '99'],
  [`--from ${SHOP}`, 'neither a version nor a GTM export'],
  ['--from GTM-ZZZZZZZ@2', 'No definition has the container'],
  ['--from 2 --workspace UI', 'two sources'],
  ['--discard --keep ours', 'merges nothing'],
])('%s is refused', async (flags, message) => {
  expect(await refused(await deployed(shop()), flags.split(' '))).toContain(message);
});
