import { expect, test } from 'vitest';
import { site, tag } from '../support/definitions.js';
import { gtmProject } from '../support/gtm.js';

test.each([
  ['apply --publish=yes', '--publish takes true, false or no value'],
  ['--config containers --publish=1', '--publish takes true, false or no value'],
  ['apply --no-workspace', 'There is no --no-workspace'],
  ['plan --no-config', 'There is no --no-config'],
  ['rollback --no-only', 'There is no --no-only'],
])('`%s` is refused, not read as false', async (command, message) => {
  const gtm = await gtmProject(site({ tags: [tag('A')] }));
  expect(await gtm.run(command)).toMatchObject({
    code: 1,
    requests: [],
    stderr: expect.stringContaining(message),
  });
});

test('a timeout that no timer can hold is refused', async () => {
  const gtm = await gtmProject(site({ tags: [tag('A')] }));
  const { code, stderr } = await gtm.run('plan', { env: { GTMCTL_TIMEOUT: 'Infinity' } });
  expect([code, stderr]).toEqual([1, expect.stringContaining('GTMCTL_TIMEOUT is "Infinity"')]);
});

test('plan --out replaces an earlier plan, and never a base or a script', async () => {
  const files = { 'base.json': '{}', 'chat.html': '<script></script>' };
  const gtm = await gtmProject({
    ...files,
    ...site({ base: '../base.json', tags: [tag('A', { $file: '../chat.html' })] }),
  });
  for (const [name, text] of Object.entries(files))
    expect([(await gtm.run(`plan --out ${name}`)).code, gtm.read(name)]).toEqual([1, text]);
  await gtm.run('plan --out plan.json');
  expect((await gtm.run('plan --out plan.json')).code).toBe(0);
});

test.each([
  ['--environment staging --rollback-to-version 2', 'does not take --environment'],
  ['--rollback-to-version 2 --validate --publish', 'does not take --validate or --publish'],
  ['--rollback-to-version 2 --no-bulk', 'does not take --bulk'],
  ['--rollback-to-version 2 --on-conflict abort', 'does not take --on-conflict'],
  ['--publish --keep-latest', 'does not take --keep-latest'],
])('`%s` has a flag that the implied command does not take', async (command, message) => {
  const gtm = await gtmProject(site({ tags: [tag('A')] }));
  expect(await gtm.run(command)).toMatchObject({
    code: 1,
    requests: [],
    stderr: expect.stringContaining(message),
  });
});

test('a suggested command reaches the server that the run used', async () => {
  const gtm = await gtmProject(site({ tags: [tag('A')] }));
  expect((await gtm.run('plan --local --out plan.json')).stderr).toContain(
    'gtmctl apply --plan plan.json --local',
  );
  const endpoint = `--endpoint ${gtm.emulator.url}`;
  expect((await gtm.run(`rollback ${endpoint}`)).stderr).toContain(
    `gtmctl versions --container GTM-AAAAAAA ${endpoint}`,
  );
});
