import { expect, test } from 'vitest';
import { text } from '../import/containers.js';
import { ID } from '../support/gtm.js';
import { deployed, inUi, pulled, SHOP } from './support.js';

const MEASUREMENT_ID = 'G-AAAAAAAAAA';
const googleTag = {
  name: 'Google tag',
  type: 'googleTag',
  firingTriggers: ['Initialization - All Pages'],
  parameter: { tagId: MEASUREMENT_ID },
};

async function migrated(head) {
  const gtm = await deployed({ [SHOP]: { container: ID, ...head, tags: [googleTag] } });
  const ui = await inUi(gtm, ID, 'Optimise');
  await ui.delete('tag', 'Google tag');
  await ui.create('tag', {
    name: 'GA4',
    type: 'dest_ga',
    parameter: [text('destinationId', MEASUREMENT_ID)],
  });
  return { gtm, ui };
}

test.each([{}, { prune: true }, { prune: 'owned', owner: 'shop' }])(
  "a workspace that Google's wizard migrated is pulled and deploys, with %j",
  async (head) => {
    const { gtm } = await migrated(head);
    await pulled(gtm, ['--workspace', 'Optimise']);
    expect(gtm.read(SHOP).includes('remove: true')).toBe(head.prune === undefined);
    await gtm.deploy();
    const { tag, gtagConfig } = await gtm.live();
    expect(tag.map(({ type }) => type)).toEqual(['dest_ga']);
    expect(gtagConfig.map(({ type }) => type).sort()).toEqual([
      'ogt_1p_data_v2',
      'ogt_auto_events',
    ]);
  },
);

test('without the pull, the deploy stops before any write and says why', async () => {
  const { gtm, ui } = await migrated({});
  await ui.version({ publish: true });
  const { code, output, writes } = await gtm.run('apply --publish');
  expect({ code, writes }).toEqual({ code: 1, writes: [] });
  expect(output).toContain(MEASUREMENT_ID);
  expect(output).toContain('gtmctl pull');
  await pulled(gtm);
  expect((await gtm.deploy()).writes).toEqual([]);
});
