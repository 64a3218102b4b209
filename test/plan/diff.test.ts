import { describe, expect, test } from 'vitest';
import {
  ga4Event,
  named,
  parameter,
  site,
  tag,
  trigger,
  variable,
} from '../support/definitions.js';
import { gtmProject, ID } from '../support/gtm.js';

const triggers = [trigger('One'), trigger('Two')];
const sale = (parameters = {}, more = {}) =>
  ga4Event('Sale', {
    notes: 'A note',
    firingTriggers: ['One', 'Two'],
    parameter: {
      eventName: 'sale',
      measurementIdOverride: 'G-1',
      sendEcommerceData: true,
      eventSettingsTable: { a: '1', b: '2' },
      ...parameters,
    },
    ...more,
  });

async function planAfter(before, after) {
  const gtm = await gtmProject(site({ triggers, ...before }));
  await gtm.deploy();
  gtm.write(site({ triggers, ...after }));
  return { gtm, plan: await gtm.run('plan --exit-code') };
}

describe('the differ reports', () => {
  test.each([
    ['a removed field', sale({}, { notes: undefined }), '- notes: A note'],
    [
      'a removed parameter',
      sale({ sendEcommerceData: undefined }),
      '- parameter.sendEcommerceData: true',
    ],
    [
      'a removed row',
      sale({ eventSettingsTable: { a: '1' } }),
      '- parameter.eventSettingsTable.b: 2',
    ],
    [
      'moved rows',
      sale({ eventSettingsTable: { b: '2', a: '1' } }),
      '~ parameter.eventSettingsTable (row order):',
    ],
    [
      'a removed trigger',
      sale({}, { firingTriggers: ['Two'] }),
      '~ firingTriggers:\n          - One\n            Two',
    ],
    ['a removed consent check', sale({}, { consent: undefined }), '- consent: analytics_storage'],
    ['a changed value', sale({ eventName: 'purchase' }), '~ parameter.eventName: sale → purchase'],
    [
      'a changed type of value',
      sale({ sendEcommerceData: { $type: 'template', value: 'true' } }),
      '(boolean → text)',
    ],
  ])('%s', async (_, changed, line) => {
    const { gtm, plan } = await planAfter({ tags: [sale()] }, { tags: [changed] });
    expect(plan.code).toBe(2);
    expect(plan.stdout).toContain(line);
    expect((await gtm.deploy()).stdout).toContain('Tags: 0 created, 1 updated, 0 skipped');
  });
});

describe('the differ ignores', () => {
  test("the order of parameters and of a tag's triggers, defaults and line ends", async () => {
    const { eventName, ...rest } = sale().parameter;
    const same = sale(
      {},
      {
        firingTriggers: ['Two', 'One'],
        paused: false,
        tagFiringOption: 'oncePerEvent',
        parameter: { ...rest, eventName, enhancedUserId: false },
      },
    );
    const { plan } = await planAfter(
      { tags: [sale(), tag('Code', 'a\nb')] },
      { tags: [tag('Code', 'a\r\nb'), same] },
    );
    expect([plan.code, plan.stdout]).toEqual([0, `${ID}, against live version 2: No changes.\n`]);
  });

  test('what the GTM UI adds to an entity', async () => {
    const gtm = await gtmProject(
      site({ tags: [tag('A', 'a', { consent: undefined })], variables: [variable('B')] }),
    );
    const value = (key, text, type = 'TEMPLATE') => ({ type, key, value: text });
    gtm.emulator.seed(ID, {
      tag: [
        {
          tagId: '3',
          name: 'A',
          type: 'html',
          firingTriggerId: ['2147479553'],
          tagFiringOption: 'ONCE_PER_EVENT',
          monitoringMetadata: { type: 'MAP' },
          consentSettings: { consentStatus: 'NOT_SET' },
          parameter: [value('supportDocumentWrite', 'false', 'BOOLEAN'), value('html', 'a')],
        },
      ],
      variable: [
        {
          variableId: '4',
          name: 'B',
          type: 'c',
          formatValue: {},
          parameter: [value('value', 'x')],
        },
      ],
    });
    expect((await gtm.run('plan --exit-code')).code).toBe(0);
  });
});

test('code is shown as a line diff, and the same change as JSON', async () => {
  const script = (line) => ['one', 'two', 'three', 'four', line, 'six'].join('\n');
  const { gtm, plan } = await planAfter(
    { tags: [tag('Code', script('old'))] },
    { tags: [tag('Code', script('new'))] },
  );
  expect(plan.stdout).toBe(`${ID}, against live version 2

  ~ tag "Code" (Custom HTML)
      ~ parameter.html:
            … line 3
            three
            four
          - old
          + new
            six

Plan: 0 to create, 1 to update, 0 to delete.
`);
  const json = (await gtm.run('plan --format json')).json();
  expect(json).toMatchObject({ changed: true, containers: [{ container: ID, liveVersion: '2' }] });
  expect(json.containers[0].changes).toEqual([
    {
      action: 'update',
      kind: 'tag',
      name: 'Code',
      type: 'Custom HTML',
      fields: [{ path: ['parameter', 'html'], before: script('old'), after: script('new') }],
    },
  ]);
});

test("users' text cannot colour the terminal or command a CI runner", async () => {
  const html = '\u001b[2J\n::error::forged\n##[error]forged\nend';
  const { gtm, plan } = await planAfter(
    { tags: [tag('A', html)] },
    { tags: [tag('A', `${html}!`), tag('B\u001b[31m')] },
  );
  expect(plan.stdout).not.toContain('\u001b');
  expect(plan.stdout).not.toMatch(/^\s*::|##\[/m);
  await gtm.deploy();
  expect(parameter(named(await gtm.live(), 'tag', 'A'), 'html').value).toBe(`${html}!`);
});
