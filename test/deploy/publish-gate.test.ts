import { expect, test } from 'vitest';
import { shop, site } from '../support/definitions.js';
import { gtmProject } from '../support/gtm.js';

test('a deploy that needs extra requests does not publish over an emergency republish', async () => {
  const gtm = await gtmProject(site(shop(1)));
  await gtm.deploy();
  gtm.write(site(shop(1, 'b')));
  await gtm.deploy();
  const old = await gtm.version(2);

  // A new GA4 tag makes GTM add entities, and removing them takes one more request.
  gtm.write(site(shop(2, 'b')));
  gtm.intercept = async ({ method }) => {
    if (method === 'workspaces.create_version') await gtm.call('POST', `${old.path}:publish`);
  };
  const { code, stderr } = await gtm.run('apply --publish');
  expect([code, stderr]).toEqual([1, expect.stringContaining('Someone published version 2')]);
  expect((await gtm.live()).containerVersionId).toBe('2');
});
