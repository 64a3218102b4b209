import { expect, test } from 'vitest';
import { project } from '../support/cli.js';
import { FILE, site, tag } from '../support/definitions.js';
import { ID } from '../support/gtm.js';

/** The loader's findings, as `line severity: message`. */
async function findings(files) {
  const { problems } = (await project(files).run('validate --format json')).json();
  return problems
    .filter(({ rule }) => !rule)
    .map(({ line, severity, message }) => `${line} ${severity}: ${message}`);
}

const table = (rows, more = '') => ({
  [FILE]: `container: ${ID}\nvariables:\n  - name: V\n    type: lookupTable\n    parameter:\n      input: x\n      map: ${rows}\n${more}`,
});

test.each([
  ['{ a:EUR }', '7 error: "a:EUR" is read as a key with no value, and would be dropped.'],
  ['{ a: 4,95 }', '7 error: "95" is read as a key with no value, and would be dropped.'],
  [
    '[{ key: a, value: Tea, green }]',
    '7 error: "green" is read as a key with no value, and would be dropped.',
  ],
  ['\n        /a: #fff', '8 error: "/a" has no value: YAML reads "#fff" as a comment.'],
  ['\n        /a: Order #1', '8 warning: The value ends at "Order": YAML reads "#1" as a comment.'],
  [
    '\n        /a: # later',
    '8 warning: "/a" is null and drops nothing inherited, so it is left out.',
  ],
  ['{ a: null }', '7 warning: "a" is null and drops nothing inherited, so it is left out.'],
])('the rows %j are reported', async (rows, finding) => {
  expect(await findings(table(rows))).toEqual([finding]);
});

test('an override that is lost to a comma or a comment is an error', async () => {
  const values = 'values: { a: x, b: y }\noverrides:\n  a: #fff\n';
  expect(await findings(table('{ a: b }', values))).toEqual([
    '10 error: "a" has no value: YAML reads "#fff" as a comment.',
  ]);
});

test('a null that has a use is not reported', async () => {
  expect(
    await findings({
      'a.yaml': { tags: [tag('T', 'x', { notes: 'n' })] },
      'b.yaml': { tags: [tag('T', 'x', { notes: null, folder: null, priority: null })] },
      [FILE]: `defaults: { tags: { folder: F } }
values: { id }
triggers: #none yet
overrides: { id: 1 }
containers:
  - { id: ${ID}, base: [../a.yaml, ../b.yaml], tags: [{ name: T, priority: 1 }] }
  - { id: GTM-BBBBBBB, base: ../b.yaml, tags: [{ name: T, priority: 2 }] }
`,
    }),
  ).toEqual([]);
});

test('placeholders in a file that is not filled in', async () => {
  const files = (more) => ({
    ...site({ values: { pixel: '1' }, tags: [tag('T', { $file: 'a.html', ...more })] }),
    'containers/a.html': "<script>\nsend('${pixel}', '${other}',\n'${env:KEY}')</script>",
  });
  expect(await findings(files())).toEqual([
    '2 warning: ${pixel} is not filled in: a.html would be deployed with that text in it.',
    '3 error: ${env:KEY} is not filled in: a.html would be deployed with that text in it.',
  ]);
  expect((await project(files()).run('validate')).stdout).toContain('`substitute: true`');
  expect(await findings(files({ substitute: false }))).toEqual([]);
});

test('an override that nothing uses says how to use it', async () => {
  const { stdout } = await project(site({ overrides: { measurementId: 'G-1' } })).run('validate');
  expect(stdout).toContain('Write ${measurementId} in the base');
});

test.each([
  ['50000 items in a list', Array(50_001).fill(0)],
  ['500000 JSON values', Array(1000).fill(Array(500).fill(0))],
])('a JSON file has a limit of %s', async (limit, tags) => {
  expect(await findings({ 'containers/a.json': JSON.stringify({ tags }) })).toEqual([
    `1 error: The file is over the limit of ${limit}.`,
  ]);
});

test('a file with too many errors to list gets one', async () => {
  const text = JSON.stringify({ tags: Array(30_000).fill(0) });
  expect(await findings({ 'containers/a.json': text })).toEqual([
    '1 error: The file has thousands of errors, which is too many to list.',
  ]);
});
