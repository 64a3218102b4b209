import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { switchSchema } from '../../src/emulator/switches.js';
import { TYPES } from '../../src/model/catalogue.js';
import { typeAliases } from '../../src/model/catalogue.js';
import { RULES } from '../../src/rules/registry.js';
import { ROOT } from '../support/cli.js';
import { flagsOf, LEAVES } from './commands.js';
import { blocksOf, codeIn, headingsIn, linksOf, PAGES, proseOf, rowsUnder } from './pages.js';

const anchorOf = (title) =>
  title
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const broken = linksOf(page).filter((link) => {
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(page), path) : page;
    if (!existsSync(join(ROOT, target))) return true;
    return anchor !== undefined && !headingsIn(proseOf(target)).map(anchorOf).includes(anchor);
  });
  expect(broken).toEqual([]);
});

test('the README leads to every page', () => {
  expect(linksOf('README.md')).toEqual(expect.arrayContaining(PAGES.slice(1)));
});

test('the npm scripts and the tarball that are shown exist', () => {
  const { scripts, name, version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const shown = PAGES.flatMap(blocksOf)
    .map(({ text }) => text)
    .join('');
  const called = shown.match(/(?<=npm run (--silent )?)\w[\w:]*|(?<=npm )(start|test)/g);
  expect(Object.keys(scripts)).toEqual(expect.arrayContaining(called));
  expect([...new Set(shown.match(/[\w.-]+\.tgz/g))]).toEqual([`${name}-${version}.tgz`]);
});

test('each command is listed with its flags', () => {
  const flagsIn = (cell) => cell.match(/--[\w-]+/g) ?? [];
  const rows = (heading) => rowsUnder('docs/commands.md', heading);
  const common = [...rows('Common flags'), ...rows('Where it connects')].flatMap(([cell]) =>
    flagsIn(cell),
  );
  const own = (command) => flagsOf(command).filter((flag) => !common.includes(flag));
  expect(
    Object.fromEntries(
      rows('Commands').map(([name, , flags]) => [codeIn(name)[0], flagsIn(flags).sort()]),
    ),
  ).toEqual(
    Object.fromEntries(LEAVES.filter(({ name }) => name).map((one) => [one.name, own(one).sort()])),
  );
  expect([...LEAVES.flatMap(flagsOf), '--yes', '--verbose']).toEqual(
    expect.arrayContaining(common),
  );
});

test.each(Object.entries(TYPES))('the type names of a %s are listed', (kind, types) => {
  const rows = rowsUnder('docs/types.md', 'Names');
  const listed = codeIn(rows.find(([title]) => title.toLowerCase() === kind.toLowerCase())[1]);
  const readable = Object.values(types).flatMap(({ alias }) => alias ?? []);
  expect(listed).toEqual(expect.arrayContaining(readable));
  expect(typeAliases(kind)).toEqual(expect.arrayContaining(listed));
});

test('each rule is listed with its severity', () => {
  const listed = rowsUnder('docs/rules.md', 'The rules').map((row) => row.slice(0, 3));
  expect(listed.sort()).toEqual(
    RULES.map(({ id, severity, summary }) => [`\`${id}\``, severity, summary]).sort(),
  );
});

test('each switch of the emulator is listed with its default', () => {
  const listed = rowsUnder('docs/emulator.md', 'Switches').map((row) =>
    row.slice(0, 2).map((cell) => cell.replaceAll('`', '')),
  );
  const defaults = Object.entries(switchSchema.parse({}));
  expect(listed).toEqual(defaults.map(([name, value]) => [name, String(value) || 'none']));
});

test("the Action's inputs and outputs are listed", () => {
  const { inputs, outputs } = parse(readFileSync(join(ROOT, 'action.yml'), 'utf8'));
  const listed = rowsUnder('docs/github-actions.md', 'The Action').map(([name]) => codeIn(name)[0]);
  expect(listed).toEqual(Object.keys({ ...inputs, ...outputs }));
});
