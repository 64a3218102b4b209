import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { test } from '../../src/index.js';

const cwd = fileURLToPath(new URL('.', import.meta.url));

// The expectations in these folders are the answers of Google's own runtime.
it.each([
  ['conformance', 105],
  ['runtime', 46],
])("agrees with Google's runtime in %s/", async (folder, count) => {
  const { tests } = await test(folder, { cwd });
  expect(tests.flatMap(({ failures }) => failures)).toEqual([]);
  expect(tests).toHaveLength(count);
});
