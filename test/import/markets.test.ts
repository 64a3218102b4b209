import { expect, test } from 'vitest';
import { project } from '../support/cli.js';
import { gtmProject } from '../support/gtm.js';
import { comparable, constant, exported, html, settings, text } from './containers.js';

function market(
  code,
  {
    id,
    rows = [
      ['value', '1'],
      ['currency', 'EUR'],
    ],
    more = [],
    chat = {},
    identity = {},
  },
) {
  const tag = [
    {
      name: 'GA4',
      type: 'gaawe',
      parameter: [
        text('eventName', 'buy'),
        text('measurementIdOverride', `G-${id}`),
        settings(rows),
      ],
    },
    html('Pixel', `<script>init('${id}00'); log(\`\${x}\`)</script>`),
    ...(chat ? [html('Chat', '<p>chat</p>', chat)] : []),
    ...more,
  ];
  const variable = [constant('const - GA4 id', `G-${id}`)];
  return exported({ tag, variable }, { publicId: `GTM-${code}`, name: code, ...identity });
}

const MARKETS = {
  'de.json': market('DE', { id: 11 }),
  'ch.json': market('CH', {
    id: 22,
    rows: [
      ['value', '1'],
      ['currency', 'CHF'],
      ['canton', 'ZH'],
    ],
    chat: null,
  }),
  'at.json': market('AT', {
    id: 33,
    chat: { paused: true },
    more: [html('Survey', '<p>survey</p>')],
  }),
};
const IMPORT = 'import de.json ch.json at.json --out containers/markets.yaml';

test('what is shared goes into a base, and each container keeps only its differences', async () => {
  const repo = project(MARKETS);
  await repo.run(IMPORT);
  expect(repo.read('containers/markets.yaml')).toBe(`\
# yaml-language-server: $schema=../node_modules/gtmctl/dist/definition.schema.json
base: markets/base.yaml
owner: markets
baseline: markets/baseline.yaml

# A deploy stops rather than undo an edit made in GTM: \`gtmctl pull\` brings it here.
onDrift: refuse

# Whatever is in GTM and not in this definition is deleted.
prune: true

containers:
  - id: GTM-AT
    name: AT
    path: accounts/1/containers/2
    overrides: { ga4Id: G-33, pixelValue: "3300" }
    tags:
      - name: Chat
        paused: true
      - name: Survey
        type: html
        parameter:
          html: { $file: markets/tags/survey.html }

  - id: GTM-CH
    name: CH
    path: accounts/1/containers/2
    overrides: { ga4Id: G-22, pixelValue: "2200" }
    tags:
      - { name: Chat, remove: true }
      - name: GA4
        parameter:
          eventSettingsTable:
            currency: CHF
            canton: ZH

  - id: GTM-DE
    name: DE
    path: accounts/1/containers/2
    overrides: { ga4Id: G-11, pixelValue: "1100" }
`);
  expect(repo.read('containers/markets/base.yaml')).toContain('measurementIdOverride: ${ga4Id}');
  expect(repo.read('containers/markets/tags/pixel.html')).toBe(
    "<script>init('${pixelValue}'); log(`$${x}`)</script>",
  );

  await repo.run('import at.json de.json ch.json --out other/markets.yaml');
  for (const file of ['markets.yaml', 'markets/base.yaml'])
    expect(repo.read(`other/${file}`)).toBe(repo.read(`containers/${file}`));
});

test('the folder deploys each container as it was', async () => {
  const gtm = await gtmProject(MARKETS);
  await gtm.run(IMPORT);
  const { stderr } = await gtm.deploy();
  expect(stderr).not.toContain('names no container');
  for (const file of Object.values(MARKETS))
    expect(comparable(await gtm.live(file.containerVersion.container.publicId))).toEqual(
      comparable(file),
    );
});

test('a row that one container has in the middle keeps its place', async () => {
  const rows = [
    ['value', '1'],
    ['canton', 'ZH'],
    ['currency', 'EUR'],
  ];
  const repo = project({ ...MARKETS, 'ch.json': market('CH', { id: 22, rows }) });
  expect((await repo.run(IMPORT)).code).toBe(0);
  expect(repo.read('containers/markets/base.yaml')).toMatch(
    /value: 1\n +canton: null\n +currency: EUR/,
  );
  expect(repo.read('containers/markets.yaml')).toContain('eventSettingsTable: { canton: ZH }');
});

test.each(['GTM-SAME', ''])(
  'sources whose id is "%s" get none, until one is given',
  async (publicId) => {
    const identity = { publicId, name: 'Shop' };
    const repo = project({
      'de.json': market('DE', { id: 1, identity }),
      'ch.json': market('CH', { id: 2, identity }),
    });
    const { stderr } = await repo.run('import de.json ch.json --out containers/m.yaml');
    expect(stderr).toContain('Its id is written as ${env:GTM_ID_DE}');
    expect((await repo.run('diff de.json containers --container de --exit-code')).code).toBe(0);
    expect((await repo.run('diff de.json containers --container ch --exit-code')).code).toBe(2);

    await repo.run(
      'import de.json ch.json --container GTM-DE --container gtm-ch --out given/m.yaml',
    );
    expect(repo.read('given/m.yaml')).toMatch(/id: GTM-CH\n.*G-2.*\n\n {2}- id: GTM-DE\n.*G-1/);
    const unpaired = await repo.run('import de.json ch.json --container GTM-DE --out x.yaml');
    expect(unpaired.stderr).toContain('one --container for each source');
  },
);
