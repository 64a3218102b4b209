import { readdirSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { gtmctl, project, ROOT } from '../support/cli.js';
import { gtmProject } from '../support/gtm.js';
import { expectAsReleased, recorded } from './release.js';
import { SCRIPTS } from './scripts.js';

vi.mock('../../src/cli/run.js', async (today) => {
  const { RELEASE } = await import('./release.js');
  return RELEASE ? import(`${RELEASE}/dist/cli/run.js`) : today();
});

const COMMANDS = [
  ...'plan apply publish rollback versions diff import export validate test docs'.split(' '),
  ...['init', 'pixel', 'monitor serve', 'monitor report', 'emulator', 'completion'],
];

const setOf = (names) => Object.fromEntries(names.map((name) => [name, true]));

test.each(Object.entries(SCRIPTS))('%s', async (script, steps) => {
  const gtm = await gtmProject();
  for (const [index, step] of steps.entries()) {
    if (typeof step === 'function') {
      await step(gtm);
      continue;
    }
    const args = step
      .split(' ')
      .map((word) => word.replace('$URL', gtm.emulator.url).replace('$ROOT/', ROOT));
    // A server stops as soon as it has started.
    const signal = /^(emulator|monitor serve)/.test(step) ? AbortSignal.abort() : undefined;
    const before = readdirSync(gtm.cwd);
    const { code, json, stdout, stderr } = await gtm.run(args, { signal });
    const result = {
      code,
      json: step.includes('--format json') && stdout ? json() : undefined,
      newFiles: setOf(readdirSync(gtm.cwd).filter((name) => !before.includes(name))),
    };
    expectAsReleased(`${script} ${index}: ${step}`, result, stderr);
  }
});

test.each(COMMANDS)('%s lists its released flags, and a script runs each', async (command) => {
  const { code, stdout } = await gtmctl(`${command} --help`);
  const flags = stdout.match(/(?<=^ {2}(-\w, | {4}))--[\w-]+/gm);
  expectAsReleased(`${command} --help`, { code, flags: setOf(flags) });

  const runs = recorded();
  const accepted = Object.keys(runs)
    .filter((name) => name.includes(`: ${command} `) && !runs[name].includes('.code=1'))
    .flatMap((name) => name.split(' '));
  const released = runs[`${command} --help`].match(/--[\w-]+/g);
  const testedHere = ['--help', '--bigquery'];
  expect(released.filter((flag) => ![...accepted, ...testedHere].includes(flag))).toEqual([]);
});

// A valid table would be looked for at Google.
test.each(['serve', 'report'])('monitor %s reads --bigquery', async (command) => {
  const { code, stderr } = await project().run(`monitor ${command} --bigquery not-a-table`);
  expect([code, stderr]).toEqual([1, expect.stringContaining('PROJECT.DATASET.TABLE')]);
});
