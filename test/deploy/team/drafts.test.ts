import { describe, expect, test } from 'vitest';
import { FILE, names, tag, times, trigger } from '../../support/definitions.js';
import { gtmProject } from '../../support/gtm.js';
import { html, ROLLBACK, team, theirTag } from './support.js';

const one = (text = 'a') => ({ tags: [tag('A', text)] });

describe('a draft', () => {
  test.each([
    [
      'a new tag, under prune',
      { prune: true },
      (workspace) => workspace.create('tag', theirTag('Draft')),
      'Draft',
    ],
    ['an edit', {}, (workspace) => workspace.update('tag', 'A', { paused: true }), 'A'],
    ['a deletion', {}, (workspace) => workspace.delete('tag', 'A'), 'A'],
    ['a rename', {}, (workspace) => workspace.update('tag', 'A', { name: 'A2' }), 'A2'],
  ])(
    '(%s) shows in the plan, and is lost only with --discard-drafts',
    async (_, settings, edit, name) => {
      const gtm = await team(settings, [one()]);
      await edit(await gtm.workspace('gtmctl'));
      gtm.define(one('new'));
      const plan = await gtm.run('plan --format json');
      expect(plan.json().containers[0].drafts).toEqual([{ kind: 'tag', name }]);
      expect(await gtm.refusal()).toMatch(new RegExp(`tag "${name}"[^]*--discard-drafts`));
      await gtm.refusal('apply');
      await gtm.deploy(['--discard-drafts']);
      expect(names(await gtm.live(), 'tag')).toEqual(['A']);
    },
  );

  test('on top of a preview is not taken for the preview', async () => {
    const gtm = await team({}, [one()]);
    gtm.define(one('preview'));
    await gtm.run('apply');
    await (await gtm.workspace('gtmctl')).update('tag', 'A', html('theirs'));
    expect(await gtm.refusal()).toContain('--discard-drafts');
  });

  test('is not lost to rollback --only', async () => {
    const gtm = await team({}, [one(), one('bad')]);
    await (await gtm.workspace('Agency')).create('tag', theirTag('Draft'));
    expect(await gtm.refusal(`${ROLLBACK} --only tag:A --workspace Agency`)).toContain(
      'tag "Draft"',
    );
    expect((await gtm.run(`${ROLLBACK} --only tag:A`)).code).toBe(0);
  });

  test('that a saved plan does not show is not discarded with it', async () => {
    const gtm = await team({}, [one()]);
    gtm.define(one('new'));
    await gtm.run('plan --out plan.json');
    await (await gtm.workspace('gtmctl')).update('tag', 'A', { paused: true });
    expect(await gtm.refusal('apply --plan plan.json --publish --discard-drafts')).toContain(
      'stale',
    );
  });

  test.each(['workspaces.sync', 'workspaces.bulk_update'])(
    'made just before %s is not overwritten',
    async (during) => {
      const gtm = await team({}, [one()]);
      const workspace = await gtm.workspace('gtmctl');
      gtm.define(one('new'));
      let isDone = false;
      gtm.intercept = async ({ method }) => {
        if (method !== during || isDone) return;
        isDone = true;
        await workspace.update('tag', 'A', { paused: true });
      };
      expect((await gtm.run('apply --publish')).stderr).toContain('their draft would be lost');
      expect((await workspace.find('tag', 'A')).paused).toBe(true);
    },
  );
});

describe("gtmctl's own leftovers neither block a deploy nor ship with it", () => {
  const abandoned = {
    triggers: [trigger('Go')],
    tags: [
      tag('A2', 'x', { renamedFrom: 'A' }),
      tag('A'),
      tag('B', 'b', { firingTriggers: ['Go'] }),
    ],
  };

  test.each([
    ['a preview', (gtm) => gtm.run('apply')],
    ['a version on staging', (gtm) => gtm.run('apply --environment staging')],
    ...['workspaces.create_version', 'versions.publish'].map((failing) => [
      `a failed ${failing}`,
      async (gtm) => {
        gtm.intercept = ({ method }) => (method === failing ? { status: 403 } : undefined);
        expect((await gtm.run('apply --publish')).code).toBe(1);
        gtm.intercept = undefined;
      },
    ]),
  ])('after %s', async (_, leave) => {
    const settings = { onDrift: 'refuse', environments: [{ name: 'staging' }] };
    const gtm = await team(settings, [one()], { switches: { addDefaults: true } });
    const [{ tagId }] = (await gtm.live()).tag;
    gtm.define(abandoned);
    await leave(gtm);
    gtm.define(one('next'));
    await gtm.deploy();
    expect(await gtm.live()).toMatchObject({ tag: [{ name: 'A', tagId }] });
    expect((await gtm.live()).trigger).toBeUndefined();
  });

  test('after a preview conflicts with a later deploy', async () => {
    const gtm = await team({}, [one()]);
    gtm.define(one('preview'));
    await gtm.run('apply');
    gtm.define(one('elsewhere'));
    await gtm.deploy(['--workspace', 'Other']);
    gtm.define(one('next'));
    await gtm.deploy();
  });

  test("after a fleet's build fails and the commit is reverted", async () => {
    const gtm = await gtmProject({}, { switches: { refuseUnknownTypes: true } });
    const fleet = (tags, more = []) => ({
      [FILE]: { tags, containers: [{ id: 'GTM-ONE' }, { id: 'GTM-TWO', tags: more }] },
    });
    gtm.write(fleet([tag('A')]));
    await gtm.deploy();
    gtm.write(fleet([tag('A'), tag('Reverted')], [{ name: 'B', type: 'no_such_type' }]));
    expect((await gtm.run('apply --publish')).code).toBe(1);
    gtm.write(fleet([tag('A', 'next')]));
    await gtm.deploy();
    for (const id of ['GTM-ONE', 'GTM-TWO'])
      expect(names(await gtm.live(id), 'tag')).toEqual(['A']);
  });
});

test("another owner's version on staging is unpublished work", async () => {
  const gtm = await team({}, [one()]);
  await gtm
    .otherTeam({ environments: [{ name: 'staging' }], tags: [tag('Staged')] })
    .run('apply --environment staging');
  gtm.define(one('new'));
  expect(await gtm.refusal()).toMatch(/tag "Staged"[^]*--include-unpublished/);
});

test('a plan against a workspace shows what publishing it changes', async () => {
  const gtm = await team({}, [one()]);
  gtm.define({ tags: [tag('A', 'a'), tag('New')] });
  await gtm.run('apply --workspace Spring');
  const { stdout } = await gtm.run('plan --workspace Spring --out plan.json');
  expect(stdout).toMatch(/Nothing to write[^]*change live version 2:\n {2}\+ tag "New"/);
  await gtm.deploy(['--plan', 'plan.json']);
});

test('a 500 that one entity always causes is narrowed down to it', async () => {
  const gtm = await team({}, []);
  gtm.define({ tags: times(40, (n) => tag(`Tag ${n}`)) });
  gtm.intercept = ({ body }) =>
    JSON.stringify(body ?? {}).includes('"Tag 27"') ? { status: 500 } : undefined;
  const line = gtm.read(FILE).split('\n').indexOf('  - name: Tag 27') + 1;
  const { code, stderr, requests } = await gtm.run('apply --publish');
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(`site.yaml:${line}: error: .*tag "Tag 27"`),
  ]);
  expect(requests.length).toBeLessThan(35);
});

test('a draft made between two single writes is not overwritten', async () => {
  const edition = (text) => ({ tags: [tag('A', text), tag('B', text)] });
  const gtm = await team({}, [edition('one')]);
  gtm.define(edition('two'));
  gtm.intercept = async ({ method }) => {
    if (method !== 'tags.update') return;
    gtm.intercept = undefined;
    await (await gtm.workspace('gtmctl')).update('tag', 'B', { notes: 'Theirs' });
  };
  const { stderr } = await gtm.run('apply --publish --no-bulk');
  expect(stderr).toContain('their draft would be lost: tag "B"');
  expect((await (await gtm.workspace('gtmctl')).find('tag', 'B')).notes).toBe('Theirs');
});
