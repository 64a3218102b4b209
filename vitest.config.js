import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** These replace a module, or Node's HTTP with nock, so each needs a process of its own. */
const ISOLATED = [
  'test/cli/init.test.ts',
  'test/compatibility/commands.test.ts',
  'test/gtm/google.test.ts',
  'test/gtm/sign-in.test.ts',
  'test/monitor/bigquery.test.ts',
  'test/monitor/cli.test.ts',
];

export default defineConfig({
  test: {
    // Many tests wait on a back-off or a child process.
    maxWorkers: availableParallelism() + 2,
    // Most of what a run allocates is short-lived.
    execArgv: ['--max-semi-space-size=64'],
    // These only end a hang. On a busy machine, the longest tests take over a minute.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // Without this, Google's auth library looks for a metadata server.
    env: { METADATA_SERVER_DETECTION: 'none' },
    projects: [
      { extends: true, test: { name: 'isolated', include: ISOLATED } },
      {
        extends: true,
        // Loading and warming up gtmctl for each file would take longer than many of the files.
        test: { name: 'shared', include: ['test/**/*.test.ts'], exclude: ISOLATED, isolate: false },
      },
    ],
  },
});
