import { expect, test } from 'vitest';
import { DE, saying, shop } from './shop.js';

test('from-version and commit reach the rollback, and neither can carry another flag', async () => {
  const { gtm, commit, act } = await shop();
  await gtm.deploy();
  const sha = commit(saying('<p>two</p>'));
  await gtm.deploy();
  const live = async () => (await gtm.live(DE)).containerVersionId;
  const rollBack = (inputs) => act({ command: 'rollback', ...inputs });

  for (const inputs of [
    { container: DE, 'from-version': '2' },
    { container: DE, 'from-version': '3 --keep-latest' },
    { commit: `${sha}" "--keep-latest` },
  ]) {
    expect([(await rollBack(inputs)).code, await live()]).toEqual([1, '3']);
  }
  const { code, log } = await rollBack({ commit: sha });
  expect([code, await live()], log).toEqual([0, '2']);
  expect((await act({ command: 'deploy', commit: sha })).log).toContain('only for rollback');
});
