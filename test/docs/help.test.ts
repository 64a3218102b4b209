import { expect, test } from 'vitest';
import { browserTest } from '../support/browser.js';
import { offerPixel } from '../gallery/support.js';
import { gtmctl } from '../support/cli.js';
import { tag } from '../support/definitions.js';
import { gtmProject, ID } from '../support/gtm.js';
import { shopProject } from '../verify/shop.js';
import { LEAVES } from './commands.js';
import {
  brokenVersion,
  commitAsOriginMain,
  marketExport,
  remove,
  shop,
  threeDeploys,
  versionsUpTo,
} from './fixtures.js';
import { shownFiles } from './pages.js';
import { expectToRun, isOnline } from './shell.js';

const FILES = {
  ...shop({ name: 'DE Store' }),
  'containers/shop.test.yaml': {
    scenarios: [{ name: 'a visit', steps: [{ load: 'https://shop.example/' }] }],
  },
  'shop.json': { container: ID, tags: [tag('Chat')] },
  'export.json': marketExport(ID, 'DE'),
};

const longHistory = async (gtm) => {
  await gtm.deploy();
  await versionsUpTo(gtm, 47);
};

/** The first that matches an example runs before it. */
const GIVEN = [
  [/gallery/, offerPixel],
  [
    /generate/,
    (gtm) =>
      gtm.write({ ...shop({ contract: '../contract.yaml' }), ...shownFiles('docs/contract.md') }),
  ],
  [/--plan/, (gtm) => gtm.run('plan --out plan.json')],
  [
    /--from-environment/,
    (gtm) => {
      gtm.write(shop({ environments: [{ name: 'staging' }] }));
      return gtm.run('apply --environment staging');
    },
  ],
  [/version 4\d|@47/, longHistory],
  [/rollback|versions --only/, (gtm) => threeDeploys(gtm, 'Chat widget')],
  [/git:/, commitAsOriginMain],
  [/import export/, (gtm) => remove(gtm, 'containers')],
  [
    /import GTM/,
    (gtm) => {
      gtm.write(shop({ container: undefined, containers: [{ id: ID }, { id: 'GTM-BBBBBBB' }] }));
      return gtm.deploy();
    },
  ],
  [/--out shop.json/, (gtm) => remove(gtm, 'shop.json')],
  [/monitor report/, brokenVersion],
  [/test --init/, (gtm) => remove(gtm, 'containers/shop.test.yaml')],
  [/init/, (gtm) => remove(gtm, 'containers')],
];

test.each(LEAVES)('`$name --help` shows its examples unbroken', async ({ name, examples }) => {
  const { stdout } = await gtmctl(`${name} --help`.trim());
  expect(examples).not.toEqual([]);
  for (const [line] of examples) expect(stdout.split(/\n */)).toContain(line);
});

const LINES = LEAVES.flatMap(({ examples }) => examples.map(([line]) => line));

const needsBrowser = (line) => line.startsWith('gtmctl verify');

browserTest.each(LINES.filter(needsBrowser))('%s', async (line) => {
  const shop = await shopProject();
  shop.writeJourneys({ 'a visit': [{ load: '/' }] });
  const { code, output } = await shop.verify(line.split(' ').slice(2));
  expect(code, output).toBe(0);
});

test.each(LINES.filter((line) => !isOnline(line) && !needsBrowser(line)))('%s', async (line) => {
  const gtm = await gtmProject(FILES);
  await GIVEN.find(([pattern]) => pattern.test(line))?.[1](gtm);
  await expectToRun(gtm, line.includes('--exit-code') ? `${line} # exits 2` : line);
});

test('`--help` lists every command under a job', async () => {
  const { stdout } = await gtmctl('--help');
  expect(stdout).toMatch(/^Check a change:\n {2}validate +Check/m);
  for (const { name } of LEAVES.filter((one) => one.name))
    expect(stdout).toMatch(new RegExp(`^ {2}${name.split(' ')[0]} {2,}\\w`, 'm'));
});
