import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { project } from '../support/cli.js';
import { gtmProject, ID } from '../support/gtm.js';
import {
  ALL_PAGES,
  comparable,
  condition,
  constant,
  exported,
  flag,
  html,
  onEvent,
  settings,
  text,
} from './containers.js';
import { SYNTHETIC } from './synthetic.js';

const IMPORT = 'import in.json --out containers/shop.yaml';
const SHOP = {
  builtInVariable: [
    { type: 'PAGE_PATH', name: 'Page Path' },
    { type: 'CLICK_TEXT', name: 'Click Text' },
  ],
  folder: [{ folderId: '1', name: 'GA4' }],
  variable: [
    {
      name: 'Value',
      type: 'v',
      parameter: [
        { type: 'INTEGER', key: 'dataLayerVersion', value: '2' },
        flag('setDefaultValue', false),
        text('name', 'ecommerce.value'),
      ],
    },
  ],
  trigger: [
    onEvent('purchase', '2', { filter: [condition('STARTS_WITH', '{{Page Path}}', '/checkout')] }),
  ],
  tag: [
    {
      name: 'GA4 - purchase',
      type: 'gaawe',
      parentFolderId: '1',
      firingTriggerId: ['2'],
      tagFiringOption: 'ONCE_PER_EVENT',
      scheduleEndMs: '1800000000000',
      parameter: [
        settings([
          ['value', '{{Value}}'],
          ['currency', 'EUR'],
        ]),
        text('measurementIdOverride', 'G-1'),
        text('eventName', 'purchase'),
      ],
    },
    html('Chat', '<script>chat()</script>', {
      firingTriggerId: [ALL_PAGES],
      setupTag: [{ tagName: 'GA4 - purchase' }],
    }),
  ],
};

async function imported(file) {
  const repo = project({ 'in.json': file });
  return { ...repo, ...(await repo.run(IMPORT)) };
}

test('writes short forms, with code in files', async () => {
  const { stdout, read } = await imported(exported(SHOP));
  expect(read('containers/shop.yaml')).toBe(`\
# yaml-language-server: $schema=../node_modules/gtmctl/dist/definition.schema.json
container: GTM-SOURCE1
name: Shop
path: accounts/1/containers/2
owner: shop
baseline: shop/baseline.yaml

# A deploy stops rather than undo an edit made in GTM: \`gtmctl pull\` brings it here.
onDrift: refuse

# Whatever is in GTM and not in this definition is deleted.
prune: true

tags:
  - name: Chat
    type: html
    firingTriggers: [All Pages]
    setupTag: GA4 - purchase
    parameter:
      html: { $file: shop/tags/chat.html }

  - name: GA4 - purchase
    type: ga4Event
    folder: GA4
    firingTriggers: [purchase]
    scheduleEndMs: "2027-01-15T08:00:00Z"
    parameter:
      eventName: purchase
      measurementIdOverride: G-1
      eventSettingsTable:
        value: "{{Value}}"
        currency: EUR

triggers:
  - name: purchase
    type: customEvent
    event: purchase
    filter:
      - { variable: Page Path, startsWith: /checkout }

variables:
  - name: Value
    type: dataLayer
    parameter: { name: ecommerce.value, dataLayerVersion: 2, setDefaultValue: false }

# Enabled besides those that are in use above.
builtInVariables: [Click Text]
`);
  expect(read('containers/shop/tags/chat.html')).toBe('<script>chat()</script>');
  expect(stdout).toContain('Wrote containers/shop.yaml, and 2 files in containers/shop/.');
});

test('the order of the source does not show', async () => {
  const backwards = (entity) => ({ ...entity, parameter: entity.parameter?.toReversed() });
  const reversed = Object.entries(SHOP).map(([kind, list]) => [
    kind,
    list.map(backwards).toReversed(),
  ]);
  const [a, b] = [
    await imported(exported(SHOP)),
    await imported(exported(Object.fromEntries(reversed))),
  ];
  expect(b.read('containers/shop.yaml')).toBe(a.read('containers/shop.yaml'));
});

test('file names hold on every system', async () => {
  const { cwd } = await imported(SYNTHETIC['awkward names and code']);
  const names = readdirSync(join(cwd, 'containers/shop/tags')).map((name) =>
    name.replace(/[\da-f]{6}/, 'HASH'),
  );
  expect(names.sort()).toEqual([
    'HASH.html',
    'con-HASH.html',
    'proto.html',
    'quickreg-HASH.html',
    'quickreg-HASH.html',
    'up.html',
    '구글애즈-회원가입.html',
  ]);
});

describe('writes nothing', () => {
  test.each(['containers/shop.yaml', 'containers/shop/tags/chat.html'])(
    'over %s without --force',
    async (path) => {
      const repo = project({ 'in.json': exported(SHOP), [path]: 'mine' });
      const before = readdirSync(repo.cwd, { recursive: true });
      const refused = await repo.run(IMPORT);
      expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('--force') });
      expect(readdirSync(repo.cwd, { recursive: true })).toEqual(before);
      expect(repo.read(path)).toBe('mine');
      expect((await repo.run(`${IMPORT} --force`)).code).toBe(0);
      expect(repo.read(path)).not.toBe('mine');
    },
  );

  test('through a link, even with --force', async () => {
    const repo = project({ 'in.json': exported(SHOP), 'other.txt': 'mine' });
    mkdirSync(join(repo.cwd, 'containers'));
    symlinkSync('../other.txt', join(repo.cwd, 'containers/shop.yaml'));
    expect((await repo.run(`${IMPORT} --force`)).stderr).toContain('not a plain file');
    expect(repo.read('other.txt')).toBe('mine');
  });

  test.each([
    [
      'a type that a definition reads as another',
      exported({ tag: [html('A', 'a'), { name: 'B', type: 'hotjar' }] }),
      'The tag "B" of Shop would not survive the import unchanged in type',
    ],
    [
      'an operator that is unknown',
      exported({
        trigger: [onEvent('T', '1', { filter: [condition('rhymes', '{{_event}}', 'x')] })],
      }),
      'A definition cannot hold the trigger "T"',
    ],
    ['a definition', { container: ID, tags: [] }, 'neither a GTM export nor a container id'],
    ['half a file', JSON.stringify(exported(SHOP)).slice(0, 300), 'in.json:1: error: Invalid JSON'],
  ])('for %s', async (_, file, message) => {
    const { code, stderr, cwd } = await imported(file);
    expect({ code, files: readdirSync(cwd) }).toEqual({ code: 1, files: ['in.json'] });
    expect(stderr).toContain(message);
  });
});

describe('warns of', () => {
  test('what a definition has no place for, and notes it in the file', async () => {
    const variable = [constant('A', 'a', { novel: 1, formatValue: { rounding: 'up' } })];
    const { code, stderr, read } = await imported(exported({ variable, macro: [{ name: 'Old' }] }));
    expect(code).toBe(0);
    for (const what of ['field "novel" of the variable "A"', 'field "rounding"', 'list "macro"']) {
      expect(stderr).toContain(`Not imported: the unknown ${what}`);
      expect(read('containers/shop.yaml')).toContain(
        `# Not imported from Shop: the unknown ${what}`,
      );
    }
  });

  test('a secret, by its line and not its value', async () => {
    const { stderr } = await imported(
      exported({ variable: [constant('Meta token', 'q8Zr7LmW4vTk9Pb2')] }),
    );
    expect(stderr).toMatch(
      /shop.yaml:17: warning: .* looks like a secret.*\n.*\$\{env:META_TOKEN\}/,
    );
    expect(stderr).not.toContain('q8Zr');
  });

  test('a built-in that the definition will enable', async () => {
    const { stderr } = await imported(exported({ variable: [constant('A', '{{Page URL}}')] }));
    expect(stderr).toContain('"Page URL" is used but not enabled');
  });

  test('ids that point at nothing, which plan accepts and apply refuses', async () => {
    const file = exported(
      { tag: [html('A', 'a', { firingTriggerId: ['1'], parentFolderId: '2' })] },
      { publicId: ID },
    );
    const gtm = await gtmProject({ 'in.json': file });
    gtm.emulator.seed(ID, file.containerVersion);
    expect((await gtm.run(IMPORT)).stderr).toContain(
      'warning: The tag "A" uses the unknown trigger "missing:1"',
    );
    expect(gtm.read('containers/shop.yaml')).toContain('importedFaults:\n  - tag:A\n');
    expect((await gtm.run('plan --exit-code')).code).toBe(0);
    expect((await gtm.run('apply')).stderr).toContain(
      'error: The tag "A" uses the unknown folder "missing:2"',
    );
    await gtm.run('export --out out.json');
    expect((await gtm.run('diff in.json out.json --exit-code')).code).toBe(0);
  });
});

describe('from GTM', () => {
  const env = { TOKEN: 'first-hidden-value' };
  const definition = {
    container: ID,
    variables: [
      { name: 'Token', type: 'constant', parameter: { value: '${env:TOKEN}' } },
      {
        name: 'Table',
        type: 'lookupTable',
        parameter: { input: 'x', map: { open: 'plain', closed: '${env:TOKEN}' } },
      },
    ],
    tags: [{ name: 'Script', type: 'html', parameter: { html: '<p>\n${env:TOKEN}</p>' } }],
  };

  test.each([false, true])(
    'a deployed secret becomes a placeholder (edited by hand since: %s)',
    async (byHand) => {
      const gtm = await gtmProject({ 'containers/a.yaml': definition });
      await gtm.deploy([], { env });
      if (byHand) {
        const workspace = await gtm.workspace('Hand');
        await workspace.create('variable', constant('New', 'n'));
        await workspace.version({ publish: true });
      }
      const { code, output, writes } = await gtm.run(`import ${ID} --out new/a.yaml`);
      expect({ code, writes }, output).toEqual({ code: 0, writes: [] });
      expect(readdirSync(join(gtm.cwd, 'new/a'))).toEqual(['baseline.yaml']);
      expect(gtm.read('new/a/baseline.yaml')).not.toContain(env.TOKEN);
      expect(gtm.read('new/a.yaml') + output).not.toContain(env.TOKEN);
      expect(gtm.read('new/a.yaml')).toContain('open: plain');
      const set = { ...env, TABLE_CLOSED: env.TOKEN, SCRIPT_HTML: `<p>\n${env.TOKEN}</p>` };
      expect((await gtm.run('plan --config new --exit-code', { env: set })).code).toBe(0);
    },
  );

  test('entities that GTM added by itself are kept, here and in a copy', async () => {
    const tags = [
      {
        name: 'GA4',
        type: 'ga4Event',
        parameter: { eventName: 'e', measurementIdOverride: 'G-1' },
      },
    ];
    const gtm = await gtmProject({
      'containers/a.yaml': { container: ID, serverAdded: 'keep', tags },
    });
    await gtm.deploy();
    await gtm.run(`import ${ID} --out same/a.yaml`);
    expect(gtm.read('same/a.yaml')).toMatch(/ga4Destination[^]*automaticEvents/);
    expect((await gtm.run('plan --config same --exit-code')).code).toBe(0);
    await gtm.run(`import ${ID} --container GTM-COPY --out copy/a.yaml`);
    await gtm.deploy(['--config', 'copy']);
    expect(comparable(await gtm.live('GTM-COPY'))).toEqual(comparable(await gtm.live()));
  });

  test('takes a version', async () => {
    const gtm = await gtmProject();
    gtm.emulator.seed(ID, { variable: [constant('Old', 'a')] });
    gtm.emulator.seed(ID, { variable: [constant('Draft', 'a')] }, { publish: false });
    await gtm.run(`import ${ID.toLowerCase()} --out live.yaml`);
    await gtm.run(`import ${ID}@latest --out latest.yaml`);
    expect(gtm.read('live.yaml')).toContain('name: Old');
    expect(gtm.read('latest.yaml')).toContain('name: Draft');
  });
});
