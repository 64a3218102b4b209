import { expect, it } from 'vitest';
import { shownFiles } from '../docs/pages.js';
import { dataLayer, ga4, onEvent, tag } from '../rules/support.js';
import { project } from '../support/cli.js';

const CONTRACT = shownFiles('docs/contract.md')['contract.yaml'];

const market = (id, more = {}) => ({ id, overrides: { stream: `G-${id}` }, ...more });
const SHOP = {
  contract: '../contract.yaml',
  values: { stream: null },
  variables: [dataLayer('Value', 'ecommerce.value')],
  triggers: [onEvent('Bought', 'purchase'), onEvent('Joined', 'sign_up')],
  tags: [
    ga4(
      { measurementIdOverride: '${stream}', eventSettingsTable: { value: '{{Value}}' } },
      { firingTriggers: ['Bought'], consent: ['analytics_storage'], setupTag: 'Pixel' },
    ),
    tag('Pixel', { blockingTriggers: ['Joined'] }),
  ],
  containers: [
    market('GTM-DE'),
    market('GTM-FR'),
    market('GTM-CH', { tags: [{ name: 'GA4', consent: ['ad_storage'] }] }),
  ],
};
const docsOf = async (definition, options) =>
  (
    await project({ 'containers/shop.yaml': { container: 'GTM-A', ...definition } }).run(
      'docs',
      options,
    )
  ).stdout;

it('writes events, fields, tags, consent and the graph, each once for all markets', async () => {
  const { run, read } = project({ 'containers/shop.yaml': SHOP, 'contract.yaml': CONTRACT });
  expect((await run('validate')).stdout).toContain('Checked 3 containers: 0 errors');
  const { code, stdout } = await run('docs');
  const lines = stdout.split('\n');

  expect(code).toBe(0);
  expect(lines).toContain('| `purchase` | 2 | An order was paid. | `GA4` |');
  expect(lines).toContain('| `ecommerce.items[].item_id` | string | yes |  |');
  expect(lines.filter((line) => /^\| `(GA4|Pixel)`/.test(line))).toEqual([
    '| `GA4` | GA4 Event | `Bought`<br>after `Pixel` | event `purchase`<br>`measurementIdOverride` = `${stream}`<br>`value` ← `ecommerce.value` | `analytics_storage` | all but `GTM-CH` |',
    '| `GA4` | GA4 Event | `Bought`<br>after `Pixel` | event `purchase`<br>`measurementIdOverride` = `${stream}`<br>`value` ← `ecommerce.value` | `ad_storage` | `GTM-CH` |',
    '| `Pixel` | Custom Image | `All Pages`<br>not on `Joined` | `url` = `https://pixel.example/p` | not needed | all |',
  ]);
  expect(stdout.slice(stdout.indexOf('```mermaid'))).toBe(`\`\`\`mermaid
flowchart LR
  n0(["Bought"])
  n1["GA4"]
  n2["Pixel"]
  n3(["All Pages"])
  n4(["Joined"])
  n0 --> n1
  n2 ==>|runs before| n1
  n3 --> n2
  n4 -.->|blocks| n2
\`\`\`
`);
  await run('docs --out out/PLAN.md');
  expect(read('out/PLAN.md')).toBe(stdout);
});

it('shows no secret, from the environment or written out', async () => {
  const secret = 'k8Qz7Lm2Pw9Xv4Tb';
  const plan = await docsOf(
    {
      variables: [dataLayer('API token', 'a')],
      triggers: [
        {
          ...onEvent('T'),
          filter: [secret, '${env:KEY}'].map((equals) => ({ variable: 'API token', equals })),
        },
      ],
      tags: [ga4({ eventSettingsTable: { api_secret: secret, key: '${env:KEY}' } })],
    },
    { env: { KEY: secret } },
  );
  expect(plan).toContain('`api_secret`');
  expect(plan).not.toContain(secret);
});

it('keeps a name inside its cell and its label', async () => {
  const plan = await docsOf({ tags: [tag('a|b ``` @c]\nend %% direction TB')] });
  expect(plan).toContain('| ```` a\\|b ``` @c]\\nend %% direction TB ```` | Custom Image |');
  expect(plan).toContain('n1["a#124;b #96;#96;#96; #64;c#93;#92;nend #37;#37; direction#32;TB"]');
});

it('splits a graph that Mermaid would refuse', async () => {
  const plan = await docsOf({ tags: Array.from({ length: 510 }, (_, n) => tag(`T${n}`)) });
  const edges = plan
    .split('```mermaid')
    .slice(1)
    .map((graph) => graph.match(/-->/g).length);
  expect([Math.max(...edges), edges.reduce((a, b) => a + b)]).toEqual([50, 510]);
});

it('writes nothing over a definition, or from a broken contract', async () => {
  const { run, read } = project({
    'containers/shop.yaml': SHOP,
    'contract.yaml': 'evnts: {}',
    'PLAN.md': 'old',
  });
  expect((await run('docs --out contract.yaml')).stderr).toContain('named like a source file');
  expect(await run('docs --out PLAN.md')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('contract.yaml:1'),
  });
  expect([read('contract.yaml'), read('PLAN.md')]).toEqual(['evnts: {}', 'old']);
});

it("a template's eventName is shown as a setting, not as the event", async () => {
  const { stdout } = await project({
    'containers/a.yaml': {
      container: 'GTM-AAAAAAA',
      templates: [{ name: 'Meta', gallery: { owner: 'a', repository: 'b', version: 'abcdef0' } }],
      tags: [{ name: 'T', template: 'Meta', parameter: { eventName: 'standard' } }],
    },
  }).run('docs');
  expect(stdout).toContain('`eventName` = `standard`');
});
