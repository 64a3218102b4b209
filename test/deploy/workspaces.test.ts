import { describe, expect, test } from 'vitest';
import { project } from '../support/cli.js';
import { named, names, parameter, site, tag, trigger } from '../support/definitions.js';
import { gtmProject } from '../support/gtm.js';

const htmlOf = async (gtm, name) => parameter(named(await gtm.live(), 'tag', name), 'html').value;

async function deployed(options) {
  const gtm = await gtmProject(site({ tags: [tag('A', 'one')] }), options);
  await gtm.deploy();
  gtm.write(site({ tags: [tag('A', 'two')] }));
  return gtm;
}

test('apply stops at the workspace, plan --workspace compares with it, and a later run resumes it', async () => {
  const gtm = await deployed();
  expect((await gtm.run('apply --workspace Spring')).stdout).toContain(
    'Workspace "Spring": up to date, no conflicts, not published',
  );
  expect(await gtm.run('plan --workspace Spring --exit-code')).toMatchObject({
    code: 0,
    writes: [],
  });
  expect((await gtm.run('plan --exit-code')).code).toBe(2);
  expect((await gtm.run('apply --workspace Spring')).stdout).toContain(
    'Tags: 0 created, 0 updated, 1 skipped',
  );

  gtm.write(site({ tags: [tag('A', 'three')] }));
  expect((await gtm.run('plan --workspace Spring')).stdout).toContain('two → three');
  const { writes, requests } = await gtm.deploy(['--workspace', 'Spring']);
  expect(writes).toEqual([
    'workspaces.update',
    'workspaces.sync',
    'workspaces.bulk_update',
    'workspaces.create_version',
    'versions.publish',
  ]);
  expect(requests.length).toBeLessThanOrEqual(13);
});

test('a named workspace is brought back when the definition returns to what is live', async () => {
  const gtm = await deployed();
  await gtm.run('apply --workspace Spring');
  gtm.write(site({ tags: [tag('A', 'one')] }));
  expect((await gtm.run('apply --workspace Spring')).stdout).toContain('two → one');
  expect((await gtm.run('plan --workspace Spring --exit-code')).code).toBe(0);
});

test('the Default Workspace is used only when it is named', async () => {
  const gtm = await deployed();
  await (
    await gtm.workspace('Default Workspace')
  ).create('trigger', { name: 'Draft', type: 'pageview' });
  await gtm.deploy();
  expect((await gtm.live()).trigger).toBeUndefined();
  expect(await (await gtm.workspace('Default Workspace')).find('trigger', 'Draft')).toBeDefined();
});

test.each([
  ['edited', (workspace) => workspace.update('tag', 'A', { paused: true })],
  ['deleted', (workspace) => workspace.delete('tag', 'A')],
])(
  'a conflict with a tag that was %s is named, and --on-conflict ours settles it',
  async (_, meddle) => {
    const gtm = await deployed();
    await gtm.run('apply');
    const theirs = await gtm.workspace('Theirs');
    await meddle(theirs);
    await theirs.version({ publish: true });
    const aborted = await gtm.run('apply --publish');
    expect([aborted.code, aborted.writes]).toEqual([1, ['workspaces.sync']]);
    expect(aborted.stderr).toMatch(/merge conflict .* over tag "A"[^]*--on-conflict ours/);
    await gtm.deploy(['--on-conflict', 'ours']);
    expect(await htmlOf(gtm, 'A')).toBe('two');
  },
);

test.each([400, 429])(
  'when all three slots are taken (%i) they are listed and none is deleted',
  async (workspaceLimitStatus) => {
    const gtm = await deployed({ switches: { workspaceLimitStatus } });
    for (const name of ['Spring', 'Agency']) await gtm.workspace(name);
    const { code, stderr } = await gtm.run('apply --publish');
    expect([code, stderr]).toEqual([
      1,
      expect.stringContaining('"Default Workspace", "Spring", "Agency"'),
    ]);
    expect(await gtm.workspaces()).toHaveLength(3);
    await gtm.deploy(['--workspace', 'Spring']);
  },
);

describe('two runs at once never publish a mixture', () => {
  const ours = { prune: true, tags: [tag('A', 'ours'), tag('Ours')] };
  const theirs = { prune: true, tags: [tag('A', 'theirs'), tag('Theirs')] };
  const WHOLE = [
    ['one', 'A'],
    ['ours', 'A', 'Ours'],
    ['theirs', 'A', 'Theirs'],
  ];
  const state = async (gtm) => [await htmlOf(gtm, 'A'), ...names(await gtm.live(), 'tag')];

  test.each(['apply --publish', 'apply', 'apply --publish --workspace Other'])(
    'when `%s` cuts in at each request',
    async (other) => {
      for (let at = 0; at < 10; at++) {
        const gtm = await deployed({ switches: { duplicateWorkspaceNames: at % 2 === 0 } });
        gtm.write(site(ours));
        const rival = project(site(theirs), gtm.env);
        gtm.intercept = async ({ index }) => void (index === at && (await rival.run(other)));
        const { code } = await gtm.run('apply --publish');
        gtm.intercept = undefined;
        expect(code === 0 ? [WHOLE[1]] : WHOLE, `request ${at}`).toContainEqual(await state(gtm));
      }
    },
  );

  test('when they run side by side', async () => {
    const gtm = await deployed();
    const runs = [ours, theirs].map((definition) =>
      project(site(definition), gtm.env).run('apply --publish --no-bulk'),
    );
    await Promise.all(runs);
    expect(WHOLE).toContainEqual(await state(gtm));
  });
});

test('a rollback during a deploy is not published over', async () => {
  const gtm = await deployed();
  await gtm.deploy();
  gtm.write(site({ tags: [tag('A', 'three')] }));
  const { path } = await gtm.version(2);
  gtm.intercept = async ({ method }) =>
    void (method === 'workspaces.create_version' && (await gtm.call('POST', `${path}:publish`)));
  const { code, stderr } = await gtm.run('apply --publish');
  expect([code, await htmlOf(gtm, 'A')]).toEqual([1, 'one']);
  expect(stderr).toContain('Someone published version 2 during this run');
});

test('what a left-over workspace added, and has gone live by another way since, is not shipped twice', async () => {
  const gtm = await deployed();
  const added = (html) => ({
    triggers: [trigger('Go')],
    tags: [tag('A', 'one'), tag('B', html, { firingTriggers: ['Go'] })],
  });
  gtm.write(site(added('first')));
  await gtm.run('apply');
  await gtm.deploy(['--workspace', 'Other']);
  const { tagId } = named(await gtm.live(), 'tag', 'B');
  gtm.write(site(added('second')));
  await gtm.deploy();
  const live = await gtm.live();
  expect([names(live, 'tag'), names(live, 'trigger')]).toEqual([['A', 'B'], ['Go']]);
  expect([named(live, 'tag', 'B').tagId, await htmlOf(gtm, 'B')]).toEqual([tagId, 'second']);
});
