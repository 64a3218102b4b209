import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { types } from '../../src/index.js';
import { project, ROOT } from '../support/cli.js';
import { gtmProject, ID } from '../support/gtm.js';

const exampleIn = ({ stdout }) => parse(stdout.split('Example:\n')[1].split('\nSee also:')[0]);

/** The entities of several examples, each name once. */
function joined(examples) {
  const lists = {};
  for (const [list, entities] of examples.flatMap(Object.entries))
    for (const entity of entities) (lists[list] ??= {})[entity.name ?? entity.type] = entity;
  return Object.fromEntries(Object.entries(lists).map(([list, all]) => [list, Object.values(all)]));
}

test.each(['web', 'server', 'amp'])(
  'every %s example validates and deploys',
  async (usageContext) => {
    const gtm = await gtmProject({}, { autoCreate: () => usageContext });
    const options = { cwd: gtm.cwd };
    const examples = [];
    for (const { kind, code, containers } of (await types(undefined, options)).listed) {
      if (containers?.includes(usageContext) === false) continue;
      const [{ example }] = (await types(`${kind}:${code}`, options)).described;
      // Their ids would clash with the examples of the Google tag and the event.
      const own = JSON.stringify(example).replace(
        'G-ABC123DEF4',
        `G-${code.replace('_', '').toUpperCase()}`,
      );
      examples.push(JSON.parse(own));
    }
    expect(examples.length).toBeGreaterThan(15);
    gtm.write({ 'containers/all.yaml': { container: ID, usageContext, ...joined(examples) } });
    const { problems } = (await gtm.run('validate --format json')).json();
    // These come of putting every example into one container.
    const expected = /^(unused-|duplicate-|needless-linker|retired-type)/;
    expect(problems.filter(({ rule }) => !expected.test(rule ?? ''))).toEqual([]);
    await gtm.deploy();
  },
);

test('the printed examples make a scroll trigger and an ecommerce tag that work', async () => {
  const gtm = await gtmProject();
  const [scroll, event] = [await gtm.run('types Scroll_Depth'), await gtm.run('types ga4Event')];
  const definition = joined([exampleIn(scroll), exampleIn(event)]);
  definition.tags.push({
    ...definition.tags[0],
    name: 'Scrolled',
    firingTriggers: ['My Scroll Depth'],
    parameter: { eventName: 'scrolled', measurementIdOverride: 'G-ABC123DEF4' },
  });
  const ecommerce = { transaction_id: 'T1', value: 20, currency: 'EUR' };
  const steps = [
    { consent: { analytics_storage: 'granted' } },
    { load: 'https://shop.example/' },
    { scroll: 10, expect: { notFired: ['Scrolled'] } },
    { scroll: 60, expect: { times: { Scrolled: 2 } } },
    {
      push: { event: 'purchase', ecommerce },
      expect: { sends: { 'My GA4 Event': { ecommerce } } },
    },
  ];
  gtm.write({
    'containers/shop.yaml': { container: ID, ...definition },
    'containers/shop.test.yaml': { scenarios: [{ name: 'a visit', steps }] },
  });
  expect((await gtm.run('validate')).stdout).toContain('0 errors, 0 warnings');
  const tested = await gtm.run('test');
  expect(tested.code, tested.output).toBe(0);
  await gtm.deploy();
});

const FIELDS = [
  {
    type: 'TEXT',
    name: 'pixelId',
    displayName: 'The <b>pixel</b> id\u001b[2J',
    valueValidators: [{ type: 'NON_EMPTY' }, { type: 'REGEX', args: ['px-\\d{4}'] }],
  },
  { type: 'SELECT', name: 'event', selectItems: [{ value: 'view' }, { value: 'sale' }] },
  {
    type: 'TEXT',
    name: 'total',
    enablingConditions: [{ paramName: 'event', paramValue: 'sale', type: 'EQUALS' }],
    valueValidators: [{ type: 'NON_EMPTY' }],
  },
  { type: 'CHECKBOX', name: 'async', defaultValue: true },
];
const PIXEL = `___INFO___\n{"type":"TAG","displayName":"Pixel"}\n___TEMPLATE_PARAMETERS___
${JSON.stringify(FIELDS)}\n___SANDBOXED_JS_FOR_WEB_TEMPLATE___\ndata.gtmOnSuccess();\n`;

test("shows a template's fields, even while its tag is wrong, and an example that deploys", async () => {
  const definition = { container: ID, templates: [{ name: 'Pixel', file: 'pixel.tpl' }] };
  const gtm = await gtmProject({
    'containers/a.yaml': { ...definition, tags: [{ name: 'T', template: 'Pixel' }] },
    'containers/pixel.tpl': PIXEL,
  });
  const shown = await gtm.run('types Pixel');
  expect(shown.stdout).toContain('pixelId (text, required)\n      The pixel id\\u001b[2J.');
  expect(shown.stdout).toMatch(/One of: view, sale[^]*Applies when event is sale/);
  const example = exampleIn(shown);
  expect(example.tags[0].parameter).toEqual({
    pixelId: '{{Pixel pixelId}}',
    event: 'view',
    async: true,
  });
  gtm.write({ 'containers/a.yaml': { ...definition, ...example } });
  await gtm.deploy();
});

test('lists, searches, and says what it cannot find', async () => {
  const { run } = project();
  const names = async (word) => {
    const { described, listed } = (await run(['types', word, '--format', 'json'])).json();
    return [described, listed].map((list) => list.map(({ kind, name }) => `${kind}:${name}`));
  };
  expect((await run('types')).stdout).toMatch(/^ {2}ga4Event +web +GA4 Event$/m);
  expect(await names('scroll')).toEqual([[], ['trigger:scrollDepth', 'trigger:ampScroll']]);
  expect(await names('customEvent')).toEqual([['trigger:customEvent', 'variable:customEvent'], []]);
  expect((await names('ecommerce'))[1]).toContain('tag:ga4Event');
  expect(await names('c')).toEqual([['variable:constant'], []]);
  expect(await run('types ga4Evnet')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Did you mean "ga4Event"?'),
  });
  expect((await run('types html --config none.yaml')).code).toBe(1);
});

test('the JSON Schema offers the parameters of each type', () => {
  const { definitions } = JSON.parse(
    readFileSync(join(ROOT, 'dist/definition.schema.json'), 'utf8'),
  );
  const offered = (kind, type) =>
    definitions[kind].allOf.find((one) => one.if.properties.type.enum.includes(type)).then
      .properties;
  expect(offered('tag', 'ga4Event').parameter.properties.getEcommerceDataFrom.examples).toEqual([
    'dataLayer',
    'customObject',
  ]);
  expect(offered('trigger', 'timer').interval.description).toMatch(/^Required. Milliseconds/);
});
