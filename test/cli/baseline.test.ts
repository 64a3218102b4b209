import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { project } from '../support/cli.js';
import { gtmProject, ID } from '../support/gtm.js';

const FILE = 'containers/shop.yaml';
const BASELINE = 'containers/shop/baseline.yaml';
const open = (name, more = {}) => ({
  name,
  type: 'html',
  firingTriggers: ['All Pages'],
  parameter: { html: `<i>${name}</i>` },
  ...more,
});
const shop = (...tags) => ({ [FILE]: { container: ID, baseline: 'shop/baseline.yaml', tags } });
const findings = (repo) => parse(repo.read(BASELINE)).findings;
const noConsent = (name) => ({ rule: 'consent-missing', entity: `tag:${name}`, field: 'consent' });
const problemsOf = async (repo) => (await repo.run('validate --format json')).json().problems;

test('old findings are counted in one line, and a new one fails validate and apply', async () => {
  const text = `# Ours.\ncontainer: ${ID}\ntags: [${JSON.stringify(open('Old'))}]\n`;
  const gtm = await gtmProject({ [FILE]: text });
  expect((await gtm.run('validate')).code).toBe(1);
  expect(await gtm.run('validate --update-baseline')).toMatchObject({
    code: 0,
    stdout: 'Checked 1 container: 0 errors, 0 warnings. The baseline accepts 1 finding.\n',
  });
  expect(gtm.read(FILE)).toBe(text.replace('tags:', 'baseline: shop/baseline.yaml\ntags:'));
  expect(findings(gtm)).toEqual([noConsent('Old')]);
  await gtm.deploy(['--validate']);

  gtm.write(shop(open('New'), open('Old')));
  expect(await problemsOf(gtm)).toMatchObject([{ ...noConsent('New'), severity: 'error' }]);
  expect(await gtm.run('apply --validate')).toMatchObject({ code: 1, requests: [] });
});

test('--strict fails on a warning that is not accepted', async () => {
  const variables = [{ name: 'Orphan', type: 'constant', parameter: { value: 'a' } }];
  const repo = project({ [FILE]: { container: ID, variables } });
  expect((await repo.run('validate')).code).toBe(0);
  expect((await repo.run('validate --strict')).code).toBe(1);
  expect((await repo.run('validate --strict --update-baseline')).code).toBe(0);
});

test('an entry follows its row and a rename, and covers no other row', async () => {
  const event = (name, eventSettingsTable, more) =>
    open(name, {
      type: 'ga4Event',
      consent: ['analytics_storage'],
      parameter: { eventName: 'a', measurementIdOverride: 'G-SHOP000001', eventSettingsTable },
      ...more,
    });
  const repo = project(shop(event('A', { 'bad name': 'x' })));
  await repo.run('validate --update-baseline');
  repo.write(shop(event('B', { first: 'x', 'bad name': 'x' }, { renamedFrom: 'A' })));
  expect(await problemsOf(repo)).toEqual([]);
  repo.write(shop(event('A', { 'also bad': 'x' })));
  expect(await problemsOf(repo)).toMatchObject([
    { field: 'parameter.eventSettingsTable.also bad' },
  ]);
  expect((await repo.run('validate')).stdout).toContain('1 baseline entry is no longer needed');
});

test('a second finding in an accepted field is reported', async () => {
  const trigger = (...patterns) => ({
    name: 'T',
    type: 'pageview',
    filter: patterns.map((matchRegex) => ({ variable: 'Page Path', matchRegex })),
  });
  const repo = project({ [FILE]: { container: ID, triggers: [trigger('(')] } });
  await repo.run('validate --update-baseline');
  repo.write({ [FILE]: { ...parse(repo.read(FILE)), triggers: [trigger('[', '(')] } });
  expect(await problemsOf(repo)).toMatchObject(Array(2).fill({ rule: 'invalid-regex' }));
});

test('a secret, and what GTM would refuse, are never accepted', async () => {
  const variables = [
    { name: 'Meta token', type: 'constant', parameter: { value: 'q8Zr7LmW4vTk9Pb2' } },
    {
      name: 'Code',
      type: 'customJavaScript',
      parameter: { javascript: 'function() { return 1; } x();' },
    },
  ];
  const repo = project({ [FILE]: { container: ID, variables } });
  expect((await repo.run('validate --update-baseline')).code).toBe(1);
  expect(findings(repo).map(({ rule }) => rule)).toEqual(['unused-variable', 'unused-variable']);
  const problems = await problemsOf(repo);
  expect(problems.map(({ rule }) => rule)).toEqual(['literal-secret', 'script-shape']);
  const listed = problems.map(({ rule, entity, field }) => ({ rule, entity, field }));
  repo.write({ [BASELINE]: { findings: [...findings(repo), ...listed] } });
  expect(await problemsOf(repo)).toEqual(problems);
});

test('markets are named where they differ, and an update of one keeps the others', async () => {
  const markets = (de, fr) => ({
    [FILE]: {
      baseline: 'shop/baseline.yaml',
      tags: [open('Shared')],
      containers: [
        { id: 'GTM-DE', tags: de },
        { id: 'GTM-FR', tags: fr },
      ],
    },
  });
  const repo = project(markets([open('Local')], []));
  await repo.run('validate --update-baseline');
  const local = { ...noConsent('Local'), containers: ['GTM-DE'] };
  expect(findings(repo)).toEqual([local, noConsent('Shared')]);

  repo.write(markets([open('Local')], [open('Local')]));
  expect(await problemsOf(repo)).toMatchObject([{ containers: ['GTM-FR'] }]);
  repo.write(markets([open('Local'), open('New')], [{ name: 'Shared', consent: ['ad_storage'] }]));
  await repo.run('validate --update-baseline --container GTM-FR');
  expect(findings(repo)).toEqual([local, { ...noConsent('Shared'), containers: ['GTM-DE'] }]);
});

test.each([
  ['../../outside.yaml', 'is outside'],
  ['shop.yaml', 'Unknown key'],
  ['../notes.txt', 'must be'],
])('an update does not write to %s', async (baseline, message) => {
  const repo = project({ 'notes.txt': 'Mine.', [FILE]: { container: ID, baseline } });
  const before = repo.read(FILE);
  const { code, stdout } = await repo.run('validate --update-baseline');
  expect([code, stdout]).toEqual([1, expect.stringContaining(message)]);
  expect([repo.read(FILE), repo.read('notes.txt')]).toEqual([before, 'Mine.']);
  expect(existsSync(join(repo.cwd, '../outside.yaml'))).toBe(false);
});

test('a missing baseline is one error', async () => {
  expect(await problemsOf(project(shop(open('Old'))))).toMatchObject([
    { message: 'This baseline does not exist.', file: BASELINE },
  ]);
});
