import { describe, expect, test } from 'vitest';
import {
  ga4Event,
  named,
  names,
  parameter,
  site,
  tag,
  templateText,
  times,
  trigger,
  variable,
} from '../support/definitions.js';
import { gtmProject } from '../support/gtm.js';

const html = (name, text = 'theirs', more = {}) => ({
  name,
  type: 'html',
  parameter: [{ type: 'template', key: 'html', value: text }],
  ...more,
});

async function deployed(definition, files) {
  const gtm = await gtmProject({ ...site(definition), ...files });
  await gtm.deploy();
  return gtm;
}

async function refusal(gtm, flags = '') {
  const result = await gtm.run(`apply --publish ${flags}`.trim());
  expect([result.code, result.writes], result.output).toEqual([1, []]);
  return result.stderr;
}

describe('deleting', () => {
  test('what the definition does not name is listed and left alone, until prune', async () => {
    const gtm = await deployed({ tags: [tag('Ours'), tag('Theirs')] });
    gtm.write(site({ tags: [tag('Ours', 'new')] }));
    expect((await gtm.deploy()).stdout).toContain('left alone:\n    tag "Theirs"');
    expect(names(await gtm.live(), 'tag')).toEqual(['Ours', 'Theirs']);
    gtm.write(site({ prune: true, tags: [tag('Ours', 'new')] }));
    await gtm.deploy();
    expect(names(await gtm.live(), 'tag')).toEqual(['Ours']);
  });

  test('prune keeps what matches ignore, and whatever that needs', async () => {
    const gtm = await deployed({
      variables: [
        variable('Inner', '{{Click ID}}'),
        variable('Outer', '{{Inner}}'),
        variable('Unused'),
      ],
      triggers: [trigger('Theirs', { filter: [{ variable: 'Outer', equals: 'x' }] })],
      tags: [
        tag('[Agency] Pixel', 'a', { firingTriggers: ['Theirs'], folder: 'Agency' }),
        tag('Old'),
      ],
    });
    gtm.write(site({ prune: true, ignore: ['tag:[Agency] *'] }));
    await gtm.deploy();
    const live = await gtm.live();
    expect(
      ['tag', 'trigger', 'variable', 'folder', 'builtInVariable'].map((kind) => names(live, kind)),
    ).toEqual([['[Agency] Pixel'], ['Theirs'], ['Inner', 'Outer'], ['Agency'], ['Click ID']]);
  });

  test('an ignored entity may be used, if GTM has it', async () => {
    const gtm = await deployed({ variables: [variable('Agency id')] });
    gtm.write(site({ ignore: ['variable:Agency *'], tags: [tag('A', '{{Agency di}}')] }));
    expect(await refusal(gtm)).toMatch(/"Agency di", which is under `ignore` but not in GTM/);
    gtm.write(site({ ignore: ['variable:Agency *'], tags: [tag('A', '{{Agency id}}')] }));
    await gtm.deploy();
  });

  test('remove deletes without prune, but not what is still in use', async () => {
    const gtm = await deployed({
      triggers: [trigger('Shared')],
      tags: [tag('Theirs', 'a', { firingTriggers: ['Shared'] })],
    });
    gtm.write(site({ triggers: [{ name: 'Shared', remove: true }] }));
    expect(await refusal(gtm)).toContain(
      'The trigger "Shared" cannot be deleted: the tag "Theirs" still uses it.',
    );
    gtm.write(
      site({
        triggers: [{ name: 'Shared', remove: true }],
        tags: [{ name: 'Theirs', remove: true }],
      }),
    );
    await gtm.deploy();
    expect((await gtm.live()).trigger).toBeUndefined();
  });

  test.each([[[]], [['--no-bulk']]])('users are deleted before what they use %j', async (flags) => {
    const gtm = await deployed(
      {
        templates: [{ name: 'Vendor', file: 'v.tpl' }],
        variables: [variable('A', '{{B}}', { folder: 'F' }), variable('B')],
        triggers: [
          trigger('T', { filter: [{ variable: 'A', equals: 'x' }] }),
          { name: 'Group', type: 'triggerGroup', triggers: ['T'] },
        ],
        tags: [
          { name: 'Setup', template: 'Vendor' },
          tag('Main', 'a', { setupTag: 'Setup', firingTriggers: ['Group'] }),
        ],
      },
      { 'containers/v.tpl': templateText('Vendor') },
    );
    gtm.write(site({ prune: true }));
    const { exchanges } = await gtm.deploy(['--allow-mass-delete', ...flags]);
    expect(exchanges.filter(({ status }) => status >= 400)).toEqual([]);
    expect(
      Object.keys(await gtm.live()).filter((key) =>
        ['tag', 'trigger', 'variable', 'folder', 'customTemplate'].includes(key),
      ),
    ).toEqual([]);
  });

  test.each([
    [40, 10, false],
    [40, 11, true],
    [10, 3, false],
    [9, 3, true],
    [2, 2, false],
  ])(
    'of %i entities, deleting %i needs --allow-mass-delete: %s',
    async (total, deleted, isMass) => {
      const tags = times(total, (n) => tag(`Tag ${n}`));
      const gtm = await deployed({ tags });
      gtm.write(site({ prune: true, tags: tags.slice(deleted) }));
      if (isMass) {
        expect(await refusal(gtm)).toMatch(
          new RegExp(`delete ${deleted} of ${total} entities[^]*--allow-mass-delete`),
        );
        expect(await gtm.run('plan')).toMatchObject({
          code: 0,
          stderr: expect.stringContaining('--allow-mass-delete'),
        });
      }
      await gtm.deploy(isMass ? ['--allow-mass-delete'] : []);
      expect(names(await gtm.live(), 'tag')).toHaveLength(total - deleted);
    },
  );
});

describe('renamedFrom', () => {
  test('keeps ids and references, and is harmless once done', async () => {
    const gtm = await deployed({
      variables: [variable('Old value')],
      triggers: [trigger('Old')],
      tags: [
        tag('Ours', '{{Old value}}', { firingTriggers: ['Old'], folder: 'Old folder' }),
        tag('Theirs', 'a', { firingTriggers: ['Old'] }),
      ],
    });
    const before = await gtm.live();
    gtm.write(
      site({
        folders: [{ name: 'New folder', renamedFrom: 'Old folder' }],
        variables: [variable('New value', 'x', { renamedFrom: 'Old value' })],
        triggers: [trigger('New', { event: 'old', renamedFrom: 'Old' })],
        tags: [
          tag('Mine', '{{New value}}', {
            firingTriggers: ['New'],
            folder: 'New folder',
            renamedFrom: 'Ours',
          }),
        ],
      }),
    );
    expect((await gtm.deploy()).stdout).toContain('trigger "Old" renamed to "New"');
    const live = await gtm.live();
    expect(live.trigger.map(({ name, triggerId }) => [name, triggerId])).toEqual([
      ['New', before.trigger[0].triggerId],
    ]);
    expect(live.variable.map(({ name, variableId }) => [name, variableId])).toEqual([
      ['New value', before.variable[0].variableId],
    ]);
    expect(named(live, 'tag', 'Mine').tagId).toBe(named(before, 'tag', 'Ours').tagId);
    expect(named(live, 'tag', 'Theirs')).toEqual(named(before, 'tag', 'Theirs'));
  });

  test('frees the old name for a new entity, also along a chain', async () => {
    const gtm = await deployed({ tags: [tag('A', 'a'), tag('B', 'b')] });
    const before = await gtm.live();
    gtm.write(
      site({
        tags: [
          tag('A', 'new'),
          tag('B', 'a', { renamedFrom: 'A' }),
          tag('C', 'b', { renamedFrom: 'B' }),
        ],
      }),
    );
    await gtm.deploy();
    const live = await gtm.live();
    expect(['B', 'C'].map((name) => named(live, 'tag', name).tagId)).toEqual(
      ['A', 'B'].map((name) => named(before, 'tag', name).tagId),
    );
  });

  test('is refused while an unmanaged entity uses the old name', async () => {
    const gtm = await deployed({ variables: [variable('Old')], tags: [tag('Theirs', '{{Old}}')] });
    gtm.write(site({ variables: [variable('New', 'x', { renamedFrom: 'Old' })] }));
    expect(await refusal(gtm)).toContain(
      'The variable "Old" cannot be renamed: the tag "Theirs" still uses it.',
    );
  });
});

test('ignoreChanges leaves a field, a parameter and a row as GTM has them', async () => {
  const sale = (eventName, table, more) =>
    ga4Event('Sale', {
      parameter: { eventName, measurementIdOverride: 'G-1', eventSettingsTable: table },
      ...more,
    });
  const gtm = await deployed({
    tags: [sale('theirs', { a: 'theirs', b: 'old' }, { paused: true })],
  });
  gtm.write(
    site({
      tags: [
        sale(
          'ours',
          { a: 'ours', b: 'new' },
          { ignoreChanges: ['paused', 'parameter.eventName', 'parameter.eventSettingsTable.a'] },
        ),
      ],
    }),
  );
  await gtm.deploy();
  const [stored] = (await gtm.live()).tag;
  expect([stored.paused, parameter(stored, 'eventName').value]).toEqual([true, 'theirs']);
  expect(parameter(stored, 'eventSettingsTable').list.map(({ map }) => map[1].value)).toEqual([
    'theirs',
    'new',
  ]);
});

describe("other people's unpublished work", () => {
  test.each([
    ['a version', 'Theirs', true],
    ['the workspace', 'gtmctl', false],
  ])('in %s is named and refused, unless it is included', async (_, name, isVersioned) => {
    const gtm = await deployed({ tags: [tag('Ours')] });
    const workspace = await gtm.workspace(name);
    await workspace.create('tag', html('Unreviewed'));
    if (isVersioned) await workspace.version();
    gtm.write(site({ tags: [tag('Ours', 'new')] }));
    expect(await refusal(gtm)).toMatch(/tag "Unreviewed"[^]*--include-unpublished/);
    await gtm.deploy(['--include-unpublished']);
    expect(names(await gtm.live(), 'tag')).toEqual(['Ours', 'Unreviewed']);
  });

  test('is refused when only the latest version matches, too', async () => {
    const gtm = await deployed({ tags: [tag('Ours'), tag('Theirs')] });
    const workspace = await gtm.workspace('Theirs');
    await workspace.update('tag', 'Ours', html('Ours', 'new'));
    await workspace.delete('tag', 'Theirs');
    await workspace.version();
    gtm.write(site({ tags: [tag('Ours', 'new')] }));
    expect(await refusal(gtm)).toContain('tag "Theirs"');
  });

  test('on declared entities is listed and replaced, not shipped', async () => {
    const gtm = await deployed({ tags: [tag('A', 'a'), tag('B', 'b')] });
    const workspace = await gtm.workspace('Theirs');
    await workspace.update('tag', 'B', html('B'));
    await workspace.version();
    gtm.write(site({ tags: [tag('A', 'new'), tag('B', 'b')] }));
    expect((await gtm.deploy()).stdout).toContain(
      'Unpublished changes that the definition replaces:\n    tag "B"',
    );
    expect(parameter(named(await gtm.live(), 'tag', 'B'), 'html').value).toBe('b');
  });
});

test('the plan names the hand edits that it would overwrite, and no others', async () => {
  const gtm = await deployed({ tags: [tag('Edited', 'a'), tag('In git', 'b'), tag('Deleted')] });
  const workspace = await gtm.workspace('Hotfix');
  await workspace.update('tag', 'Edited', { paused: true });
  await workspace.delete('tag', 'Deleted');
  await workspace.version({ publish: true });
  gtm.write(site({ tags: [tag('Edited', 'a'), tag('In git', 'new'), tag('Deleted')] }));
  expect((await gtm.run('plan')).stdout).toContain(
    'Live version 3 was made by hand, outside gtmctl. This plan overwrites its edits to:\n    tag "Deleted"\n    tag "Edited"\n\n',
  );
});

test('a kind that the container does not support is refused', async () => {
  const gtm = await gtmProject(site({ clients: [{ name: 'GA4', type: 'ga4' }] }));
  expect(await refusal(gtm)).toMatch(
    /site.yaml:\d+: error: This web container does not support clients/,
  );
});
