import { describe, expect, test } from 'vitest';
import { shop, site, tag } from '../support/definitions.js';
import { gtmProject, ID } from '../support/gtm.js';
import { ROLLBACK, team, theirTag } from './team/support.js';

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

const three = () =>
  team(
    {},
    ['one', 'two', 'three'].map((text) => ({ tags: [tag('A', text)] })),
  );
const COMMANDS = [
  'apply --publish',
  `publish --container ${ID} --version 3`,
  `${ROLLBACK} --to-version 3`,
];

describe.each(COMMANDS)('`%s` does not publish over a version that went live', (command) => {
  test.each([429, 503])('while it waited to try again after a %i', async (status) => {
    const gtm = await three();
    gtm.define({ tags: [tag('A', 'four')] });
    gtm.intercept = async ({ method }) => {
      if (method !== 'versions.publish' || (await gtm.liveId()) === '2') return undefined;
      await gtm.republish(2);
      return { status };
    };
    expect([(await gtm.run(command)).code, await gtm.liveId()]).toEqual([1, '2']);
  });

  test('while it waited for its own quota', async () => {
    const gtm = await three();
    gtm.define({ tags: [tag('A', 'four')] });
    const times = [];
    gtm.intercept = () => void times.push(performance.now());
    const { requests } = await gtm.run(`${command} --quota 2/0.3`);
    const at = requests.indexOf('versions.publish');
    // The request before the read has left the window by then, so both had a slot.
    expect(requests[at - 1]).toBe('versions.live');
    expect(times[at - 1] - times[at - 2]).toBeGreaterThan(250);
  });

  test('while it asked', async () => {
    const gtm = await three();
    gtm.define({ tags: [tag('A', 'four')] });
    let reads = 0;
    gtm.intercept = async ({ method }) =>
      void (method === 'versions.live' && ++reads === 2 && (await gtm.republish(2)));
    expect([(await gtm.run(command, { answers: ['y'] })).code, await gtm.liveId()]).toEqual([
      1,
      '2',
    ]);
  });
});

test('under prune, a tag published between the first two reads is no draft', async () => {
  const gtm = await team({ prune: true, onDrift: 'refuse' }, [{ tags: [tag('A')] }]);
  gtm.define({ tags: [tag('A', 'new')] });
  gtm.intercept = async ({ method }) => {
    if (method === 'version_headers.latest' && (await gtm.liveId()) === '2')
      await gtm.byHand((workspace) => workspace.create('tag', theirTag('Theirs')));
  };
  expect(await gtm.refusal()).toContain('tag "Theirs" (added)');
});
