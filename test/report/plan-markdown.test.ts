import fc from 'fast-check';
import { micromark } from 'micromark';
import { gfm, gfmHtml } from 'micromark-extension-gfm';
import { expect, test } from 'vitest';
import { planMarkdown } from '../../src/report/plan/markdown.js';
import { gtmProject } from '../support/gtm.js';

const render = (plans) => planMarkdown(plans, { cwd: '/' });
const field = (path, before, after) => ({ path: path.split('.'), before, after });
const update = (name, fields, kind = 'tag') => ({ action: 'update', kind, name, fields });
const range = (length) => Array.from({ length }, (_, index) => index);
const plan = (index, changes, rest = {}) => ({
  container: `GTM-${index}`,
  name: `M${index}`,
  against: 'live version 4',
  changes,
  environments: [],
  unmanaged: [],
  unpublished: [],
  discarded: [],
  problems: [],
  ...rest,
});
const summaryOf = (text) => text.split('### Changes')[0];

test('a shared change stands once, and each line that differs names its containers', () => {
  const plans = ['EUR', 'EUR', 'CHF'].map((currency, index) =>
    plan(index, [
      update('Pixel', [
        field('parameter.currency', 'USD', currency),
        field('parameter.html', undefined, `<script>\ninit(${index});\n</script>`),
      ]),
    ]),
  );
  expect(/```diff\n([^]*)\n```/.exec(render(plans))[1].split('\n')).toEqual([
    '@@ update tag "Pixel" @@',
    '! [M0, M1] parameter.currency: USD → EUR',
    '! [M2] parameter.currency: USD → CHF',
    '+ parameter.html:',
    '+     <script>',
    '+     [M0] init(0);',
    '+     [M1] init(1);',
    '+     [M2] init(2);',
    '+     </script>',
  ]);
});

test('a large set of containers is still named exactly', () => {
  const plans = range(40).map((index) =>
    plan(index, [
      update('A', [field('parameter.a', 'x', index === 7 ? 'odd' : 'usual')]),
      update('B', [field('parameter.b', 'x', String(index < 20))]),
    ]),
  );
  const text = render(plans);
  expect(text).toContain('! [all but M7] parameter.a: x → usual');
  expect(text).toContain('! [set 2] parameter.b: x → "false"');
  expect(text).toMatch(/^# set 2: M20, M21, .*\n# ↪ .*M39$/m);
});

test.each([
  [[{ action: 'delete', kind: 'tag', name: 'Old', fields: [] }], {}, 'Deletes\n\n- tag `Old`'],
  [
    [update('T', [field('consent', ['ad_storage'], 'notNeeded')])],
    {},
    '**no longer waits** for `ad_storage`',
  ],
  [
    [update('T', [field('blockingTriggers', ['A', 'B'], ['B'])])],
    {},
    '**no longer blocked** by `A`',
  ],
  [
    [update('T', [field('parameter.ad_storage', 'denied', 'granted')])],
    {},
    'Consent\n\n- tag `T` changes in',
  ],
  [
    [{ ...update('T', [field('paused', 'true', undefined)]), type: 'Custom HTML' }],
    {},
    'Scripts\n\n- the code in tag `T` is **no longer paused**',
  ],
  [[{ ...update('T', []), action: 'create' }], {}, 'new tag `T` **waits for no consent**'],
  [
    [
      update('T', [
        field(
          'parameter.html',
          '<img src=//a.example>',
          '<img src=//a.example><img src=//b.example>',
        ),
      ]),
    ],
    {},
    'a new host: `b.example`',
  ],
  [
    [
      update(
        'T',
        [field('permissions.inject_script', ['urls: a'], ['urls: a', 'urls: b'])],
        'template',
      ),
    ],
    {},
    'gets `inject_script`: `urls: b`',
  ],
  [
    [],
    { behaviour: [{ scenario: 's', message: 'T no longer fires' }] },
    'behaviour\n\n- T no longer fires',
  ],
  [
    [],
    { handMade: { certain: true, overwritten: [{ kind: 'tag', name: 'T' }] } },
    '`T` was edited by hand',
  ],
  [[], { unpublished: [update('T', [])] }, 'would be **published too**'],
  [[], { discarded: [{ kind: 'tag', name: 'T' }] }, 'its unpublished change is **replaced**'],
  [
    [],
    { problems: [{ severity: 'warning', message: 'Too many', stopsApply: true }] },
    '**This does not deploy as it is.**',
  ],
])('concern %# stands out above the details', (changes, rest, words) => {
  expect(summaryOf(render([plan(0, changes, rest)]))).toContain(words);
});

test('an effect in many scenarios is said once, and firing before consent comes first', () => {
  const behaviour = ['A now sends x', 'B now fires before consent'].flatMap((effect) =>
    ['one', 'two'].map((scenario) => ({
      scenario,
      message: `${effect} in '${scenario}' (step 1)`,
      effect,
      firesBeforeConsent: effect.startsWith('B'),
    })),
  );
  expect(render([plan(0, [], { behaviour })])).toContain(
    '\n\n- ⚠️ B now fires before consent, in 2 scenarios\n- A now sends x, in 2 scenarios',
  );
});

test('a permission that is taken away, or a plain edit, is no concern', () => {
  const changes = [
    update('T', [field('permissions.logging', ['granted'], undefined)], 'template'),
    update('U', [field('parameter.eventName', 'a', 'b')]),
  ];
  expect(render([plan(0, changes)])).not.toMatch(/####|left out/);
});

test('100 markets of 3,000 entities fit, and the one consent change survives', () => {
  const usual = range(3000).map((index) =>
    index % 2 === 0
      ? { action: 'delete', kind: 'trigger', name: `Trigger ${index}`, fields: [] }
      : update(`Tag ${index}`, [field('parameter.eventName', 'before', 'after')]),
  );
  const risky = update('Zebra', [field('consent', ['ad_storage'], 'notNeeded')]);
  const text = render(
    range(100).map((index) => plan(index, index === 99 ? [...usual, risky] : usual)),
  );
  expect(text.length).toBeLessThanOrEqual(65_536);
  expect(text).toContain('tag `Zebra` **no longer waits** for `ad_storage` — in `M99`');
  expect(text).toMatch(/Deletes \(1500\)[^]*Parts are left out[^]*more, left out/);
  expect(text).toContain('M99 (GTM-99)');
});

test('long titles of many groups do not crowd out the concerns', () => {
  const changes = range(600).map((index) =>
    update(`Tag ${index}`, [field(index % 30 === 0 ? 'consent' : 'notes', ['a'], ['b'])]),
  );
  const plans = range(100).map((market) =>
    plan(
      market,
      changes.filter((_, index) => ((index + 1) * (market + 1)) % 601 < 300),
    ),
  );
  const text = render(plans);
  expect(text.length).toBeLessThanOrEqual(65_536);
  expect(text).toContain('Parts are left out');
  expect(text.match(/no longer waits/g)).toHaveLength(20);
});

test("a script's details outlast ordinary ones, and a cut is marked", () => {
  const script = (lines) =>
    update('Zebra', [field('parameter.html', undefined, range(lines).join('\n'))]);
  const usual = range(2500).map((index) => update(`Tag ${index}`, [field('notes', 'a', 'b')]));
  const text = render([plan(0, [...usual, script(2000)])]);
  expect(text.length).toBeLessThanOrEqual(65_536);
  expect(text).toContain('+     1999\n');
  expect(text).toMatch(/left out\*\* to fit a comment, among them the details of \d+ changes/);
  expect(render([plan(0, [script(50_000)])])).toMatch(/^# … \d+ lines left out$/m);
});

const MARKUP = [
  '`',
  '```',
  '\n',
  '\r',
  '|',
  '\\',
  ' ',
  '*',
  '<!--',
  '</details>',
  '</code>',
  '<img src=x>',
  '[a](b)',
  '@someone',
  '#12',
  '# ',
  'https://a.example',
  'a@b.example',
];

test('no name or value changes the structure, or mentions anyone', () => {
  const html = (text) => {
    const named = { kind: 'tag', name: text };
    const fields = ['parameter.html', 'blockingTriggers'].map((path) => field(path, 'a', text));
    const changes = [
      {
        ...update(text, [...fields, { path: ['permissions', text], after: [text] }]),
        renamedFrom: text,
      },
      { action: 'delete', ...named, type: text, fields: [] },
    ];
    const rest = {
      name: text,
      against: text,
      unmanaged: [named],
      discarded: [named],
      behaviour: [{ message: text }],
      problems: [{ severity: 'error', message: text }],
    };
    return micromark(render([plan(0, changes, rest), plan(1, [])]), {
      allowDangerousHtml: true,
      extensions: [gfm()],
      htmlExtensions: [gfmHtml()],
    });
  };
  const outsideCode = (page) => page.replace(/<code[^>]*>[^<]*<\/code>/g, '');
  const tagsOf = (page) => outsideCode(page).match(/<[^>]*>/g);
  const plain = tagsOf(html('x'));
  const texts = fc.array(fc.constantFrom(...MARKUP), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(texts, (parts) => {
      const page = html(`${parts.join('')}x`);
      expect(tagsOf(page)).toEqual(plain);
      expect(outsideCode(page)).not.toMatch(/@\w|(?<!&)#\d/);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('plan, apply, publish and diff print Markdown', async () => {
  const shop = (value) => ({
    'containers/shop.yaml': {
      container: 'GTM-AAAAAAA',
      variables: [{ name: 'Currency', type: 'constant', parameter: { value } }],
    },
  });
  const gtm = await gtmProject(shop('EUR'));
  await gtm.deploy();
  const first = (await gtm.live()).containerVersionId;
  gtm.write(shop('CHF'));
  const markdown = async (line) => (await gtm.run(`${line} --format markdown`)).stdout;
  const change = /^## Tag Manager plan: 0 to create, 1 to update[^]*^! parameter.value: EUR → CHF/m;

  expect(await markdown('plan')).toMatch(change);
  expect(await markdown('diff GTM-AAAAAAA@live containers')).toMatch(change);
  const { stdout } = await gtm.deploy(['--format', 'markdown']);
  expect(stdout).toMatch(change);
  expect(stdout).toMatch(new RegExp(`1 container published[^]*--to-version ${first} --from`));
  expect(await markdown(`publish --version ${first}`)).toMatch(/CHF → EUR[^]*✅ Published/);
});
