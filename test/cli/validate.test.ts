import { join } from 'node:path';
import { expect, it } from 'vitest';
import { dataLayer, tag, validate } from '../rules/support.js';
import { gtmctl, project } from '../support/cli.js';

const BASE = `tags:
  - name: Pixel
    type: image
    firingTriggers: [All Pages]
    parameter: { url: "https://a.example/{{Missing}}" }
variables:
  - { name: Orphan, type: dataLayer, parameter: { name: a } }
`;
const MARKETS = {
  base: '../base.yaml',
  containers: [
    { id: 'GTM-DE' },
    { id: 'GTM-FR' },
    { id: 'GTM-CH', tags: [{ name: 'Pixel', consent: ['ad_storage'] }] },
  ],
};
const open = tag('Open', { consent: undefined });

it("prints the loader's problems with the rules' findings, each once", async () => {
  const { code, stdout } = await project({ 'base.yaml': BASE, 'containers/all.yaml': MARKETS }).run(
    'validate',
  );
  expect(code).toBe(1);
  expect(stdout.split('\n').filter((line) => /^\S|^ {2}In /.test(line))).toEqual([
    'base.yaml:7: warning: The variable "Orphan" is unused. [unused-variable]',
    'base.yaml:2: error: The tag "Pixel" has no consent setting. [consent-missing]',
    '  In GTM-DE, GTM-FR.',
    'base.yaml:5: error: The tag "Pixel" uses the unknown variable "Missing".',
    'Checked 3 containers: 2 errors, 1 warning.',
  ]);
});

it.each([
  [{}, 0, ['warning']],
  [{ 'unused-variable': 'error' }, 1, ['error']],
  [{ 'unused-variable': { severity: 'off' } }, 0, []],
])('takes severities from the rules file %j', async (rules, exit, severities) => {
  const definition = { rules: '../rules.json', variables: [dataLayer('a')] };
  const { code, problems } = await validate(definition, { 'rules.json': { rules } });
  expect([code, problems.map(({ severity }) => severity)]).toEqual([exit, severities]);
});

it('reports every fault in a rules file', async () => {
  const text =
    'rules:\n  unused-triger: off\n  ga4-name: warn\n  naming:\n    tags: "("\n    tag: a\n';
  const { code, problems } = await validate({ rules: '../rules.yaml' }, { 'rules.yaml': text });
  expect(code).toBe(1);
  expect(problems.map(({ line, message, hint }) => `${line} ${message} ${hint}`)).toEqual([
    '2 Unknown key "unused-triger". Did you mean "unused-trigger"?',
    expect.stringMatching(/^3 "ga4-name" cannot be "warn"/),
    expect.stringMatching(/^5 "tags" is not valid: it is not a regular expression/),
    '6 Unknown key "tag". Did you mean "tags"?',
  ]);
});

it.each([
  [{ 'consent-missing': 'Strictly necessary' }, undefined],
  [{ 'consent-missing': ' ' }, 'is exempt from consent-missing with no reason'],
  [{ 'consent-mising': 'Typo' }, 'is exempt from the unknown rule "consent-mising"'],
])('exempts an entity with %j only if that is sound', async (exempt, fault) => {
  const { code, problems } = await validate({ tags: [{ ...open, exempt }] });
  const expected = fault
    ? ['The tag "Open" has no consent setting.', `The tag "Open" ${fault}.`]
    : [];
  expect([code, problems.map(({ message }) => message)]).toEqual([fault ? 1 : 0, expected]);
});

it("annotates from the repository's root, and escapes what would end a command", async () => {
  const { cwd } = project({
    '.git/HEAD': '',
    'gtm/containers/a,b.yaml': {
      container: 'GTM-A',
      tags: [{ ...open, name: '100%0A\nx ##[error]' }],
    },
  });
  const { code, stdout } = await gtmctl('validate --format github', { cwd: join(cwd, 'gtm') });
  expect(code).toBe(1);
  expect(stdout.trimEnd().split('\n')).toEqual([
    expect.stringContaining(
      '::error file=gtm/containers/a%2Cb.yaml,line=3,title=consent-missing::The tag "100%250A\\nx ## [error]" has no consent setting.%0AList',
    ),
    'Checked 1 container: 1 error, 0 warnings.',
  ]);
});

it.each(['github', 'markdown', 'json', 'text'])(
  'reports a missing folder as %s',
  async (format) => {
    const { code, stdout } = await project().run(`validate --format ${format}`);
    expect([code, stdout]).toEqual([1, expect.stringContaining('There is no file or folder')]);
  },
);

it('keeps Markdown inert, and short enough for a comment', async () => {
  const variables = Array.from({ length: 600 }, (_, n) => dataLayer(`${'v'.repeat(50)} ${n}`));
  const shop = { container: 'GTM-A', variables, tags: [{ ...open, name: '@team [a](b) `c`' }] };
  const { stdout } = await project({ 'containers/shop.yaml': shop }).run(
    'validate --format markdown',
  );
  expect(stdout.split('\n')[2]).toContain(
    'The tag "@\u2060team \\[a\\](b) \\`c\\`" has no consent',
  );
  expect(stdout).toMatch(/\d+ more problems/);
  expect(stdout.length).toBeLessThan(65_536);
});
