import { describe, expect, it } from 'vitest';
import { dataLayer, findings, findingsWith, ga4, html, onEvent, tag, validate } from './support.js';

describe('consent', () => {
  const tags = [
    tag('Open', { consent: undefined }),
    tag('Paused', { consent: undefined, paused: true }),
    tag('Decided'),
  ];

  it('must be set on each web tag that runs', async () => {
    expect(await findings('consent-missing', { tags })).toEqual([
      'The tag "Open" has no consent setting.',
    ]);
  });

  it.each(['server', 'amp', 'androidSdk5', 'iosSdk5'])(
    'does not exist in %s',
    async (usageContext) => {
      expect(await findings('consent-missing', { tags, usageContext })).toEqual([]);
    },
  );

  it('may name a type of its own, but not misspell one or name none', async () => {
    const tags = [
      tag('A', { consent: ['analytic_storage', 'vendor_42', 'ad_storage'] }),
      tag('B', { consent: [] }),
    ];
    expect(await findings('consent-type', { tags })).toEqual([
      'The tag "A" needs the unknown consent type "analytic_storage", which GTM treats as granted.',
      'The tag "B" needs consent, but lists no type.',
    ]);
  });

  it('can be required by type', async () => {
    const types = { ga4Event: ['analytics_storage'], img: ['ad_storage', 'ad_user_data'] };
    const tags = [
      ga4({}),
      tag('Short', { consent: ['ad_storage'] }),
      tag('Full', { consent: types.img }),
    ];
    expect(await findingsWith('required-consent', { types }, { tags })).toEqual([
      'The tag "GA4" does not wait for analytics_storage, as every ga4Event tag must.',
      'The tag "Short" does not wait for ad_user_data, as every img tag must.',
    ]);
  });
});

it('finds the tags that nothing fires, through sequences and pauses', async () => {
  const idle = (name, more) => tag(name, { firingTriggers: undefined, ...more });
  const tags = [
    tag('Main', { setupTag: 'Setup', teardownTag: 'Teardown' }),
    idle('Setup', { setupTag: 'Setup of setup' }),
    idle('Setup of setup'),
    idle('Teardown'),
    idle('Paused', { paused: true, setupTag: 'Setup of paused' }),
    idle('Setup of paused'),
    idle('Dead', { setupTag: 'Setup of dead' }),
    idle('Setup of dead'),
    tag('Blocked', { blockingTriggers: ['All Pages'] }),
  ];
  expect(await findings('tag-never-fires', { tags })).toEqual([
    'The tag "Dead" never fires: it has no firing trigger.',
    'The tag "Setup of dead" never fires: it has no firing trigger.',
    'The tag "Blocked" never fires: each of its firing triggers blocks it too.',
  ]);
});

it('counts every use of a trigger and a variable', async () => {
  const definition = {
    tags: [tag('T', { firingTriggers: ['Group'], blockingTriggers: ['blocks'] })],
    triggers: [
      {
        name: 'Group',
        type: 'triggerGroup',
        triggers: ['member'],
        filter: [{ variable: 'tested', equals: 1 }],
      },
      ...['member', 'blocks', 'zone', 'enables', 'idle'].map((name) => onEvent(name)),
    ],
    variables: [{ ...dataLayer('tested'), enablingTriggers: ['enables'] }, dataLayer('orphan')],
    zones: [{ name: 'Z', boundary: { customEvaluationTriggers: ['zone'] } }],
    builtInVariables: ['Click ID'],
  };
  expect(await findings('unused-trigger', definition)).toEqual(['The trigger "idle" is unused.']);
  expect(await findings('unused-variable', definition)).toEqual([
    'The variable "orphan" is unused.',
  ]);
});

describe('secrets', () => {
  const constant = (value) => ({
    variables: [{ name: 'API secret', type: 'constant', parameter: { value } }],
  });

  it('reports a literal one without printing it', async () => {
    const { code, problems, output } = await validate(constant('k8Qz7Lm2Pw9Xv4Tb'));
    expect(code).toBe(1);
    expect(problems.map(({ rule }) => rule)).toContain('literal-secret');
    expect(output).not.toContain('k8Qz7');
  });

  it.each(["var accessToken = 'k8Qz7Lm2Pw9Xv4Tb';", "pay('sk_live_k8Qz7Lm2Pw9Xv4Tb');"])(
    'points at the line of %s in a script',
    async (code) => {
      const files = { 'containers/chat.html': `<script>\nvar a;\n${code}\n</script>` };
      const { problems } = await validate({ tags: [html({ $file: 'chat.html' })] }, files);
      expect(problems).toMatchObject([
        { rule: 'literal-secret', file: 'containers/chat.html', line: 3 },
      ]);
    },
  );

  it('takes a placeholder whose variable is not set', async () => {
    expect((await validate(constant('${env:API_SECRET_2}'))).code).toBe(0);
  });
});

describe('personal data', () => {
  const variables = [
    dataLayer('Contact', 'user.emailAddress'),
    dataLayer('Digest', 'user.email_sha256'),
    dataLayer('Unhashed', 'user.email_unhashed'),
    dataLayer('Flag', 'user.has_email'),
    dataLayer('Plain', 'form.value'),
    {
      name: 'Input',
      type: 'd',
      parameter: { selectorType: 'CSS', elementSelector: '[name=email]' },
    },
    { name: 'Alias', type: 'constant', parameter: { value: 'x {{Contact}}' } },
    {
      name: 'Known',
      type: 'lookupTable',
      parameter: { input: '{{Contact}}', map: { undefined: 'no' } },
    },
    {
      name: 'Code',
      type: 'customJavaScript',
      parameter: { javascript: 'function(){return sha256({{Contact}})}' },
    },
    { name: 'User', type: 'userProvidedData', parameter: { mode: 'MANUAL', email: '{{Contact}}' } },
    {
      name: 'Shared',
      type: 'googleTagEventSettings',
      parameter: { eventSettingsTable: { who: '{{Contact}}' } },
    },
  ];

  it.each([
    [{ eventSettingsTable: { who: '{{Contact}}' } }, 'user.emailAddress'],
    [{ userProperties: { who: '{{Alias}}' } }, 'user.emailAddress'],
    [{ eventSettingsTable: { phone_number: '{{Plain}}' } }, 'phone_number'],
    [{ eventSettingsTable: { who: '{{Unhashed}}' } }, 'user.email_unhashed'],
    [{ eventSettingsTable: { who: '{{Input}}' } }, '[name=email]'],
    [{ eventSettingsVariable: '{{Shared}}' }, 'user.emailAddress'],
  ])('is found in %j', async (parameter, field) => {
    expect(await findings('personal-data', { variables, tags: [ga4(parameter)] })).toEqual([
      expect.stringContaining(`sends the personal field "${field}"`),
    ]);
  });

  it.each([
    { email: '{{Digest}}' },
    { email: 'yes', support_email: 'help@shop.example' },
    { email: '{{Code}}' },
    { known: '{{Known}}', subscribed: '{{Flag}}', email_campaign: '{{Plain}}', method: 'email' },
    { user_data: '{{User}}', 'user_data.email_address': '{{Contact}}' },
  ])('is not found in %j', async (eventSettingsTable) => {
    const tags = [
      ga4({ eventSettingsTable, userDataVariable: '{{User}}' }),
      html('<p>{{Contact}}</p>'),
    ];
    expect(await findings('personal-data', { variables, tags })).toEqual([]);
  });

  it('is found when it is written out, and is not repeated', async () => {
    const tags = [ga4({ userProperties: { email: 'someone@mail.example' } })];
    expect(await findings('personal-data', { tags })).toEqual([
      'The tag "GA4" sends an email address to Google Analytics unhashed, as "email".',
    ]);
  });

  it('takes more fields from the rules file', async () => {
    const tags = [ga4({ eventSettingsTable: { loyaltyCard: '{{Plain}}' } })];
    expect(
      await findingsWith('personal-data', { fields: ['loyalty_card'] }, { variables, tags }),
    ).toHaveLength(1);
  });
});

describe('GA4', () => {
  const rows = (count, prefix = 'p') =>
    Object.fromEntries(Array.from({ length: count }, (_, n) => [`${prefix}${n}`, 'v']));
  const sized = (over) =>
    ga4({
      eventName: 'e'.repeat(40 + over),
      eventSettingsTable: {
        ['n'.repeat(40 + over)]: 'v'.repeat(100 + over),
        page_title: 't'.repeat(300 + over),
        ...rows(24 + over),
      },
      userProperties: { ['u'.repeat(24 + over)]: 'v'.repeat(36 + over), ...rows(24 + over) },
    });

  it('takes what is at each limit, and reports what is one over', async () => {
    expect(await findings('ga4-limit', { tags: [sized(0)] })).toEqual([]);
    const limits = (await findings('ga4-limit', { tags: [sized(1)] })).map((message) =>
      Number(/takes (\d+)/.exec(message)[1]),
    );
    expect(limits.sort((a, b) => a - b)).toEqual([24, 25, 25, 36, 40, 40, 100, 300]);
  });

  it("counts a settings variable's parameters, and knows Analytics 360", async () => {
    const definition = {
      variables: [{ name: 'S', type: 'gtes', parameter: { eventSettingsTable: rows(13, 's') } }],
      tags: [ga4({ eventSettingsVariable: '{{S}}', eventSettingsTable: rows(13) })],
    };
    expect(await findings('ga4-limit', definition)).toEqual([
      'The tag "GA4" sends 26 event parameters; GA4 takes 25.',
    ]);
    expect(await findingsWith('ga4-limit', { analytics360: true }, definition)).toEqual([]);
  });

  it.each([
    [{ eventName: 'session_start' }, 1],
    [{ eventName: 'add to cart' }, 1],
    [{ eventSettingsTable: { google_id: 1 }, userProperties: { user_id: 1 } }, 2],
    [{ eventName: 'page_view', eventSettingsTable: { currency: 'EUR', user_id: 1 } }, 0],
    [{ eventSettingsTable: { 'page type': 1, '1st': 1 }, userProperties: { 'plan-type': 1 } }, 3],
    [{ eventSettingsTable: { page_type2: 1, 'user_data.address.city': 1, '{{Event}}': 1 } }, 0],
    [{ eventName: 'größe_gewählt' }, 0],
    [{ eventName: '{{Event}}' }, 0],
  ])('judges the names in %j', async (parameter, count) => {
    expect(await findings('ga4-name', { tags: [ga4(parameter)] })).toHaveLength(count);
  });
});

it('reports retired types', async () => {
  const tags = [
    tag('UA', { type: 'ua', parameter: {} }),
    tag('Config', { type: 'gaawc', parameter: {} }),
    ga4({}),
  ];
  expect(await findings('retired-type', { tags })).toEqual([
    'The tag "UA" has the retired type Universal Analytics.',
    'The tag "Config" has the retired type GA4 Configuration.',
  ]);
});

it('measures Custom HTML and the container', async () => {
  expect(await findings('size-limit', { tags: [html('x'.repeat(102_400))] })).toEqual([]);
  expect(await findings('size-limit', { tags: [html('x'.repeat(102_401))] })).toHaveLength(1);
  expect(
    await findingsWith('size-limit', { container: 1500 }, { tags: [html('x'.repeat(2000))] }),
  ).toEqual(['The container holds about 2000 characters of values and code; the limit is 1500.']);
});

it.each([
  ['htm2', 0],
  ['HTML', 1],
])('validate with the type "%s" in a rules file exits %i', async (type, code) => {
  const rules = { 'required-consent': { severity: 'error', types: { [type]: ['ad_storage'] } } };
  const result = await validate({ rules: '../rules.yaml' }, { 'rules.yaml': { rules } });
  expect(result.code, result.output).toBe(code);
});

it.each([
  ['ga4event', 1],
  ['HTML', 1],
  ['Template of another market', 0],
  ['htm2', 1],
])('a rules file with the type "%s" gets %i reports of a misspelling', async (type, count) => {
  const definition = { tags: [ga4({})] };
  const expected = Array(count).fill(expect.stringContaining(`the unknown type "${type}"`));
  const types = { [type]: ['ad_storage'] };
  expect(await findingsWith('required-consent', { types }, definition)).toEqual(expected);
  expect(await findingsWith('naming', { tags: { [type]: '^A' } }, definition)).toEqual(expected);
});

describe('naming', () => {
  it('goes by kind, or by type', async () => {
    const options = { triggers: '^CE - ', tags: { ga4Event: '^GA4 - ', '*': '^[A-Z]' } };
    const definition = {
      tags: [ga4({}), tag('Pixel'), tag('pixel')],
      triggers: [onEvent('CE - a'), onEvent('b')],
    };
    expect(await findingsWith('naming', options, definition)).toEqual([
      'The tag "GA4" has a name that does not match /^GA4 - /.',
      'The tag "pixel" has a name that does not match /^[A-Z]/.',
      'The trigger "b" has a name that does not match /^CE - /.',
    ]);
  });

  it('gives up on a pattern that would never finish', async () => {
    expect(
      await findingsWith('naming', { tags: '^(a+)+$' }, { tags: [tag(`${'a'.repeat(80)}!`)] }),
    ).toEqual([expect.stringContaining('takes too long')]);
  });
});
