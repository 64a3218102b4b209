import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands/index.js';
import { gtmctl, project, ROOT } from '../support/cli.js';

function bundled(line, cwd = ROOT, root = ROOT) {
  const args = [join(root, 'dist/cli/bin.js'), ...line.split(' ')];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    env: {},
    encoding: 'utf8',
  });
  return { code: status, stdout, stderr };
}

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const filesIn = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .map((name) => join(folder, name))
    .filter((file) => statSync(join(ROOT, file)).isFile());

const names = COMMANDS.map(({ command }) => command.split(' ')[0]).filter((name) => name !== '$0');

test.each([
  '--help',
  '--version',
  ...names.map((name) => `${name} --help`),
  'plan --confg x --local2',
  'plan --format yaml',
  'diff',
  'validate --format json',
  'docs --container GTM-DEMODE1',
  'diff containers/markets.yaml containers/markets.yaml --container GTM-DEMODE1',
  'test templates/consent/analytics-consent.tpl templates/monitor.test.yaml',
])('the bundle answers `%s` as the source does', async (line) => {
  const { code, stdout, stderr } = await gtmctl(line);
  expect(bundled(line)).toEqual({ code, stdout, stderr });
});

test('the bundle finds its files in another folder', () => {
  const { cwd: root } = project();
  for (const name of ['dist', 'package.json', 'templates', 'starter', '.github', 'action.yml'])
    cpSync(join(ROOT, name), join(root, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'));
  const { cwd } = project();
  const pixel = `pixel --config ${join(ROOT, 'containers')} --container GTM-DEMODE1`;
  for (const line of ['init', 'validate', 'test', 'apply --local --publish', pixel])
    expect(bundled(line, cwd, root), line).toMatchObject({ code: 0 });
});

test('only one module finds files from its own place, which the bundle changes', () => {
  const finders = filesIn('src').filter((file) =>
    /new URL\([^)]*import\.meta\.url|import\.meta\.(dirname|filename)/.test(read(file)),
  );
  expect(finders).toEqual([join('src', 'model', 'package-files.ts')]);
});

test("nothing built holds the builder's path", () => {
  expect(filesIn('dist').filter((file) => read(file).includes(ROOT))).toEqual([]);
});

test('the licences of the bundled packages ship', () => {
  const licences = read('dist/bundle/LICENSES.txt');
  for (const name of ['acorn', 'entities', 'parse5', 'yaml', 'yargs', 'yargs-parser', 'zod'])
    expect(licences).toMatch(new RegExp(`^${name} \\d`, 'm'));
});
