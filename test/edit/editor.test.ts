import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { Rows } from '../../src/definition/edit/data.js';
import { Edits } from '../../src/definition/edit/edits.js';
import { loadTargets } from '../../src/definition/load.js';
import { project, ROOT } from '../support/cli.js';
import { FILE, site, tag } from '../support/definitions.js';

function edited(name, text, change) {
  const edits = new Edits(project({ [name]: text }).cwd);
  change(edits.edit(name));
  return edits.text(name);
}

test.each([
  [
    'keeps quotes',
    'a:   \'x\'  # why\nb: "y"\n',
    (e) => e.set([], { a: "it's", b: 'z' }),
    "a:   'it''s'  # why\nb: \"z\"\n",
  ],
  [
    'quotes where needed',
    'a: [x, y]\nb: z\n',
    (e) => e.set([], { a: ['x', '1, 2'], b: 'true' }),
    'a: [x, "1, 2"]\nb: "true"\n',
  ],
  [
    'fills an empty value',
    'a: # why\nb:\n',
    (e) => e.set([], { a: 1, b: [2] }),
    'a: 1 # why\nb: [2]\n',
  ],
  [
    'writes lines as a block',
    'a: x # why\nb: 1',
    (e) => e.set(['a'], 'x\ny\n'),
    'a: | # why\n  x\n  y\nb: 1',
  ],
  [
    'keeps a comment out of a block',
    'a: x\n    # why\n',
    (e) => e.set(['a'], 'x\ny'),
    'a: "x\\ny"\n    # why\n',
  ],
  ['edits a bare reference', 'a: {{X}}\n', (e) => e.set(['a'], '{{Y}}'), 'a: "{{Y}}"\n'],
  [
    'adds a key beside another',
    'a: 1 # one\n# two\nb: 2\n',
    (e) => e.set(['c'], 3, { after: 'a' }),
    'a: 1 # one\nc: 3\n# two\nb: 2\n',
  ],
  [
    'finds an item by name',
    'l:\n- name: A\n- name: B\n',
    (e) => e.set(['l', { name: 'B' }, 'x', 'y'], 1),
    'l:\n- name: A\n- name: B\n  x: { "y": 1 }\n',
  ],
  [
    'adds a missing item',
    'l:\n  - name: A\n',
    (e) => e.set(['l', { name: 'B' }, 'x'], 1),
    'l:\n  - name: A\n\n  - name: B\n    x: 1\n',
  ],
  [
    'starts a list of entities',
    'tags: []\n',
    (e) => e.insert(['tags'], { name: 'A', type: 'b' }),
    'tags:\n  - name: A\n    type: b\n',
  ],
  [
    'removes an item and one gap',
    'l:\n  - a: 1\n\n  - a: 2\n    # b: 3\n\n  # c\n  - a: 3\n',
    (e) => e.remove(['l', 1]),
    'l:\n  - a: 1\n\n  # c\n  - a: 3\n',
  ],
  [
    'removes neighbours',
    'l: # all\n  - a\n  - b\n  - c\nm: [a, b, c]\n',
    (e) => ['l', 'm'].map((key) => e.removeItems([key], [0, 1, 2])),
    'l: [] # all\nm: []\n',
  ],
  [
    'moves the comments of rows with them',
    't:\n  # table\n  a: 1 # one\n  b:  "x" # two\n',
    (e) => e.set(['t'], new Rows(Object.entries({ b: 'x', c: 3, a: 2 }))),
    't:\n  # table\n  b:  "x" # two\n  c: 3\n  a: 2 # one\n',
  ],
  [
    'moves the comments of items with them',
    'l:\n# A\n- a: 1 # one\n  x: 1\n# B\n- {b: 2}\nf: [\n  a, # one\n  b\n  ]\n',
    (e) => e.set([], { l: [{ b: 2 }, { a: 1, x: 1 }], f: ['b', 'a'] }),
    'l:\n# B\n- {b: 2}\n# A\n- a: 1 # one\n  x: 1\nf: [\n  b,\n  a # one\n  ]\n',
  ],
  [
    'makes a changed item from the one that is most like it',
    'l:\n- {k: a, v: 1} # one\n- {k: b, v: 2} # two\n',
    (e) => e.set(['l'], [{ k: 'b', v: 3 }]),
    'l:\n- {k: b, v: 3} # two\n',
  ],
  [
    'reorders rows',
    't:\n  a: 1\n  b: 2\n',
    (e) =>
      e.set(
        ['t'],
        new Rows([
          ['b', 2],
          ['a', 1],
        ]),
      ),
    't:\n  b: 2\n  a: 1\n',
  ],
  [
    'edits through an alias',
    'a: &a { b: 007 }\nc: *a\nd: *a\n',
    (e) => e.set(['c', 'e'], 1),
    'a: &a { b: 007 }\nc: { b: 007, e: 1 }\nd: *a\n',
  ],
  [
    'overrides a merged key',
    'a: &a { b: 1 }\nc:\n  <<: *a\n',
    (e) => e.set(['c', 'b'], 2),
    'a: &a { b: 1 }\nc:\n  <<: *a\n  b: 2\n',
  ],
  [
    "leaves an anchor's users as they were",
    'a: &a { b: 1, c: 1 }\nd: { <<: *a }\n',
    (e) => e.set(['a', 'b'], 2),
    'a: &a { b: 2, c: 1 }\nd: { <<: *a, b: 1 }\n',
  ],
])('YAML: %s', (_, before, change, after) => {
  expect(edited('a.yaml', before, change)).toBe(after);
  expect(edited('a.yaml', before.replaceAll('\n', '\r\n'), change)).toBe(
    after.replaceAll('\n', '\r\n'),
  );
  expect(edited('a.yaml', before.replaceAll('\n', '\r'), change)).toBe(
    after.replaceAll('\n', '\r'),
  );
});

test('JSON keeps its comments, tabs and commas', () => {
  const change = (e) => e.set([], { a: 1, c: [1, 2], d: { e: true } });
  expect(edited('a.json', '{\n\t"a": 1, // one\n\t"b": 2,\n\t"c": [1] // last\n}', change)).toBe(
    '{\n\t"a": 1, // one\n\t"c": [1, 2], // last\n\t"d": {\n\t\t"e": true\n\t}\n}',
  );
});

const utf16 = (text) => Buffer.from(text, 'utf16le');
test.each([
  ['UTF-8 with a mark', (text) => Buffer.from(`\uFEFF${text}`)],
  ['UTF-16LE', utf16],
  ['UTF-16LE with a mark', (text) => utf16(`\uFEFF${text}`)],
  ['UTF-16BE with a mark', (text) => utf16(`\uFEFF${text}`).swap16()],
])('a file stays in %s', (_, encode) => {
  const { cwd } = project({ 'a.yaml': encode('a: é😀\r\nb: 1\r\n'), 'a.js': encode('a\r\n') });
  const edits = new Edits(cwd);
  edits.edit('a.yaml').set(['b'], 'ü');
  edits.setText('a.js', 'a\nb\n');
  edits.write();
  expect(readFileSync(join(cwd, 'a.yaml'))).toEqual(encode('a: é😀\r\nb: ü\r\n'));
  expect(readFileSync(join(cwd, 'a.js'))).toEqual(encode('a\r\nb\r\n'));
});

test('staged files compile, and give a diff, before anything is written', async () => {
  const { cwd } = project(site({ tags: [tag('A', 'old')] }));
  const edits = new Edits(cwd);
  edits.setText('containers/code/a.html', 'new\n');
  edits.edit(FILE).set(['tags', 0, 'parameter', 'html'], { $file: 'code/a.html' });

  const { targets } = await edits.preview(() => loadTargets({ cwd }));

  expect(targets[0].entities.get('tag:A').parameter.html.value).toBe('new\n');
  expect(edits.placeOf(targets[0].locate('tag:A', ['consent'])).path).toEqual([
    'tags',
    0,
    'consent',
  ]);
  expect(edits.changes()[0].diff).toBe(
    '--- /dev/null\n+++ b/containers/code/a.html\n@@ -0,0 +1,1 @@\n+new\n',
  );
  expect(readdirSync(join(cwd, 'containers'))).toEqual(['site.yaml']);
});

const FILES = { ...site({}), 'a.txt': 'a', 'b.txt': 'b', 'z.txt': 'z' };
function stage(edits) {
  edits.delete('a.txt');
  edits.setText('b.txt', 'B');
  edits.setText('new/c.txt', 'C');
  edits.setText('z.txt', 'Z');
  return edits;
}
const snapshot = (cwd) =>
  readdirSync(cwd, { recursive: true })
    .sort()
    .map((name) => [
      name,
      statSync(join(cwd, name)).isFile() && readFileSync(join(cwd, name), 'utf8'),
    ]);

test.each([
  ['z.txt is read-only', ({ cwd }) => chmodSync(join(cwd, 'z.txt'), 0o444)],
  ['z.txt changed while gtmctl ran', ({ write }) => write({ 'z.txt': 'theirs' })],
  ['new/c.txt cannot be written', ({ write }) => write({ new: 'a file' })],
])('nothing is written when %s', (message, meanwhile) => {
  const folder = project(FILES);
  const edits = stage(new Edits(folder.cwd));
  meanwhile(folder);
  const before = snapshot(folder.cwd);
  expect(() => edits.write()).toThrow(message);
  expect(snapshot(folder.cwd)).toEqual(before);
});

test('a link stays a link, and a file keeps its mode', () => {
  const { cwd, read } = project({ 'real.txt': 'a' });
  chmodSync(join(cwd, 'real.txt'), 0o640);
  symlinkSync('real.txt', join(cwd, 'link.txt'));
  const edits = new Edits(cwd);
  edits.setText('link.txt', 'b');
  edits.write();
  expect([read('real.txt'), statSync(join(cwd, 'real.txt')).mode & 0o777]).toEqual(['b', 0o640]);
});

function killedAtRename(cwd, count) {
  const script = `
    import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    const { renameSync } = fs;
    let left = ${count};
    fs.renameSync = (...paths) => (--left ? renameSync(...paths) : process.kill(process.pid, 'SIGKILL'));
    syncBuiltinESMExports();
    const { Edits } = await import('${pathToFileURL(join(ROOT, 'dist/definition/edit/edits.js'))}');
    (${stage})(new Edits(process.cwd())).write();`;
  expect(spawnSync(process.execPath, ['--input-type=module', '-e', script], { cwd }).signal).toBe(
    'SIGKILL',
  );
}

test.each([1, 3])('the next run undoes a write that was killed at rename %i', async (count) => {
  const { cwd, run } = project(FILES);
  const before = snapshot(cwd);
  killedAtRename(cwd, count);
  expect(snapshot(cwd)).not.toEqual(before);

  expect((await run('validate')).code).toBe(0);
  expect(snapshot(cwd)).toEqual(before);
});

test('a journal that came with a checkout writes nothing', async () => {
  const { cwd, run, read, write } = project(FILES);
  const writes = [
    { file: join(cwd, 'a.txt'), before: btoa('planted'), after: btoa('a') },
    { file: join(cwd, 'b.txt') },
  ];
  write({
    '.gtmctl-edit': JSON.stringify({ pid: process.pid, inode: '1', writes, newFolders: [] }),
  });
  await run('validate');
  expect(read('a.txt')).toBe('a');
});
