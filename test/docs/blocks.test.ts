import { describe, expect, test } from 'vitest';
import { gtmProject } from '../support/gtm.js';
import { blocksOf, PAGES, shownFiles } from './pages.js';
import { SET_UPS } from './set-ups.js';
import { expectToRun, isOnline } from './shell.js';

/** Without indents and the time of day. */
const comparable = (text) =>
  `\n${text}`.replace(/^ +/gm, '').replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, 'TIME');

function patched(text, diff, at) {
  const lines = diff.split('\n').slice(1, -1);
  const without = (sign) =>
    lines.map((line) => (line.startsWith(sign) ? '' : `\n${line.slice(1)}`)).join('');
  expect(text, at).toContain(without('+'));
  return text.replace(without('+'), () => without('-'));
}

async function runCommands(gtm, text) {
  const lines = text.split('\n').filter(Boolean);
  // A script for Google Cloud has variables and continued lines, so it is passed over whole.
  const isForCloud = lines.some((line) => /^(gcloud|bq) /.test(line));
  const due = lines.filter((line) => (isForCloud ? /^(npx )?gtmctl /.test(line) : !isOnline(line)));
  let output = '';
  for (const line of due) output += await expectToRun(gtm, line);
  return output;
}

describe.each(PAGES.filter((page) => blocksOf(page).length > 0))('%s', (page) => {
  const { files = {}, around = files, before = {}, checks = {} } = SET_UPS[page] ?? {};
  const shown = shownFiles(page);

  test('its blocks run in turn, and print what it shows', async () => {
    const gtm = await gtmProject(files);
    const entered = new Set();
    let printed;
    for (const { language, text, file, edits, section, at } of blocksOf(page)) {
      if (!entered.has(section)) await before[section]?.(gtm);
      entered.add(section);
      const previous = printed;
      printed = undefined;
      if (file) gtm.write({ [file]: text });
      else if (edits) gtm.write({ [edits]: patched(gtm.read(edits), text, at) });
      else if (language === 'sh') printed = await runCommands(gtm, text);
      else if (previous !== undefined && ['text', 'diff'].includes(language))
        expect(comparable(previous), at).toContain(comparable(text));
      else if (checks[section]) await checks[section](gtm, text);
      else expect.fail(`Nothing runs the block at ${at}.`);
    }
    expect([...entered]).toEqual(expect.arrayContaining(Object.keys({ ...before, ...checks })));
  });

  if (Object.keys(shown).length === 0) return;

  test('its files are read, break no rule, pass their tests and deploy', async () => {
    const gtm = await gtmProject({ ...around, ...shown });
    expect((await gtm.run('validate --format json')).json().problems).toEqual([]);
    expect(await expectToRun(gtm, 'gtmctl test')).not.toMatch(/warning/i);
    await expectToRun(gtm, 'gtmctl apply --local --publish');
    await expectToRun(gtm, 'gtmctl plan --local --exit-code');

    for (const [file, text] of Object.entries(shown)) {
      gtm.write({ [file]: Buffer.from('caf\xe9', 'latin1') });
      const tester = /\.(test\.yaml|tpl)$/.test(file) ? 'test' : 'validate';
      const reader = file.endsWith('.journey.yaml') ? 'verify' : tester;
      expect((await gtm.run(reader)).code, `Nothing reads ${file}.`).toBe(1);
      gtm.write({ [file]: text });
    }
  });
});
