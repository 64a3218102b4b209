import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { workflowFiles } from '../../src/operations/init/files.js';
import { ROOT } from '../support/cli.js';
import { expectSoundWorkflow, HAS_ACTIONLINT, lint, stepsOf } from './lint.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const action = parse(read('action.yml'));
const ours = readdirSync(join(ROOT, '.github/workflows')).map((name) => [
  name,
  read(`.github/workflows/${name}`),
]);
const written = workflowFiles();

test.skipIf(!HAS_ACTIONLINT)('the linter finds a fault', () => {
  expect(lint(ours[0][1].replace('github.ref_name', 'github.ref_nam'))).toHaveLength(1);
});

test('the Action pastes nothing into a script', () => {
  for (const { run } of action.runs.steps) expect(run).not.toContain('${{');
});

test.each([...ours, ...written])('%s is a sound workflow', (_, text) => expectSoundWorkflow(text));

test.each(written)("init's %s installs the package before it signs in", (path, text) => {
  const steps = stepsOf(text);
  expect(steps.slice(1).map(({ uses, run }) => uses?.split('@')[0] ?? run)).toEqual([
    'actions/checkout',
    'actions/setup-node',
    'npm ci',
    'google-github-actions/auth',
    './node_modules/gtmctl',
  ]);
  const gate = path.endsWith('gtm-plan.yml') ? undefined : "env.CONFIGURED == 'true'";
  expect([1, 2, 3, 5].map((index) => steps[index].if)).toEqual([gate, gate, gate, gate]);
});

test('deploys queue and take the newest commit; a rollback does not queue', () => {
  const [deploy, rollback] = ['deploy', 'rollback'].map((name) =>
    read(`.github/workflows/gtm-${name}.yml`),
  );
  expect(parse(deploy).jobs.deploy.concurrency['cancel-in-progress']).toBe(false);
  expect(stepsOf(deploy)[1].with.ref).toBe('${{ github.ref }}');
  expect(rollback).not.toContain('concurrency:');
});

test('the plan runs on every pull request and in a merge queue, so it can be required', () => {
  const { on, jobs } = parse(read('.github/workflows/gtm-plan.yml'));
  expect([on, jobs.plan.if]).toEqual([{ pull_request: null, merge_group: null }, undefined]);
});

test('a rollback with no credentials fails', () => {
  const [step] = stepsOf(read('.github/workflows/gtm-rollback.yml'));
  const { status, stdout } = spawnSync('bash', ['-ec', step.run], { encoding: 'utf8' });
  expect([step.if, status]).toEqual(["env.CONFIGURED != 'true'", 1]);
  expect(stdout).toMatch(/^::error::Nothing was rolled back/);
});
