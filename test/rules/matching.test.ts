import { describe, expect, it } from 'vitest';
import { dataLayer, findings, onEvent, tag, validate } from './support.js';

const path = (condition) => ({ variable: 'Page Path', ...condition });
const value = (condition) => ({ variable: 'V', ...condition });
const matching = (name, matchRegex, more) => ({
  name,
  type: 'customEvent',
  customEventFilter: [{ matchRegex }],
  ...more,
});

describe('a trigger', () => {
  const check = (filter, type = 'pageview') =>
    findings('trigger-never-matches', {
      variables: [dataLayer('V'), dataLayer('W')],
      triggers: [{ name: 'T', type, filter }],
    });

  it.each([
    [value({ equals: 'a' }), value({ equals: 'a', negate: true })],
    [value({ contains: 'b' }), value({ equals: 'a' })],
    [value({ equals: 'a' }), value({ matchRegex: '^b' })],
    [value({ startsWith: 'ab' }), value({ startsWith: 'b' })],
    [value({ endsWith: 'ab' }), value({ contains: 'a', negate: true })],
    [value({ less: 5 }), value({ greaterOrEquals: 5 })],
    [{ variable: 'Event', equals: 'purchase' }],
    [path({ equals: 'thanks' })],
    [path({ contains: '?step=2' })],
    [{ variable: 'Page URL', equals: '/thanks' }],
    [{ variable: 'Page Hostname', contains: 'https://shop' }],
    [{ variable: 'Click Text', equals: 'Buy' }],
    [{ variable: 'Form ID', matchRegex: '^signup' }],
  ])('cannot match with %j and %j', async (...filter) => {
    expect(await check(filter)).toHaveLength(1);
  });

  it.each([
    [value({ equals: 'a' }), { variable: 'W', equals: 'b' }],
    [value({ equals: 'a' }), value({ equals: '{{W}}' })],
    [value({ equals: 'a', negate: true }), value({ equals: 'b', negate: true })],
    [value({ contains: 'a' }), value({ contains: 'b' })],
    [value({ contains: 'a' }), value({ contains: 'ab', negate: true })],
    [value({ contains: 'ab' }), value({ startsWith: 'a', negate: true })],
    [value({ startsWith: 'a' }), value({ startsWith: 'ab' })],
    [value({ equals: 'A' }), value({ matchRegex: 'a', ignoreCase: true })],
    [value({ lessOrEquals: 5 }), value({ greaterOrEquals: 5 })],
    [path({ contains: 'thanks' }), path({ contains: '?', negate: true })],
    [{ variable: 'Click Text', equals: 'Buy', negate: true }],
    [{ variable: 'Click ID', matchRegex: '.*' }],
  ])('can match with %j and %j', async (...filter) => {
    expect(await check(filter)).toEqual([]);
  });

  it('can read a click that came before the window loaded', async () => {
    expect(await check([{ variable: 'Click Text', equals: 'Buy' }], 'windowLoaded')).toEqual([]);
  });

  it('takes an event name as written, even if it looks like a regex', async () => {
    const events = ['.*', '^view_', 'login|sign_up', 'Shop | Order', 'gtm.js'];
    const triggers = [...events.map((event) => onEvent(event)), matching('Regex', 'a|b')];
    const found = await findings('trigger-never-matches', { triggers });
    expect(found.map((message) => /"(.*?)"/.exec(message)[1])).toEqual(events.slice(0, 3));
  });
});

it('finds the exceptions that share no event with their tag', async () => {
  const triggers = [
    onEvent('order'),
    onEvent('lead'),
    matching('Any', '.*'),
    matching('Views', '^view_'),
    { name: 'Link', type: 'linkClick' },
    { name: 'Click', type: 'click' },
    { name: 'Page', type: 'pageview' },
  ];
  const tags = [
    [['order'], 'lead'],
    [['order'], 'Views'],
    [['Link'], 'Click'],
    [['Initialization - All Pages'], 'Page'],
    [['order'], 'Any'],
    [['Any'], 'Views'],
    [['All Pages'], 'Page'],
    [['order', 'All Pages'], 'Page'],
  ].map(([firingTriggers, exception], index) =>
    tag(`${index}`, { firingTriggers, blockingTriggers: [exception] }),
  );
  const found = await findings('exception-never-applies', { triggers, tags });
  expect(found.map((message) => /"(\d)"/.exec(message)[1])).toEqual(['0', '1', '2', '3']);
});

it('finds the wildcards that gtag.config fires', async () => {
  const notGtag = { filter: [{ variable: 'Event', startsWith: 'gtag.', negate: true }] };
  const triggers = [
    matching('All', '.*'),
    matching('Not GTM', '^(?!gtm\\.)'),
    matching('Filtered', '.+', notGtag),
    matching('Views', '^view_.*'),
    onEvent('Meant', 'gtag.config'),
  ];
  const tags = triggers.map(({ name }) =>
    tag(name, { firingTriggers: [name], blockingTriggers: ['Exception'] }),
  );
  triggers.push(matching('Exception', '.*', { filter: [path({ equals: '/' })] }));
  const found = await findings('wildcard-trigger', { triggers, tags });
  expect(found.map((message) => /"(.*?)"/.exec(message)[1])).toEqual(['All', 'Not GTM']);
});

it('does not take a trigger with no event for a wildcard', async () => {
  const triggers = [{ name: 'T', type: 'customEvent' }];
  const { problems } = await validate({ triggers, tags: [tag('A', { firingTriggers: ['T'] })] });
  expect(problems.map(({ message }) => message)).toEqual([
    'The trigger "T" needs exactly one event filter.',
  ]);
});

it('finds invalid selectors, and takes valid ones', async () => {
  const invalid = [
    'a[href',
    '#1st',
    '.w-1.5',
    'a[href=/x]',
    'a[data-n=1]',
    'ul >',
    'a,',
    '..a',
  ].concat(['a:contains(Buy)', 'li:eq(0)', '.md:flex', '[a!=b]', 'a:not(:visible)']);
  const valid = [
    'a[href$=".pdf" i], a *',
    '#\\31 st',
    '.md\\:flex',
    '[data-x=a-b]',
    '[href="#1"]',
  ].concat(['li:nth-child(2n+1) > a', 'div:has(> img)', 'a:not(.b, #c)', '{{Page Path}} [']);
  const filter = [...invalid, ...valid].map((cssSelector) => ({
    variable: 'Click Element',
    cssSelector,
  }));
  const found = await findings('invalid-selector', {
    triggers: [{ name: 'T', type: 'click', filter }],
    variables: [
      { name: 'V', type: 'domElement', parameter: { selectorType: 'CSS', elementSelector: '#' } },
    ],
  });
  expect(found.map((message) => /selector "(.*)": /.exec(message)[1])).toEqual([...invalid, '#']);
});

it('finds the events of the contract that no tag fires on', async () => {
  const events = Object.fromEntries(
    ['order', 'view_item', 'member', 'idle', 'paused'].map((name) => [name, { version: 1 }]),
  );
  const definition = {
    contract: '../contract.yaml',
    triggers: [
      ...['order', 'member', 'idle', 'paused'].map((name) => onEvent(name)),
      matching('Views', '^view_\\w+'),
      { name: 'Group', type: 'triggerGroup', triggers: ['member'] },
    ],
    tags: [
      tag('A', { firingTriggers: ['order', 'Views', 'Group'] }),
      tag('B', { firingTriggers: ['paused'], paused: true }),
    ],
  };
  expect(await findings('contract-unused', definition, { 'contract.yaml': { events } })).toEqual([
    'The container has no tag that fires on the contract\'s event "idle".',
    'The container has no tag that fires on the contract\'s event "paused".',
  ]);
});
