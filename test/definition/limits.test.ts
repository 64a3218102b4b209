import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project } from '../support/cli.js';

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
const bases = (count) =>
  Object.fromEntries(
    times(count + 1, (n) => [
      n ? `${n}.yaml` : 'a.yaml',
      n < count ? { base: `${n + 1}.yaml` } : { prune: true },
    ]),
  );
const load = (files, name) => project(files).run(`diff ${name} ${name}`);

// Each of these would take minutes, or all the memory, if it were read to its end.
test.each([
  ['nested JSON', { 'a.json': `{"x-a": ${nested(2_000_000)}}` }, 'limit of 64 levels'],
  [
    'a nested export',
    { 'a.json': `{"containerVersion": {"tag": ${nested(2_000_000)}}}` },
    'limit of 64 levels',
  ],
  ['nested YAML brackets', { 'a.yaml': `x-a: ${nested(4_000_000)}` }, 'limit of 64 levels'],
  ['nested YAML lists', { 'a.yaml': `x-a:\n  ${'- '.repeat(4_000_000)}a` }, 'limit of 64 levels'],
  [
    'nesting through aliases',
    { 'a.yaml': times(70, (n) => `x-${n}: &a${n} [${n ? `*a${n - 1}` : 1}]`).join('\n') },
    'limit of 64 levels',
  ],
  [
    'aliases that multiply',
    {
      'a.yaml': times(30, (n) => `x-${n}: &a${n} [${times(9, () => (n ? `*a${n - 1}` : 1))}]`).join(
        '\n',
      ),
    },
    'limit of 1000000 values',
  ],
  ['an alias of itself', { 'a.yaml': 'x-a: &a [*a]' }, 'has no anchor before it'],
  [
    'values that multiply',
    {
      'a.yaml': {
        values: Object.fromEntries(
          times(40, (n) => [`v${n}`, n ? `\${v${n - 1}}`.repeat(9) : 'x']),
        ),
      },
    },
    'limit of 1000000 characters',
  ],
  [
    'one value repeated',
    { 'a.yaml': { values: { a: 'x'.repeat(900_000), b: '${a}'.repeat(100_000) } } },
    'limit of 1000000 characters',
  ],
  [
    'a chain of values',
    { 'a.yaml': { values: Object.fromEntries(times(20_000, (n) => [`v${n}`, `\${v${n + 1}}`])) } },
    'limit of 64 levels',
  ],
  ['a chain of bases', bases(33), 'limit of 32 levels'],
  [
    'a dense YAML file',
    { 'a.yaml': `x-a: [${'1,'.repeat(1_100_000)}]` },
    'limit of 3000000 YAML tokens',
  ],
  ['a flood of syntax errors', { 'a.yaml': `x-a: [${','.repeat(200_000)}]` }, 'Invalid YAML'],
  ['a flood of wrong items', { 'a.json': { tags: Array(50_000).fill(1) } }, 'too many to list'],
  ['a large YAML file', { 'a.yaml': '# comment\n'.repeat(900_000) }, 'limit of 8 MB'],
])('%s is refused', async (_, files, message) => {
  const { code, stderr } = await load(
    files,
    Object.keys(files).find((name) => name.startsWith('a.')),
  );
  expect(code).toBe(1);
  expect(stderr.slice(0, 2000)).toContain(message);
});

test('a large file is refused unread', async () => {
  const repo = project({ 'a.json': '' });
  truncateSync(join(repo.cwd, 'a.json'), 33 * 2 ** 20);
  expect((await repo.run('import a.json --out a.yaml')).stderr).toContain('limit of 32 MB');
});

test.each([
  ['nesting', { 'a.yaml': `x-a: ${nested(63)}` }],
  ['bases', bases(32)],
])('%s up to the limit is read', async (_, files) => {
  expect(await load(files, 'a.yaml')).toMatchObject({ code: 0 });
});
