import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { test } from '../../src/index.js';

// The expectations in these files are the answers of Google's own runtime.
it("agrees with Google's runtime", { timeout: 120_000 }, async () => {
  const { tests } = await test('conformance', {
    cwd: fileURLToPath(new URL('.', import.meta.url)),
  });
  expect(tests.flatMap(({ failures }) => failures)).toEqual([]);
  expect(tests).toHaveLength(105);
});
