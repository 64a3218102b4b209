import { expect, test } from 'vitest';
import { loadTargets } from '../../src/definition/load.js';
import { project } from '../support/cli.js';

async function load(tag, second = {}) {
  const containers = [
    { id: 'GTM-AAAAAAA' },
    { id: 'GTM-BBBBBBB', ...second },
    { id: 'GTM-CCCCCCC' },
  ];
  const tags = [{ name: 'Pixel', type: 'html', parameter: { html: '<p>' }, ...tag }];
  const { cwd } = project({ 'containers/a.yaml': { tags, containers } });
  return loadTargets({ cwd });
}

test("a shared tag follows a market's own trigger that has a built-in's name", async () => {
  const triggers = [{ name: 'All Pages', type: 'pageview' }];
  const { targets } = await load(
    { firingTriggers: ['builtIn:All Pages', 'All Pages'] },
    { triggers },
  );
  const counts = targets.map(({ entities }) => entities.get('tag:Pixel').firingTriggers.length);
  expect(counts).toEqual([1, 2, 1]);
});

test('an error in a shared tag counts for every market', async () => {
  const { problems } = await load({ paused: 'perhaps' });
  expect(problems).toHaveLength(1);
  expect(problems[0].containers).toBeUndefined();
});

test("a shared tag gets each market's own defaults", async () => {
  const { cwd } = project({
    'containers/a.yaml': {
      defaults: { tags: { notes: 'all' } },
      tags: [{ name: 'Pixel', type: 'html', parameter: { html: '<p>' } }],
      containers: [
        { id: 'GTM-AAAAAAA' },
        { id: 'GTM-BBBBBBB', defaults: { tags: { notes: 'own' } } },
        { id: 'GTM-CCCCCCC' },
      ],
    },
  });
  const { targets } = await loadTargets({ cwd });
  const notes = targets.map(({ entities }) => entities.get('tag:Pixel').notes);
  expect(notes).toEqual(['all', 'own', 'all']);
});
