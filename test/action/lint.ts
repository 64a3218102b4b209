import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { parse } from 'yaml';
import { ROOT } from '../support/cli.js';

const action = parse(readFileSync(join(ROOT, 'action.yml'), 'utf8'));

export const stepsOf = (text) => Object.values(parse(text).jobs).flatMap(({ steps }) => steps);

export const HAS_ACTIONLINT = spawnSync('actionlint', ['-version']).status === 0;

if (!HAS_ACTIONLINT) console.warn('Found no actionlint on the PATH. Workflows are not linted.');

export function lint(text) {
  // The other linters are off, so that the result does not depend on what else is installed.
  const args = ['-format', '{{json .}}', '-shellcheck=', '-pyflakes=', '-'];
  const { stdout } = spawnSync('actionlint', args, { input: text, encoding: 'utf8' });
  return JSON.parse(stdout).map(({ message }) => message);
}

/** It passes actionlint, pastes nothing into a script, limits its token, and uses inputs that exist. */
export function expectSoundWorkflow(text) {
  if (HAS_ACTIONLINT) expect(lint(text)).toEqual([]);
  const { on, permissions } = parse(text);
  expect(on).not.toHaveProperty('pull_request_target');
  expect(Object.values(permissions)).not.toContain('write');
  for (const { run = '', uses, with: inputs = {} } of stepsOf(text)) {
    expect(run).not.toContain('${{');
    if (uses?.startsWith('./'))
      expect(Object.keys(action.inputs)).toEqual(expect.arrayContaining(Object.keys(inputs)));
  }
}
