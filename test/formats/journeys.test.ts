// The stored file was written for its format, and is never regenerated.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { browserTest } from '../support/browser.js';
import { shopProject } from '../verify/shop.js';

const stored = (name) => readFileSync(new URL(`1/${name}`, import.meta.url), 'utf8');

browserTest('a journey file of format 1 runs and passes', async () => {
  const files = ['shop.journey.yaml', 'definition.yaml'].map((name) => [
    `stored/${name}`,
    stored(name),
  ]);
  const shop = await shopProject({}, Object.fromEntries(files));
  await shop.gtm.deploy();
  const { code, output } = await shop.verify(['stored']);
  expect([code, output]).toEqual([0, expect.stringContaining('1 journey: 1 passed, 0 failed.')]);
});
