import { describe, expect, it } from 'vitest';
import { project } from '../../support/cli.js';
import { dataLayer, html, on, tag } from '../page/support.js';
import { files, LOAD, withSteps } from './shop.js';

const run = (definition, steps, more) =>
  project(files({ container: 'GTM-AAAAAAA', ...definition }, withSteps(steps, more))).run('test');
const UNDEFINED = { $undefined: true };

describe('$undefined', () => {
  const variables = [
    dataLayer('plan', 2, { setDefaultValue: true, defaultValue: 'free' }),
    dataLayer('a'),
  ];

  it('is pushed as undefined, at any depth', async () => {
    const { stdout } = await run({ variables }, [
      {
        load: {
          url: LOAD.load,
          dataLayer: [{ plan: 'pro', a: { b: [1] } }, { a: { b: [UNDEFINED] } }],
        },
      },
      {
        push: { plan: UNDEFINED },
        expect: { variables: { 'plan v2': 'free', 'a v2': { b: [UNDEFINED] } } },
      },
    ]);
    expect(stdout).toContain('1 passed');
  });

  it('is not met by null', async () => {
    const steps = [LOAD, { push: { a: null }, expect: { variables: { 'a v2': UNDEFINED } } }];
    expect((await run({ variables }, steps)).stdout).toContain('{{a v2}} is null, not undefined.');
  });
});

it('warns of a consent value that is neither granted nor denied, from a step or a script', async () => {
  const update =
    '(function () { dataLayer.push(arguments) })("consent", "update", { ad_user_data: true })';
  const settings = { ad_storage: 'Denied', analytics_storage: 'granted', wait_for_update: 500 };
  const { stdout } = await run({ tags: [html('CMP', 'All Pages', update)] }, [
    { gtag: ['consent', 'default', settings] },
    { ...LOAD, expect: { consent: { ad_storage: 'denied', ad_user_data: 'denied' } } },
  ]);
  expect(stdout).toContain('The consent default of ad_storage is "Denied", which is neither');
  expect(stdout).toContain('The consent update of ad_user_data is true, which is neither');
  expect(stdout).toContain('1 passed, 0 failed, 2 warnings');
});

it('names each exception that did not apply', async () => {
  const filter = [{ variable: 'Page URL', contains: 'staff' }];
  const definition = {
    triggers: [
      on('buy'),
      { name: 'Staff', type: 'pageview', filter },
      { ...on('buy'), name: 'Staff buy', filter },
    ],
    tags: [
      tag('Sale', 'buy', { blockingTriggers: ['Staff', 'Staff buy'], setupTag: 'Setup' }),
      tag('Setup', [], { blockingTriggers: ['buy'] }),
    ],
  };
  const { stdout } = await run(definition, [
    LOAD,
    { push: { event: 'buy' }, expect: { only: [] } },
  ]);
  expect(stdout).toMatch(
    /The exception "Staff" did not apply: it waits for .*, and blocks nothing on buy\./,
  );
  expect(stdout).toContain(
    'The exception "Staff buy" did not apply: it needs {{Page URL}} contains "staff", and saw',
  );
  expect(stdout).toContain(
    'The exception "buy" did not apply: exceptions do not stop a setup or teardown tag.',
  );
});

it('starts a destination tag first, and raises gtag.config for wildcard triggers', async () => {
  const parameter = {
    destinationId: 'G-AAAAAAAAAA',
    configSettingsTable: { send_page_view: 'false' },
  };
  const definition = {
    triggers: [{ name: 'any', type: 'customEvent', event: { matchRegex: '.*' } }],
    tags: [
      tag('Any', 'any', { priority: 9 }),
      tag('GA', 'Initialization - All Pages', { type: 'dest_ga', parameter }),
    ],
  };
  const steps = [
    { ...LOAD, expect: { sends: { GA: parameter } } },
    { gtag: ['config', 'G-BBBBBBBBBB'], expect: { times: { Any: 1, GA: 0 } } },
  ];
  const folder = project(files({ container: 'GTM-AAAAAAA', ...definition }, withSteps(steps)));
  const { code, stdout } = await folder.run('test --trace');
  expect(code).toBe(0);
  expect(stdout).toMatch(/gtm\.init\n +fired +GA,.*\n +fired +Any,/);
  expect(stdout).toMatch(/gtag\.config\n +fired +Any,/);
});

it('does not know whether a tag runs when the page restricts classes, and its own is not known', async () => {
  const tags = [tag('Vendor', 'All Pages', { type: 'crto' })];
  const steps = (name) => [
    { push: { 'gtm.blocklist': [name] } },
    { ...LOAD, expect: { fired: ['Vendor'] } },
  ];
  expect((await run({ tags }, steps('nonGoogleScripts'))).stdout).toContain(
    'It is unknown whether "Vendor" fires',
  );
  expect((await run({ tags }, steps('crto'))).stdout).toContain(
    'gtm.blocklist or gtm.allowlist forbids it',
  );
  expect((await run({ tags }, steps('html'))).code).toBe(0);
});

it('runs a scenario with `when` only where the values match, and refuses an unknown name', async () => {
  const definition = { values: { mode: 'basic' } };
  expect((await run(definition, [LOAD], { when: { mode: 'basic' } })).stdout).toContain('1 passed');
  expect((await run(definition, [LOAD], { when: { mode: 'advanced' } })).stdout).toContain(
    'Nothing to test',
  );
  expect((await run(definition, [LOAD], { when: { mod: 'basic' } })).stdout).toContain(
    'The definition has no value "mod".',
  );
});

it('gives a tag that waited for its setup tag the ecommerce data of its own event', async () => {
  const parameter = {
    eventName: 'buy',
    measurementIdOverride: 'G-AAAAAAAAAA',
    sendEcommerceData: true,
    getEcommerceDataFrom: 'dataLayer',
  };
  const tags = [
    tag('Sale', 'buy', { type: 'ga4Event', parameter, setupTag: 'Setup' }),
    html('Setup', [], ''),
  ];
  const sent = [1, 2].map((value) => ({ ecommerce: { value } }));
  const load = { url: LOAD.load, dataLayer: sent.map((data) => ({ event: 'buy', ...data })) };
  const { stdout } = await run({ triggers: [on('buy')], tags }, [
    { load, expect: { sends: { Sale: sent } } },
  ]);
  expect(stdout).toContain('1 passed');
});
