import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  FILE,
  named,
  names,
  parameter,
  site,
  tag,
  trigger,
  variable,
} from '../support/definitions.js';
import { gtmProject, ID } from '../support/gtm.js';

const ROLLBACK = `rollback --container ${ID}`;
const liveId = async (gtm) => (await gtm.live()).containerVersionId;

/** Deploys each definition in turn, as versions 2, 3 and so on. */
async function history(...definitions) {
  const gtm = await gtmProject();
  for (const definition of definitions) {
    gtm.write(site(definition));
    await gtm.deploy(['--allow-mass-delete']);
  }
  return gtm;
}
const good = { tags: [tag('A')] };
const bad = { tags: [tag('A'), tag('Faulty')] };

test('a given version is live within 3 requests, with no definition, and says what it took off', async () => {
  const gtm = await history(good, bad);
  rmSync(join(gtm.cwd, 'containers'), { recursive: true });
  const { code, requests, stdout } = await gtm.run(`${ROLLBACK} --to-version 2`);
  expect([code, requests.indexOf('versions.publish'), await liveId(gtm)]).toEqual([0, 2, '2']);
  expect(stdout.replace(/\("gtmctl - .*?"\)/g, '(NAME)')).toBe(`${ID}: version 2 is live (was 3).
From version 3 (NAME) to 2 (NAME):
  - tag "Faulty" is taken off
New workspaces start from its copy, version 4.
Undo: gtmctl rollback --container ${ID} --to-version 3 --from-version 2
Git still holds the change. Revert it before the next deploy.
`);
  expect((await gtm.run(`${ROLLBACK} --to-version 2`)).writes).toEqual([]);
  expect((await gtm.run(`versions --container ${ID}`)).stdout).toMatch(
    /^4 +latest .*\n3 .*\n2 +live /m,
  );
});

test('the next deploy does not bring back what was rolled back and reverted', async () => {
  const gtm = await history(good, bad);
  await gtm.run(ROLLBACK);
  gtm.write(site(good));
  expect((await gtm.deploy()).writes).toEqual([]);
  gtm.write(site({ tags: [tag('A'), tag('Next')] }));
  await gtm.deploy();
  expect(names(await gtm.live(), 'tag')).toEqual(['A', 'Next']);
});

test('after --keep-latest, the next deploy leaves out what was rolled back and reverted', async () => {
  const gtm = await history(good, bad);
  expect((await gtm.run(`${ROLLBACK} --keep-latest`)).writes).toEqual(['versions.publish']);
  gtm.write(site({ tags: [tag('A'), tag('Next')] }));
  await gtm.deploy();
  expect(names(await gtm.live(), 'tag')).toEqual(['A', 'Next']);
});

describe('with no number', () => {
  test('it goes to the version that was live, not to the one below', async () => {
    const gtm = await history(good, bad);
    await gtm.run(ROLLBACK);
    gtm.write(site({ tags: [tag('A'), tag('Next')] }));
    await gtm.deploy();
    expect(await liveId(gtm)).toBe('5');
    gtm.write({ [FILE]: 'not: [a definition' });
    expect([(await gtm.run(ROLLBACK)).code, await liveId(gtm)]).toEqual([0, '2']);
  });

  test('it follows a version that was published later than it was built', async () => {
    const gtm = await history(good, bad, { tags: [tag('A', 'third')] });
    await gtm.run(`publish --container ${ID} --version 3`);
    expect([(await gtm.run(ROLLBACK)).code, await liveId(gtm)]).toEqual([0, '4']);
  });

  test('it will not guess for a version that was published by hand, nor for the first', async () => {
    const gtm = await history(good);
    expect(await gtm.run(ROLLBACK)).toMatchObject({
      code: 1,
      writes: [],
      stderr: expect.stringContaining('is the first one'),
    });
    const workspace = await gtm.workspace('Hotfix');
    await workspace.delete('tag', 'A');
    await workspace.version({ publish: true });
    expect(await gtm.run(ROLLBACK)).toMatchObject({
      code: 1,
      writes: [],
      stderr: expect.stringContaining('--to-version N'),
    });
  });

  test('it will not take a whole folder of containers for granted', async () => {
    const gtm = await history(good, bad);
    gtm.write({
      'containers/other.yaml': { container: 'GTM-BBBBBBB', name: 'Other' },
      ...site({ ...bad, name: 'Shop' }),
    });
    expect(await gtm.run('rollback')).toMatchObject({
      code: 1,
      requests: [],
      stderr: expect.stringContaining('--container'),
    });
    expect([(await gtm.run('rollback --container shop')).code, await liveId(gtm)]).toEqual([
      0,
      '2',
    ]);
  });
});

test.each([
  ['99', /has no version 99/],
  ['two', /takes a version number/],
])('--to-version %s changes nothing', async (version, message) => {
  const gtm = await history(good, bad);
  const { code, stderr } = await gtm.run(`${ROLLBACK} --to-version ${version}`);
  expect([code, await liveId(gtm), await gtm.versions()]).toEqual([1, '3', ['1', '2', '3']]);
  expect(stderr).toMatch(message);
});

test('lost replies are got over, and a failure after publishing says how to finish', async () => {
  const gtm = await history(good, bad);
  gtm.intercept = ({ method }) =>
    method === 'versions.publish'
      ? { drop: 'after' }
      : method === 'versions.set_latest'
        ? { status: 404 }
        : undefined;
  const { code, stdout, stderr } = await gtm.run(ROLLBACK);
  expect([code, stdout]).toEqual([1, expect.stringContaining('version 2 is live (was 3)')]);
  expect(stderr).toContain(`To finish: gtmctl ${ROLLBACK} --to-version 2`);
  gtm.intercept = ({ verb }) => (verb === 'GET' ? undefined : { drop: 'after' });
  expect((await gtm.run(`${ROLLBACK} --to-version 2`)).code).toBe(0);
  expect(await gtm.versions()).toEqual(['1', '2', '3', '4']);
});

describe('--only', () => {
  const before = {
    variables: [variable('Needed'), variable('Shared', 'old')],
    triggers: [trigger('Go')],
    tags: [tag('A', '{{Needed}} {{Shared}}', { firingTriggers: ['Go'] }), tag('B', 'old')],
  };
  const after = {
    prune: true,
    variables: [variable('Shared', 'new')],
    tags: [tag('A', 'broken'), tag('B', 'new'), tag('C')],
  };

  test('restores an entity with what it needs, and ships nothing else', async () => {
    const gtm = await history(before, after);
    const draft = await gtm.workspace('Theirs');
    await draft.create('trigger', { name: 'Unreviewed', type: 'pageview' });
    await draft.version();
    const { code, stderr } = await gtm.run(`${ROLLBACK} --only tag:A`);
    expect([code, stderr]).toEqual([0, expect.stringContaining('--only "variable:Shared"')]);
    const live = await gtm.live();
    expect(['A', 'B'].map((name) => parameter(named(live, 'tag', name), 'html').value)).toEqual([
      '{{Needed}} {{Shared}}',
      'new',
    ]);
    expect([names(live, 'trigger'), names(live, 'variable')]).toEqual([
      ['Go'],
      ['Needed', 'Shared'],
    ]);
    expect(parameter(named(live, 'variable', 'Shared'), 'value').value).toBe('new');
    expect((await gtm.run(`${ROLLBACK} --to-version 2 --only tag:A`)).writes).toEqual([]);
  });

  test('removes an entity that was not there, and refuses one that never was', async () => {
    const gtm = await history(before, after);
    expect(await gtm.run(`${ROLLBACK} --only tags:C`)).toMatchObject({
      code: 1,
      writes: [],
      stderr: expect.stringContaining('Did you mean "tag:C"'),
    });
    await gtm.run(`${ROLLBACK} --only tag:C`);
    expect(names(await gtm.live(), 'tag')).toEqual(['A', 'B']);
  });

  test('does not make a second copy of a tag that was renamed', async () => {
    const gtm = await history(
      { tags: [tag('Old', 'good')] },
      { tags: [tag('New', 'broken', { renamedFrom: 'Old' })] },
    );
    await gtm.run(`${ROLLBACK} --only tag:Old`);
    expect((await gtm.live()).tag.map((one) => [one.name, parameter(one, 'html').value])).toEqual([
      ['New', 'good'],
    ]);
  });
});
