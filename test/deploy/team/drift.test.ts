import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  FILE,
  named,
  names,
  parameter,
  tag,
  trigger,
  variable,
} from '../../support/definitions.js';
import { ID } from '../../support/gtm.js';
import { html, ROLLBACK, team, theirTag } from './support.js';

const REFUSE = { onDrift: 'refuse', owner: 'shop' };
const two = (a = 'a', b = 'b') => ({ tags: [tag('A', a), tag('B', b)] });
const addsConsent = (workspace) =>
  workspace.update('tag', 'A', {
    consentSettings: {
      consentStatus: 'needed',
      consentType: { type: 'list', list: [{ type: 'template', value: 'ad_storage' }] },
    },
  });

describe('a hand edit that an unrelated change would undo', () => {
  test("is refused by field, also behind other versions and another team's deploy", async () => {
    const gtm = await team(REFUSE, [two()]);
    await gtm.byHand(addsConsent);
    expect((await gtm.otherTeam({ tags: [tag('Other')] }).run('apply --publish')).code).toBe(0);
    for (const name of ['One', 'Two']) await gtm.byHand((one) => one.create('tag', theirTag(name)));
    gtm.define(two('a', 'new'));
    expect(await gtm.refusal()).toMatch(
      /since version 2: tag "A" \(consent\)\.\n.*gtmctl pull .*--on-drift overwrite/,
    );
    const plan = await gtm.run('plan --format markdown');
    expect([plan.code, plan.stdout]).toEqual([0, expect.stringContaining('does not deploy')]);
    await gtm.deploy(['--on-drift', 'overwrite']);
    gtm.define(two('later', 'new'));
    await gtm.deploy();
  });

  test('is deployed with a warning by default, and refused with the flag', async () => {
    const gtm = await team({}, [two()]);
    await gtm.byHand(addsConsent);
    await gtm.refusal('apply --publish --on-drift refuse');
    expect((await gtm.deploy()).stderr).toMatch(/warning: .*tag "A" \(consent\)[^]*onDrift/);
  });

  test.each([
    [`${ID}@3`, 0],
    [`${ID}@99`, 1],
    ['GTM-BBBBBBB@3', 1],
  ])('with syncedWith: %s exits %i', async (syncedWith, code) => {
    const gtm = await team(REFUSE, [two()]);
    await gtm.byHand(addsConsent);
    gtm.define({ ...two(), syncedWith });
    expect((await gtm.run('apply --publish')).code).toBe(code);
  });

  test('is not refused where the definition has never been synced', async () => {
    const gtm = await team(REFUSE, []);
    await gtm.byHand((one) => one.create('tag', theirTag('A')));
    gtm.define(two());
    expect((await gtm.deploy()).stdout).toContain(
      'overwrites whatever was edited in:\n    tag "A"',
    );
  });

  test('is still seen when the only deployed version is renamed', async () => {
    const gtm = await team(REFUSE, [two()]);
    const { path, description } = await gtm.live();
    await gtm.call('PUT', path, { name: 'Go-live', description });
    await gtm.byHand(addsConsent);
    await gtm.byHand((one) => one.create('tag', theirTag('One')));
    expect(await gtm.refusal()).toContain('since version 2: tag "A" (consent)');
  });

  test('is told from our own changes when the last of several deploys is renamed', async () => {
    const gtm = await team(REFUSE, [two(), two('a', 'c')]);
    const { path, description } = await gtm.live();
    await gtm.call('PUT', path, { name: 'Go-live', description });
    await gtm.byHand(addsConsent);
    await gtm.byHand((one) => one.create('tag', theirTag('One')));
    gtm.define(two('a', 'd'));
    expect(await gtm.refusal()).toContain('since version 3: tag "A" (consent).');
  });

  test('is still seen when the notes of the last deploy are wiped', async () => {
    const gtm = await team(REFUSE, [two(), two('a', 'c')]);
    const { path, name } = await gtm.live();
    await gtm.call('PUT', path, { name });
    await gtm.byHand(addsConsent);
    expect(await gtm.refusal()).toContain('tag "A" (consent)');
  });
});

test('a deletion and, under prune, an addition are drift; an edit that git has too is not', async () => {
  const gtm = await team({ ...REFUSE, prune: true }, [two()]);
  await gtm.byHand(async (workspace) => {
    await workspace.delete('tag', 'A');
    await workspace.update('tag', 'B', html('same'));
    await workspace.create('tag', theirTag('New'));
  });
  gtm.define(two('a', 'same'));
  expect(await gtm.refusal()).toContain(': tag "A" (deleted), tag "New" (added).');
});

test('a rename in the UI is undone in place, with the references to it', async () => {
  const definition = { variables: [variable('V')], tags: [tag('A', '{{V}}')] };
  const gtm = await team(REFUSE, [definition], { switches: { renameRewritesReferences: true } });
  const { tagId } = named(await gtm.live(), 'tag', 'A');
  await gtm.byHand(async (workspace) => {
    await workspace.create('tag', theirTag('Theirs', '{{V}}'));
    await workspace.update('tag', 'A', { name: 'A2' });
    await workspace.update('variable', 'V', { name: 'V2' });
  });
  expect(await gtm.refusal()).toContain('variable "V" (name), tag "A" (name');
  await gtm.deploy(['--on-drift', 'overwrite']);
  const live = await gtm.live();
  expect([names(live, 'tag'), names(live, 'variable')]).toEqual([['A', 'Theirs'], ['V']]);
  expect([named(live, 'tag', 'A').tagId, await gtm.htmlOf('Theirs')]).toEqual([tagId, '{{V}}']);
});

describe.each([{}, { prune: true }, { prune: 'owned' }])('with %j', (settings) => {
  const renames = (...pairs) =>
    pairs.map(
      ([from, name]) =>
        (ui) =>
          ui.update('tag', from, { name }),
    );
  test.each([
    ['names that are swapped', renames(['A', 'X'], ['B', 'A'], ['X', 'B'])],
    ['a name that is handed on', renames(['A', 'A old'], ['B', 'A'])],
    ["a deleted tag's name", [(ui) => ui.delete('tag', 'A'), ...renames(['B', 'A'])]],
  ])('%s in the UI is drift, which a pull keeps', async (_, edits) => {
    const gtm = await team({ ...REFUSE, ...settings }, [two()]);
    await gtm.byHand(async (workspace) => {
      for (const edit of edits) await edit(workspace);
    });
    expect(await gtm.refusal()).toContain('tag "A" (name)');
    expect((await gtm.run('pull')).code).toBe(0);
    await gtm.deploy();
    expect([await gtm.liveId(), await gtm.htmlOf('A')]).toEqual(['3', 'b']);
  });
});

test('a rename that git has made too is no drift', async () => {
  const gtm = await team(REFUSE, [two()]);
  await gtm.byHand((workspace) => workspace.update('tag', 'A', { name: 'A2' }));
  gtm.define({ tags: [tag('A2', 'new', { renamedFrom: 'A' }), tag('B', 'b')] });
  await gtm.deploy();
});

test('a rename that syncedWith has passed over still makes no second copy', async () => {
  const gtm = await team(REFUSE, [two()]);
  await gtm.byHand((workspace) => workspace.update('tag', 'A', { name: 'A2' }));
  gtm.define({ ...two(), syncedWith: `${ID}@3` });
  await gtm.deploy();
  expect(names(await gtm.live(), 'tag')).toEqual(['A', 'B']);
});

test('renamedFrom onto a name in use warns that both fire', async () => {
  const read = (name) =>
    readFileSync(new URL(`rename-onto-existing/${name}.yaml`, import.meta.url), 'utf8');
  const gtm = await team({}, []);
  gtm.write({ [FILE]: read('before') });
  await gtm.deploy();
  gtm.write({ [FILE]: read('after') });
  expect((await gtm.deploy()).stderr).toMatch(/site.yaml:7: warning: .*"Pixel new" .*both fire/);
});

describe('after a rollback', () => {
  const broken = {
    triggers: [trigger('Go')],
    tags: [tag('A', 'bad'), tag('New', 'bad', { firingTriggers: ['Go'] })],
  };
  const rolledBack = {
    'by gtmctl': (gtm) => gtm.run(ROLLBACK),
    'with --keep-latest': (gtm) => gtm.run(`${ROLLBACK} --keep-latest`),
    'of single entities': (gtm) => gtm.run(`${ROLLBACK} --only tag:A --only tag:New`),
    'in the UI': (gtm) => gtm.republish(2),
  };

  test.each(Object.entries(rolledBack))(
    '%s, the change is drift and a fix is not',
    async (_, rollBack) => {
      const gtm = await team(REFUSE, [{ tags: [tag('A', 'good')] }, broken]);
      await rollBack(gtm);
      expect(await gtm.refusal()).toContain('tag "A" (parameter.html, by a rollback)');
      expect((await gtm.otherTeam({ tags: [tag('Other')] }).run('apply --publish')).code).toBe(0);
      expect(await gtm.refusal()).toContain('tag "New" (deleted, by a rollback)');
      gtm.define({
        ...broken,
        tags: [tag('A', 'fixed'), tag('New', 'fixed', { firingTriggers: ['Go'] })],
      });
      await gtm.deploy();
      expect(await gtm.htmlOf('New')).toBe('fixed');
    },
  );

  test('a later hand-made version is not blamed for it', async () => {
    const gtm = await team(REFUSE, [{ tags: [tag('A', 'good')] }, broken]);
    await gtm.run(ROLLBACK);
    await gtm.byHand((one) => one.create('tag', theirTag('Theirs')));
    const [plan] = (await gtm.run('plan --format json')).json().containers;
    expect(plan.drift).toContainEqual(expect.objectContaining({ name: 'A', rolledBack: true }));
    expect(plan.handMade.overwritten).toEqual([]);
  });
});

describe('publish', () => {
  async function stagedThenHotfixed(settings) {
    const gtm = await team({ ...settings, environments: [{ name: 'staging' }] }, [two()]);
    gtm.define(two('a', 'staged'));
    await gtm.run('apply --environment staging');
    await gtm.byHand((workspace) => workspace.update('tag', 'A', { paused: true }));
    return gtm;
  }
  const PROMOTE = `publish --container ${ID} --from-environment staging`;

  test('does not undo a later hotfix, with or without the definition', async () => {
    const gtm = await stagedThenHotfixed(REFUSE);
    expect(await gtm.refusal(PROMOTE)).toContain('since version 3 was built: tag "A" (paused).');
    gtm.write({ [FILE]: 'not: [a definition' });
    await gtm.refusal(PROMOTE);
    expect([(await gtm.run(`${PROMOTE} --on-drift overwrite`)).code, await gtm.liveId()]).toEqual([
      0,
      '3',
    ]);
  });

  test('warns of it by default', async () => {
    const gtm = await stagedThenHotfixed({});
    expect(await gtm.run(PROMOTE)).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('tag "A" (paused)'),
    });
  });

  test('a version on staging is no drift before it is promoted, nor after', async () => {
    const gtm = await team({ ...REFUSE, environments: [{ name: 'staging' }] }, [two()]);
    for (const edition of ['one', 'two']) {
      gtm.define(two(edition));
      expect((await gtm.run('apply --environment staging')).code).toBe(0);
    }
    expect((await gtm.run(PROMOTE)).code).toBe(0);
    gtm.define(two('three'));
    await gtm.deploy();
  });
});

describe('an entity that left the definition', () => {
  test('keeps running, and the comment says so outside any fold until it is removed', async () => {
    const gtm = await team({}, [{ tags: [tag('A')] }, two()]);
    for (const edition of ['a', 'later']) {
      gtm.define({ tags: [tag('A', edition)] });
      const { stdout } = await gtm.run('plan --format markdown');
      expect(stdout.split('<details')[0]).toMatch(/keeps running in GTM: tag "B"[^]*remove: true/);
      await gtm.deploy();
    }
    gtm.define({ ignore: ['tag:B'], tags: [tag('A', 'later')] });
    expect((await gtm.run('plan')).stderr).toBe('');
  });

  test('is deleted by prune: owned, which deletes nothing else', async () => {
    const gtm = await team({ owner: 'shop', prune: 'owned' }, [
      { tags: [tag('A'), tag('B'), tag('Moved')] },
    ]);
    await gtm.byHand((workspace) => workspace.create('tag', theirTag('Theirs')));
    await gtm.otherTeam({ tags: [tag('Other'), tag('Moved')] }).run('apply --publish');
    gtm.define({ tags: [tag('A')] });
    await gtm.deploy();
    expect(names(await gtm.live(), 'tag')).toEqual(['A', 'Moved', 'Other', 'Theirs']);
  });

  test('is deleted although it came into the definition as GTM had it', async () => {
    const gtm = await team({ owner: 'shop', prune: 'owned' }, [{ tags: [tag('A')] }]);
    await gtm.byHand((workspace) =>
      workspace.create('variable', {
        name: 'V',
        type: 'c',
        parameter: [{ type: 'template', key: 'value', value: 'x' }],
      }),
    );
    gtm.define({ variables: [variable('V')], tags: [tag('A')] });
    expect((await gtm.deploy()).writes).toEqual(['versions.update']);
    expect((await gtm.deploy()).writes).toEqual([]);
    gtm.define({ tags: [tag('A')] });
    await gtm.deploy();
    expect(names(await gtm.live(), 'variable')).toEqual([]);
  });

  test('passes from one owner to another, although neither deploy has anything to write', async () => {
    const gtm = await team({ owner: 'shop', prune: 'owned' }, [{ tags: [tag('A'), tag('Moved')] }]);
    const other = (...tags) => gtm.otherTeam({ prune: 'owned', tags }).run('apply --publish');
    await other(tag('Moved'));
    gtm.define({ tags: [tag('A')] });
    expect((await gtm.deploy()).stderr).toMatch(
      /keeps running in GTM: tag "Moved"[^]*Another owner/,
    );
    expect(await gtm.deploy()).toMatchObject({ writes: [], stderr: '' });
    await other();
    expect(names(await gtm.live(), 'tag')).toEqual(['A']);
  });

  test('prune: owned needs an owner, which a base cannot give', async () => {
    const gtm = await team({}, []);
    gtm.write({ 'base.yaml': { owner: 'shop' } });
    gtm.define({ base: '../base.yaml', prune: 'owned' });
    expect(await gtm.refusal()).toMatch(/site.yaml:3: error: `prune: owned` needs an `owner`/);
  });
});

test('a format 1 record stands for any owner, with no ids', async () => {
  const gtm = await team({ ...REFUSE, prune: 'owned' }, [{ tags: [tag('A', 'a'), tag('Old')] }]);
  const { path, name } = await gtm.live();
  await gtm.call('PUT', path, { name, description: 'Deployed by gtmctl.\ngtmctl:{"format":1}' });
  await gtm.byHand(addsConsent);
  await gtm.otherTeam({ tags: [tag('Other')] }).run('apply --publish');
  gtm.define({ tags: [tag('A', 'a')] });
  expect(await gtm.refusal()).toContain('since version 2: tag "A" (consent).');
  await gtm.deploy(['--on-drift', 'overwrite']);
  expect(parameter(named(await gtm.live(), 'tag', 'Old'), 'html')).toBeDefined();
});

test('a version that Ctrl-C kept from going live is no rollback', async () => {
  const gtm = await team(REFUSE, [two()]);
  gtm.define(two('new'));
  const stop = new AbortController();
  gtm.intercept = ({ method, index }) =>
    void (method === 'versions.live' && index > 1 && stop.abort());
  expect((await gtm.run('apply --publish', { signal: stop.signal })).code).toBe(1);
  expect((await gtm.deploy()).stdout).toContain('Published version 3');
});

test('an import of an unpublished version deploys', async () => {
  const gtm = await team({}, [two()]);
  await gtm.byHand(addsConsent, { publish: false });
  await gtm.run(`import ${ID}@latest --out imported.yaml`);
  await gtm.deploy(['--config', 'imported.yaml']);
});

test('a hand edit that a failed run took into its version stays drift', async () => {
  const gtm = await team(REFUSE, [two()]);
  gtm.define(two('a', 'new'));
  gtm.intercept = async ({ method }) => {
    if (method !== 'workspaces.create') return;
    gtm.intercept = undefined;
    await gtm.byHand(addsConsent);
  };
  expect((await gtm.run('apply --publish')).code).toBe(1);
  await gtm.byHand((workspace) => workspace.create('tag', theirTag('Later')));
  expect(await gtm.refusal()).toContain('tag "A" (consent)');
});

test('what was rolled back under format 1 is drift', async () => {
  const gtm = await team(REFUSE, [two(), two('bad')]);
  for (const number of [2, 3]) {
    const { path, name } = await gtm.version(number);
    await gtm.call('PUT', path, { name, description: 'gtmctl:{"format":1}' });
  }
  await gtm.republish(2);
  await gtm.call('POST', `${(await gtm.live()).path}:set_latest`);
  expect(await gtm.refusal()).toContain('tag "A" (parameter.html, by a rollback)');
  gtm.define(two('fixed'));
  await gtm.deploy();
});
