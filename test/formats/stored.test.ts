// The stored files are never regenerated. Folder 1 has format 1 of everything. Folder 2 has a
// container whose notes are of format 2, with its definition and a saved plan.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { project } from '../support/cli.js';

const stored = (name, format = 1) =>
  readFileSync(new URL(`${format}/${name}`, import.meta.url), 'utf8');
const release = () =>
  project(
    {
      '.gtmctl/GTM-AAAAAAA.json': stored('emulator-state.json'),
      'containers/site.yaml': stored('definition.yaml'),
      'plan.json': stored('plan.json'),
    },
    { KEY: 'placeholder' },
  );

test('a saved plan of format 1 applies to emulator state of format 1', async () => {
  const { run } = release();
  const applied = await run('apply --local --plan plan.json --publish');
  expect(applied.stdout).toMatch(/second → third[^]*Published version 4 \(was 3\)/);
  expect((await run('plan --local --exit-code')).code).toBe(0);
});

test('version notes of format 1 still say what was replaced, and what is secret', async () => {
  const { run, write } = release();
  write({ 'containers/site.yaml': stored('definition.yaml').replace('${env:KEY}', 'public') });
  expect((await run('plan --local')).stdout).toContain('(hidden) → public');
  expect((await run('rollback --local')).stdout).toContain('version 2 is live (was 3)');
});

test('a deploy carries a record of format 1 forward', async () => {
  const { run, write } = release();
  await run('apply --local --publish');
  write({ 'containers/site.yaml': stored('definition.yaml').replace('${env:KEY}', 'public') });
  expect((await run('plan --local')).stdout).toContain('(hidden) → public');
  expect((await run('rollback --local')).stdout).toContain('version 3 is live (was 4)');
});

test('rules, a contract and scenarios of format 1 give the same verdicts', async () => {
  const { run, write } = release();
  write({
    'containers/site.yaml': `${stored('definition.yaml')}rules: ../rules.yaml\ncontract: ../contract.yaml\n`,
    'containers/site.test.yaml': stored('site.test.yaml'),
    'rules.yaml': stored('rules.yaml'),
    'contract.yaml': stored('contract.yaml'),
  });
  const { valid, problems } = (await run('validate --format json')).json();
  expect([valid, problems.map(({ rule }) => rule)]).toEqual([true, ['naming', 'required-consent']]);
  expect((await run('test')).stdout).toContain('1 passed, 0 failed');
  write({ 'containers/site.test.yaml': stored('site.test.yaml').replace('20', '-1') });
  expect((await run('test')).stdout).toContain('breaks version 2 of "purchase"');
});

test('monitor rows of format 1 are all counted', async () => {
  const { run } = project({ '.gtmctl/monitor.jsonl': stored('monitor.jsonl') });
  expect((await run('monitor report --since 2026-12-01 --format json')).json()).toMatchObject({
    containers: [{ versions: [{ version: 3, tags: [{ name: 'Sale', fires: 2, failures: 1 }] }] }],
    unreadableLines: 0,
  });
});

/** Version 3 was rolled back to 2, and the workspace holds a preview. */
function rolledBack(edit = (text) => text) {
  const files = {
    '.gtmctl/GTM-AAAAAAA.json': stored('emulator-state.json', 2),
    'containers/site.yaml': edit(stored('definition.yaml', 2)),
    'containers/baseline.yaml': stored('baseline.yaml'),
    'plan.json': stored('plan.json', 2),
  };
  return project(files, { KEY: 'placeholder' });
}

test("a workspace's notes, a baseline of format 1 and a saved plan with an owner let a deploy through", async () => {
  const { run } = rolledBack();
  expect((await run('validate --strict')).stdout).toContain('The baseline accepts 1 finding');
  const applied = await run('apply --local --plan plan.json --publish');
  expect(applied.stdout).toContain('Published version 5 (was 2)');
  expect((await run('plan --local --exit-code')).code).toBe(0);
});

test('version notes of format 2 say what was rolled back, what is owned and what is secret', async () => {
  const again = rolledBack((text) => text.replace('fourth', 'second'));
  expect(await again.run('apply --local --publish')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('by a rollback'),
  });
  const less = rolledBack((text) =>
    text.replace(/ {2}- name: Survey[^]*/, '').replace('${env:KEY}', 'public'),
  );
  const { stdout } = await less.run('plan --local');
  expect(stdout).toContain('- tag "Survey"');
  expect(stdout).toContain('(hidden) → public');
});
