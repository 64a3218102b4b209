import { expect, test } from 'vitest';
import { site, tag } from '../support/definitions.js';
import { gtmProject, ID } from '../support/gtm.js';

async function check(gtm, flags = '') {
  const run = await gtm.run(`doctor --format json ${flags}`.trim());
  expect(run.writes).toEqual([]);
  return { code: run.code, ...run.json() };
}

test('a container is followed from its first look to a hand edit', async () => {
  const gtm = await gtmProject(site({ tags: [tag('A')] }));
  expect(await check(gtm)).toMatchObject({
    code: 0,
    containers: [
      { container: ID, model: 'legacy', freeWorkspaces: 2, deployed: false, problems: [] },
    ],
  });

  await gtm.deploy();
  const {
    containers: [deployed],
  } = await check(gtm);
  expect(deployed).toMatchObject({ deployed: true, liveVersion: '2', problems: [] });
  expect((await gtm.live()).path).toBe(`${deployed.path}/versions/2`);

  const workspace = await gtm.workspace('Wizard');
  const parameter = [{ type: 'template', key: 'destinationId', value: 'G-1' }];
  await workspace.create('tag', { name: 'GA', type: 'dest_ga', parameter });
  await workspace.version({ publish: true });
  expect((await check(gtm)).containers).toMatchObject([
    {
      model: 'optimised',
      deployed: true,
      problems: [{ hint: expect.stringContaining('gtmctl pull') }],
    },
  ]);
});

test('each problem has its next step, and one container does not hide another', async () => {
  const gtm = await gtmProject({}, { autoCreate: (id) => (id === ID ? 'web' : undefined) });
  for (const publish of [true, false]) {
    const workspace = await gtm.workspace('By hand');
    await workspace.create('tag', { name: `Linker ${publish}`, type: 'gclidw' });
    await workspace.version({ publish });
  }
  for (const name of ['One', 'Two']) await gtm.workspace(name);
  const flags = `--container GTM-UNSEEN --container ${ID}`;

  expect(await check(gtm, flags)).toMatchObject({ code: 1, ok: false });
  for (const format of ['text', 'markdown']) {
    expect((await gtm.run(`doctor ${flags} --format ${format}`)).stdout).toMatch(
      /GTM-UNSEEN[^]*Read permission[^]*0 free[^]*--workspace[^]*gtmctl import[^]*is not live[^]*1 error, 3 warnings/,
    );
  }
});

test("--local does not advise writing the emulator's path", async () => {
  const gtm = await gtmProject(site({ path: 'accounts/1/containers/2', tags: [tag('A')] }));
  const problemsOf = async (flags) => (await check(gtm, flags)).containers[0].problems;
  expect(await problemsOf()).toMatchObject([{ hint: expect.stringContaining('path: accounts/') }]);
  expect(await problemsOf('--local')).toEqual([]);
});
