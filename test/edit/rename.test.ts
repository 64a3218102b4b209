import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { project } from '../support/cli.js';
import { FILE, names, site, tag, templateText, trigger, variable } from '../support/definitions.js';
import { gtmProject, ID } from '../support/gtm.js';

const FR = 'GTM-BBBBBBB';
const SHOP = {
  'containers/shop.yaml': `# The shop
base: bases/common.yaml
baseline: baseline.yaml
containers:
  - id: ${ID}
    overrides: { market: DE, amount: '{{Total}}' }
    tags:
      - { name: After, setupTag: Pixel DE }
  - id: ${FR}
    overrides: { market: FR }
`,
  'containers/bases/common.yaml': `values: { market: null, amount: '0' }
x-on-order: &order
  firingTriggers: [Order] # shared
defaults:
  tags: { folder: Ads, consent: notNeeded }
variables:
  - name: Total
    type: dataLayer
    notes: "{{Total}} is before tax"
    parameter: { name: total, dataLayerVersion: 2 }
  - name: Band
    type: lookupTable
    parameter: { input: {{Total}}, map: { '{{Total}}': '\${amount}' } }
triggers:
  - name: Order
    type: customEvent
    event: Order
    filter: [{ variable: Total, greater: 0 }]
  - { name: Both, type: triggerGroup, triggers: [Order] }
tags:
  - name: Pixel \${market}
    <<: *order
    type: html
    parameter: { html: { $file: pixel.html } }
  - name: After
    <<: *order
    type: html
    blockingTriggers: Both
    parameter: { html: '<script>log({{Band}})</script>' }
`,
  'containers/bases/pixel.html': '<script>\r\nsend({{Total}})\r\n</script>\r\n',
  'containers/shop.test.yaml': `scenarios:
  - name: an order
    stubs: { variables: { Total: 5 } }
    steps:
      - load: https://shop.example/
        stubs: { variables: { Total: 6 } }
        expect:
          notFired: ['Pixel \${market}']
`,
  'containers/shop.journey.yaml': `site: https://shop.example
journeys:
  - { name: home, steps: [{ load: /, expect: { notFired: [After] } }] }
`,
  'containers/baseline.yaml': `formatVersion: 1
findings:
  - { rule: naming, entity: 'tag:Pixel FR' }
`,
};

/** The lines that a command added to the shop's files. */
async function linesAdded(args) {
  const gtm = await gtmProject(SHOP);
  await gtm.deploy();
  const ids = async () => {
    const { tag, trigger, variable, folder } = await gtm.live();
    return [...tag, ...trigger, ...variable, ...folder]
      .map((one) => one.tagId ?? one.triggerId ?? one.variableId ?? one.folderId)
      .sort();
  };
  const before = await ids();
  const { code, output } = await gtm.run(['rename', ...args]);
  expect(code, output).toBe(0);
  await gtm.deploy();
  expect(await ids()).toEqual(before);
  const tested = await gtm.run('test');
  expect(tested.code, tested.output).toBe(0);
  return Object.entries(SHOP).flatMap(([name, text]) =>
    gtm
      .read(name)
      .split('\n')
      .filter((line) => !text.split('\n').includes(line))
      .map((line) => line.trimStart()),
  );
}

test('a variable, in values, tables, conditions, code and scenarios, but not in notes', async () => {
  expect(await linesAdded(['variable:Total', 'Sum'])).toEqual([
    "overrides: { market: DE, amount: '{{Sum}}' }",
    '- name: Sum',
    'renamedFrom: Total',
    "parameter: { input: '{{Sum}}', map: { '{{Sum}}': '${amount}' } }",
    'filter: [{ variable: Sum, greater: 0 }]',
    'send({{Sum}})\r',
    'stubs: { variables: { Sum: 5 } }',
    'stubs: { variables: { Sum: 6 } }',
  ]);
});

test('a trigger, in its anchor and its group, but not an event of the same name', async () => {
  expect(await linesAdded(['trigger:Order', 'Paid, once'])).toEqual([
    "firingTriggers: ['Paid, once'] # shared",
    '- name: Paid, once',
    'renamedFrom: Order',
    "- { name: Both, type: triggerGroup, triggers: ['Paid, once'] }",
  ]);
});

test('a name that holds a value, in every market', async () => {
  expect(await linesAdded(['tag:Pixel ${market}', 'Meta ${market}'])).toEqual([
    '- { name: After, setupTag: Meta DE }',
    '- name: Meta ${market}',
    'renamedFrom: Pixel ${market}',
    "notFired: ['Meta ${market}']",
    "- { rule: naming, entity: 'tag:Meta FR' }",
  ]);
});

test('a tag that a market overrides and a journey names', async () => {
  expect(await linesAdded(['tag:After', 'Later'])).toEqual([
    '- { name: Later, setupTag: Pixel DE }',
    '- name: Later',
    'renamedFrom: After',
    '- { name: home, steps: [{ load: /, expect: { notFired: [Later] } }] }',
  ]);
});

test('a folder that is only inferred', async () => {
  expect(await linesAdded(['folder:Ads', 'Marketing'])).toEqual([
    'tags: { folder: Marketing, consent: notNeeded }',
    'folders:',
    '- name: Marketing',
    'renamedFrom: Ads',
  ]);
});

test.each([
  [['tag:Pixel DE', 'Meta DE'], "gtmctl rename 'tag:Pixel ${market}' 'Meta ${market}'"],
  [['trigger:Order', 'Paid', '--container', FR], `would also change the trigger "Order" of ${ID}`],
  [['trigger:Order', 'Both'], 'already has one named "Both"'],
  [['variable:Total', 'a:b'], 'GTM allows no ":" in a name'],
  [['variable:Total', '${nothing}'], 'uses a value that is not declared'],
  [['variable:Totl', 'Sum'], 'Did you mean "variable:Total"?'],
  [['Total', 'Sum'], 'Write it as KIND:NAME'],
])('rename %j is refused, and writes nothing', async (args, message) => {
  const { run, read } = project(SHOP);
  const { code, stderr } = await run(['rename', ...args]);
  expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
  for (const [name, text] of Object.entries(SHOP)) expect(read(name)).toBe(text);
});

test('a definition that shares a code file is protected, though --config does not name it', async () => {
  const market = (container) => ({
    container,
    variables: [variable('A')],
    tags: [tag('T', { $file: '../t.html' })],
  });
  const { run, read } = project({
    'de/c.json': market(ID),
    'fr/c.json': market(FR),
    't.html': '{{A}}',
  });
  expect((await run('rename variable:A B --config de')).stderr).toContain(
    `would also change the tag "T" of ${FR}`,
  );
  expect((await run('rename variable:A B --config de --config fr')).code).toBe(0);
  expect(read('t.html')).toBe('{{B}}');
});

test('a shipped base is never edited', async () => {
  const { run } = project(site({ base: 'gtmctl:consent-mode' }));
  const [name] = parse(
    readFileSync(join(import.meta.dirname, '../../templates/consent-mode.yaml'), 'utf8'),
  ).tags.map((one) => one.name);
  const { code, stderr } = await run(['rename', `tag:${name}`, 'Mine']);
  expect([code, stderr]).toEqual([1, expect.stringContaining('it comes from gtmctl:consent-mode')]);
});

test.each([true, false])(
  'two renames keep the id, with a deploy between them: %s',
  async (between) => {
    const gtm = await gtmProject(site({ tags: [tag('A')] }));
    await gtm.deploy();
    await gtm.run('rename tag:A B');
    if (between) await gtm.deploy();
    await gtm.run('rename tag:B C');
    await gtm.deploy();
    expect(names(await gtm.live(), 'tag')).toEqual(['C']);
  },
);

test('the command that a leftover reference suggests finishes the rename', async () => {
  const { run, read } = project(
    site({
      variables: [variable('Basket', 'x', { renamedFrom: 'Order' }), variable('Orders')],
      tags: [tag('Log', '<script>log({{Order}})</script>')],
    }),
  );
  expect((await run('validate')).stdout).toContain('gtmctl rename variable:Order Basket');
  expect((await run('rename variable:Order Basket --dry-run')).stdout).toContain(
    '+      html: <script>log({{Basket}})</script>',
  );
  expect((await run('validate')).code).toBe(1);
  await run('rename variable:Order Basket');
  expect((await run('validate')).code).toBe(0);
  expect(parse(read(FILE)).variables[0].renamedFrom).toBe('Order');
});

test("a template, a client, a trigger in the API's form, and a variant that is not chosen", async () => {
  const member = {
    key: 'triggerIds',
    type: 'LIST',
    list: [{ type: 'TRIGGER_REFERENCE', value: 'T' }],
  };
  const { run, read } = project({
    'containers/t.tpl': templateText('Pixel'),
    ...site({
      values: { chat: 'no' },
      templates: [{ name: 'Pixel', file: 't.tpl' }],
      clients: [{ name: 'GA', type: 'gaaw_client' }],
      triggers: [
        trigger('T', {
          filter: [
            { variable: 'Client Name', equals: 'GA' },
            { variable: 'Event Name', equals: 'GA' },
          ],
        }),
        { name: 'Group', type: 'triggerGroup', parameter: [member] },
      ],
      tags: [{ name: 'P', template: 'Pixel', firingTriggers: ['Group'] }],
      variants: { chat: { no: null, yes: { tags: [tag('Chat', '', { firingTriggers: ['T'] })] } } },
    }),
  });
  for (const args of ['template:Pixel Meta', 'client:GA GA4', 'trigger:T U'])
    expect((await run(`rename ${args}`)).stderr).toBe('');
  expect(parse(read(FILE))).toMatchObject({
    tags: [{ template: 'Meta' }],
    triggers: [
      { filter: [{ equals: 'GA4' }, { equals: 'GA' }] },
      { parameter: [{ list: [{ value: 'U' }] }] },
    ],
    variants: { chat: { yes: { tags: [{ firingTriggers: ['U'] }] } } },
  });
});

test('show gives the layer of each field, and what is around the entity', async () => {
  const { run } = project(SHOP);
  const { stdout } = await run(`show variable:Band --container ${ID}`);
  expect(stdout.replace(/(?<=\S)  +/g, ' | ')).toBe(`variable "Band" in ${ID}
  name: Band | containers/bases/common.yaml:11
  type: lookupTable | containers/bases/common.yaml:12
  parameter.input: {{Total}} | containers/bases/common.yaml:13
  parameter.map.{{Total}}: {{Total}} | containers/bases/common.yaml:13, \${amount} from containers/shop.yaml:6

Uses:
  variable "Total" | containers/bases/common.yaml:7

Used by:
  tag "After" | containers/bases/common.yaml:29
`);
  expect((await run('show trigger:Both --format json')).json()).toMatchObject([
    { containers: [ID, FR] },
  ]);
  const [de] = (await run('show tag:After --format json')).json();
  expect(de.definedAt).toEqual([
    { file: 'containers/bases/common.yaml', line: 25 },
    { file: 'containers/shop.yaml', line: 8 },
  ]);
  expect((await run(['show', 'tag:Pixel FR'])).stdout).toContain(
    'text in containers/bases/pixel.html',
  );
});

test('a test of a client name that cannot be followed gets a warning', async () => {
  const { run, read } = project(
    site({
      clients: [{ name: 'GA', type: 'gaaw_client' }],
      triggers: [trigger('T', { filter: [{ variable: 'Client Name', contains: 'GA' }] })],
    }),
  );
  expect((await run('rename client:GA Web')).stderr).toContain(
    'The trigger "T" reads {{Client Name}}',
  );
  expect(parse(read(FILE)).triggers[0].filter[0].contains).toBe('GA');
});
