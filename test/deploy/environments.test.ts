import { expect, test } from 'vitest';
import { names, site, tag } from '../support/definitions.js';
import { gtmProject, ID } from '../support/gtm.js';

const environments = [{ name: 'staging', url: 'https://staging.example.com' }];
const staging = async (gtm) => (await gtm.environments()).find(({ name }) => name === 'staging');

test('a version goes to staging only, and that very version is promoted', async () => {
  const gtm = await gtmProject(site({ tags: [tag('A')] }));
  await gtm.deploy();
  gtm.write(site({ environments, tags: [tag('A'), tag('B')] }));
  const staged = await gtm.run('apply --environment staging');
  expect(staged.stdout).toContain('Version 3 is deployed to "staging". Version 2 is still live.');
  expect(await staging(gtm)).toMatchObject({ containerVersionId: '3', url: environments[0].url });
  expect(await gtm.run('apply --environment staging')).toMatchObject({ code: 0, writes: [] });

  const later = await gtm.workspace('Later');
  await later.create('trigger', { name: 'Unreviewed', type: 'pageview' });
  await later.version();
  const promoted = await gtm.run('publish --from-environment staging --format json');
  expect([promoted.code, promoted.writes]).toEqual([0, ['versions.publish', 'versions.update']]);
  const live = await gtm.live();
  expect([live.containerVersionId, names(live, 'tag'), live.trigger]).toEqual([
    '3',
    ['A', 'B'],
    undefined,
  ]);
  expect((await gtm.run('plan --exit-code')).code).toBe(0);
  expect(staged.output + promoted.output).not.toContain((await staging(gtm)).authorizationCode);
});

test('a changed environment is in the plan, keeps its version and makes no new one', async () => {
  const gtm = await gtmProject(site({ environments, tags: [tag('A')] }));
  await gtm.run('apply --environment staging');
  await gtm.deploy();
  gtm.write(site({ environments: [{ name: 'staging', description: 'QA' }], tags: [tag('A')] }));
  expect(await gtm.run('plan --exit-code')).toMatchObject({
    code: 2,
    stdout: expect.stringContaining('~ environment "staging"'),
  });
  expect((await gtm.deploy()).writes).toEqual(['environments.update']);
  expect(await staging(gtm)).toMatchObject({ containerVersionId: '2', description: 'QA' });
});

test.each([
  ['apply --environment stagin', /Did you mean "staging"/],
  ['apply --environment Live', /no user environment "Live"/],
  ['apply --environment staging --publish', /cannot go with --publish/],
  ['publish --from-environment staging', /no user environment "staging"/],
  [`publish --container ${ID}`, /Which version/],
])('`%s` is refused with no write', async (command, message) => {
  const gtm = await gtmProject(site({ environments, tags: [tag('A')] }));
  expect(await gtm.run(command)).toMatchObject({
    code: 1,
    writes: [],
    stderr: expect.stringMatching(message),
  });
});
