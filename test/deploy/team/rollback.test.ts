import { expect, test } from 'vitest';
import { gitIn } from '../../action/runner.js';
import { FILE, tag } from '../../support/definitions.js';
import { gtmProject, ID } from '../../support/gtm.js';
import { ROLLBACK, team, theirTag } from './support.js';

const edition = (text) => ({ tags: [tag('A', text), tag('B', text)] });
const editions = (...texts) => team({}, texts.map(edition));

test('after --only, a second tag and then the whole go on toward the good version', async () => {
  const gtm = await editions('good', 'bad');
  await gtm.run(`${ROLLBACK} --only tag:A`);
  await gtm.run(`${ROLLBACK} --only tag:B`);
  expect([await gtm.htmlOf('A'), await gtm.htmlOf('B')]).toEqual(['good', 'good']);
  expect((await gtm.run(ROLLBACK)).stdout).toContain('itself the result of a rollback');
  expect(await gtm.liveId()).toBe('2');
});

test.each([2, 3])(
  'after version %i is republished in the UI, it lists the likely versions',
  async (number) => {
    const gtm = await editions('one', 'two', 'three');
    await gtm.republish(number);
    expect(await gtm.refusal(ROLLBACK)).toMatch(/out of order[^]*Likely versions: 4 /);
  },
);

test('a version on staging or one that failed to publish is not out of order', async () => {
  const gtm = await team({ environments: [{ name: 'staging' }] }, ['one', 'two'].map(edition));
  gtm.define(edition('staged'));
  await gtm.run('apply --environment staging');
  expect((await gtm.run(ROLLBACK)).stdout).toContain('The unpublished version 4');
  expect(await gtm.liveId()).toBe('2');
});

test('on a terminal it says everything before it asks', async () => {
  const gtm = await editions('one', 'two', 'three');
  await gtm.run(ROLLBACK);
  await gtm.byHand((workspace) => workspace.create('tag', theirTag('Draft')), { publish: false });
  const { code, writes, stdout } = await gtm.run(ROLLBACK, { answers: ['n'] });
  expect([code, writes]).toEqual([1, []]);
  expect(stdout).toMatch(/From version 3 \("gtmctl.* to 2 \("gtmctl/);
  expect(stdout).toContain('~ tag "A" goes back: parameter.html');
  expect(stdout).toContain('Version 3 was itself the result of a rollback, from version 4.');
  expect(stdout).toContain('The unpublished version 6 ("By hand") stops being the latest.');
});

test('the printed undo command is harmless the second time', async () => {
  const gtm = await editions('one', 'two');
  gtm.define(edition('three'));
  const undo = /Undo: gtmctl (.*)/.exec((await gtm.deploy()).stdout)[1];
  expect((await gtm.run(undo)).code).toBe(0);
  expect(await gtm.refusal(undo)).toContain('Version 3 of GTM-AAAAAAA is live, not version 4');
  await gtm.refusal(`${ROLLBACK} --from-version 4`);
});

test('--commit undoes one deploy of a fleet, once', async () => {
  const gtm = await gtmProject();
  const git = gitIn(gtm.cwd);
  git('init');
  const ids = ['GTM-ONE', 'GTM-TWO', 'GTM-THREE'];
  for (const texts of [
    ['a', 'a', 'a'],
    ['b', 'b', 'b'],
    ['c', 'b', 'c'],
  ]) {
    gtm.write({
      [FILE]: { containers: ids.map((id, index) => ({ id, ...edition(texts[index]) })) },
    });
    git('add', '.');
    git('commit', '-m', `Ship ${texts.join('')}`);
    await gtm.deploy();
  }
  const line = `rollback --commit ${git('rev-parse', '--short', 'HEAD')}`;
  expect((await gtm.run(line)).code).toBe(0);
  expect(await gtm.run(line)).toMatchObject({ code: 1, writes: [] });
  for (const id of ids) expect((await gtm.live(id)).containerVersionId).toBe('3');
  expect((await gtm.run('versions --container GTM-ONE')).stdout).toMatch(
    /\d{4}-\d\d-\d\d +gtmctl - Ship cbc/,
  );
});

test('versions --only follows an entity through a rename, and says who changed it', async () => {
  const gtm = await team({}, [edition('one'), { tags: [tag('A', 'one'), tag('B', 'two')] }]);
  await gtm.byHand((workspace) => workspace.update('tag', 'A', { name: 'A2', paused: true }));
  const { stdout } = await gtm.run(`versions --container ${ID} --only tag:A2`);
  expect(stdout.match(/^Version \d/gm)).toEqual(['Version 4', 'Version 2']);
  expect(stdout).toMatch(/by hand: By hand\n {2}~ tag "A" renamed to "A2".*\n +\+ paused: true/);
  expect(await gtm.refusal(`versions --container ${ID} --only tag:C3`)).toContain('no tag "C3"');
});

test('--only names both versions and an unpublished one before it asks', async () => {
  const gtm = await editions('good', 'bad');
  await gtm.byHand((workspace) => workspace.delete('tag', 'B'), { publish: false });
  const { output, writes } = await gtm.run(`${ROLLBACK} --only tag:A`, { answers: ['n'] });
  expect(writes).toEqual([]);
  expect(output).toMatch(/live version 3[^]*from version 2[^]*unpublished version 4 \("By hand"\)/);
});
