import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { condition, constant, html, settings } from '../import/containers.js';
import { project } from '../support/cli.js';
import { gtmProject } from '../support/gtm.js';
import { CH, DE, filesOf, FR, inUi, pulled } from './support.js';

const RUNS = Number(process.env.GTMCTL_RUNS ?? 12);
const IDS = [DE, FR, CH];
const [TAGS, VARIABLES] = [
  ['View', 'Order', 'Pixel', 'Chat'],
  ['Total', 'Shop'],
];

const from = (...items) => fc.constantFrom(...items);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const word = from('a', 'b c', 'ü 名', '007', 'true', '{{Total}}', 'x: #y');
const written = fc.oneof(word, from('${market}', 'in ${market} for ${currency}', '${currency}'));
const rows = (value) =>
  fc.dictionary(from('k1', 'k2', 'k3'), value, { minKeys: 1, noNullPrototype: true });
const asRows = (map) =>
  Object.entries(map).map(([parameter, parameterValue]) => ({ parameter, parameterValue }));
const asList = (map) => Object.entries(map).map(([key, value]) => ({ key, value }));

const event = (name) =>
  fc.record({
    name: from(name),
    type: from('ga4Event'),
    firingTriggers: maybe(from(['Buy'], 'Buy', ['All Pages', 'Buy'])),
    paused: maybe(from(true, '${off}')),
    parameter: fc
      .record({
        eventName: written,
        measurementIdOverride: from('G-AAAAAAAAAA'),
        eventSettingsTable: fc.oneof(rows(written), rows(written).map(asRows)),
      })
      .chain((map) => from(map, asList(map))),
  });
const script = (name) =>
  fc.record({
    name: from(name),
    type: from('html'),
    folder: maybe(from('Code')),
    parameter: fc.record({
      html: fc.oneof(
        written,
        from({ $file: 'plain.html' }, { $file: 'filled.html', substitute: true }),
      ),
    }),
  });
const override = fc.oneof(
  fc.record({ name: from('View', 'Chat'), paused: fc.boolean() }),
  fc.record({ name: from('Order'), parameter: fc.record({ eventSettingsTable: rows(written) }) }),
  from({ name: 'Pixel', remove: true }),
);
const overrides = fc.uniqueArray(override, { selector: ({ name }) => name, maxLength: 2 });

const definitions = fc.record({
  tags: fc.tuple(event('View'), event('Order'), script('Pixel'), script('Chat')),
  defaults: maybe(
    from({ tags: { folder: 'Shop' } }, { tags: { firingTriggers: ['Buy'], notes: 'ours' } }),
  ),
  shop: written.filter((text) => text !== '{{Total}}'),
  prune: fc.boolean(),
  layers: fc.tuple(overrides, overrides, overrides, overrides),
  lineEnd: from('\n', '\r\n'),
});

function filesFor({ tags, defaults, shop, prune, layers, lineEnd }) {
  const yaml = (data) =>
    stringify(data, { aliasDuplicateObjects: false })
      .replace(/^(tags|containers|variables):$/gm, '# About $1\n$&')
      .replaceAll('\n', lineEnd);
  const market = (name, own) => ({ name, overrides: { market: name.toLowerCase() }, tags: own });
  // A layer cannot change a tag that a lower one has removed.
  const [shared, de, fr, ch] = layers;
  const markets = [
    { id: DE, ...market('DE', de) },
    { id: FR, ...market('FR', fr) },
  ];
  return {
    'bases/shop.yaml': yaml({
      values: { market: null, currency: 'EUR', off: false },
      defaults,
      prune,
      variables: [
        { name: 'Total', type: 'dataLayer', parameter: { name: 'total' } },
        { name: 'Shop', type: 'constant', parameter: { value: shop } },
        { name: 'Pending', type: 'constant', parameter: { value: 'deployed' } },
      ],
      triggers: [
        {
          name: 'Buy',
          type: 'customEvent',
          event: 'buy',
          filter: [{ variable: 'Shop', contains: '${market}' }],
        },
      ],
      tags,
    }),
    'bases/plain.html': `<p>{{Total}}</p>${lineEnd}<p>two</p>${lineEnd}`,
    'bases/filled.html': `<p>\${market}</p>${lineEnd}<p>two</p>${lineEnd}`,
    'containers/markets.yaml': yaml({
      base: '../bases/shop.yaml',
      tags: shared.filter(({ remove }) => !remove),
      containers: markets,
    }),
    'containers/ch.json': { container: CH, base: '../bases/shop.yaml', ...market('CH', ch) },
  };
}

const valueOf = async (ui, name, key) =>
  (await ui.find('tag', name)).parameter.find((one) => one.key === key).value;

/** Each is skipped where an earlier one has renamed or deleted what it needs. */
const EDITS = {
  pause: (ui, { tag, flag }) => ui.update('tag', tag, { paused: flag }),
  notes: (ui, { tag, text, flag }) => ui.update('tag', tag, { notes: flag ? text : undefined }),
  parameter: (ui, { text, flag }) => ui.set('tag', flag ? 'View' : 'Order', 'eventName', text),
  table: (ui, { table, flag }) =>
    ui.set(
      'tag',
      flag ? 'View' : 'Order',
      'eventSettingsTable',
      settings(flag ? Object.entries(table) : Object.entries(table).reverse()),
    ),
  noTable: (ui) => ui.set('tag', 'Order', 'eventSettingsTable', undefined),
  async code(ui, { text, flag }) {
    const name = flag ? 'Pixel' : 'Chat';
    await ui.set('tag', name, 'html', `${await valueOf(ui, name, 'html')}\n${text} \${x}`);
  },
  triggers: (ui, { tag }) => ui.update('tag', tag, { firingTriggerId: [] }),
  async filter(ui, { text, flag }) {
    const [{ parameter }] = (await ui.find('trigger', 'Buy')).filter;
    const filter = [condition(flag ? 'contains' : 'equals', parameter[0].value, text)];
    await ui.update('trigger', 'Buy', { filter });
  },
  noFolder: (ui, { tag }) => ui.update('tag', tag, { parentFolderId: undefined }),
  renameFolder: (ui, { flag }) =>
    ui.update('folder', flag ? 'Shop' : 'Code', { name: flag ? 'Store' : 'Scripts' }),
  renameTag: (ui, { tag }) => ui.update('tag', tag, { name: `${tag} 2` }),
  renameVariable: (ui, { variable }) => ui.update('variable', variable, { name: `${variable} 2` }),
  renameTrigger: (ui) => ui.update('trigger', 'Buy', { name: 'Paid' }),
  addTag: (ui, { text }) => ui.create('tag', html('New', `<b>${text}</b>`)),
  addVariable: (ui, { text }) => ui.create('variable', constant('New', text)),
  deleteTag: (ui, { tag }) => ui.delete('tag', tag),
  async swapNames(ui) {
    await ui.find('tag', 'Order').then((order) => order.name);
    await ui.update('tag', 'View', { name: 'Spare' });
    await ui.update('tag', 'Order', { name: 'View' });
    await ui.update('tag', 'Spare', { name: 'Order' });
  },
  async replaceTag(ui, { text }) {
    await ui.update('tag', 'Chat', { name: 'Chat old', paused: true });
    await ui.create('tag', html('Chat', `<i>${text}</i>`));
  },
  async takeName(ui) {
    await ui.find('tag', 'Order').then((order) => order.name);
    await ui.delete('tag', 'View');
    await ui.update('tag', 'Order', { name: 'View' });
  },
};

const plainWord = word.filter((text) => text !== '{{Total}}');
const edit = fc.record({
  what: from(...Object.keys(EDITS)),
  ids: fc.oneof(from(IDS), fc.subarray(IDS, { minLength: 1 })),
  tag: from(...TAGS),
  variable: from(...VARIABLES),
  text: plainWord,
  flag: fc.boolean(),
  table: rows(plainWord),
});

const skip = (cause) =>
  expect(cause instanceof TypeError || /duplicate/i.test(cause.message), cause.message).toBe(true);

async function holds(definition, edits, selected) {
  const gtm = await gtmProject(filesFor(definition), {
    switches: { renameRewritesReferences: true },
  });
  const deploy = await gtm.run('apply --publish');
  expect(deploy.code, deploy.output).toBe(0);
  gtm.write({ 'bases/shop.yaml': gtm.read('bases/shop.yaml').replace('deployed', 'pending') });
  for (const id of IDS) {
    const own = edits.filter(({ ids }) => ids.includes(id));
    if (own.length === 0) continue;
    const ui = await inUi(gtm, id);
    for (const one of own) await EDITS[one.what](ui, one).catch(skip);
    // GTM makes no version of a workspace that nothing has changed.
    await ui.version({ publish: true }).catch(skip);
  }
  const others = IDS.filter((id) => !selected.includes(id));
  const [before, comments] = [
    project({ ...filesOf(gtm), '.git/HEAD': '' }).cwd,
    JSON.stringify(filesOf(gtm)).match(/# About \w+/g),
  ];

  const picks = selected.flatMap((id) => ['--container', id]);
  await pulled(gtm, picks);
  const plan = await gtm.run(['plan', '--format', 'json', ...picks]);
  expect(plan.stderr).not.toContain('warning');
  for (const { changes } of plan.json().containers)
    expect(changes.map(({ name, fields }) => [name, fields])).toEqual([
      ['Pending', [{ path: ['parameter', 'value'], before: 'deployed', after: 'pending' }]],
    ]);
  for (const id of others) {
    const diff = await gtm.run([
      'diff',
      `${before}/containers`,
      'containers',
      '--container',
      id,
      '--exit-code',
    ]);
    expect(diff.code, diff.output).toBe(0);
  }
  expect(JSON.stringify(filesOf(gtm)).match(/# About \w+/g)).toEqual(comments);
}

test(
  "after a pull, a plan holds just git's pending change, and no other container has changed",
  async () => {
    const selections = fc.oneof(from(IDS), fc.subarray(IDS, { minLength: 1 }));
    await fc.assert(
      fc.asyncProperty(
        definitions,
        fc.array(edit, { minLength: 2, maxLength: 7 }),
        selections,
        holds,
      ),
      {
        seed: Number(process.env.GTMCTL_SEED ?? 13),
        numRuns: RUNS,
        endOnFailure: true,
      },
    );
  },
  RUNS * 20_000,
);
