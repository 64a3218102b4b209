/**
 * For each page: `files` that it takes as given; what to do `before` a section's first block; and
 * `checks` for a section's blocks that are neither files, commands nor output.
 */
import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { runInNewContext } from 'node:vm';
import { expect } from 'vitest';
import { parse, stringify } from 'yaml';
import { expectSoundWorkflow } from '../action/lint.js';
import { offerPixel, PIXEL_2 } from '../gallery/support.js';
import { byHand } from '../pull/support.js';
import { project, ROOT } from '../support/cli.js';
import { ga4Event, tag, trigger } from '../support/definitions.js';
import { ID } from '../support/gtm.js';
import {
  brokenVersion,
  commitAsOriginMain,
  downloadExport,
  marketExport,
  remove,
  SHOP,
  shop,
  threeDeploys,
  versionsUpTo,
} from './fixtures.js';
import { shownFiles } from './pages.js';

const TESTED = shownFiles('docs/testing.md')[SHOP];
const WITHOUT_CONSENT = TESTED.replace(/^ +consent: .*\n/m, '');

async function libraryExample(gtm, text) {
  gtm.write(shop({ name: 'France', tags: [tag('Old')] }));
  await gtm.deploy();
  gtm.write({ ...shop({ name: 'France' }), 'example.mjs': text });
  mkdirSync(join(gtm.cwd, 'node_modules'));
  symlinkSync(ROOT, join(gtm.cwd, 'node_modules/gtmctl'), 'junction');
  const { stdout } = await promisify(execFile)(process.execPath, ['example.mjs'], {
    cwd: gtm.cwd,
    env: { ...gtm.env, METADATA_SERVER_DETECTION: 'none' },
  });
  expect(stdout).toBe(`${ID}: 1 changes\n`);
  expect([await gtm.versions(), (await gtm.live()).containerVersionId]).toEqual([
    ['1', '2', '3', '4'],
    '2',
  ]);
}

async function consentPushes(gtm, text) {
  const dataLayer = [];
  runInNewContext(text, { dataLayer });
  const [stored, chosen, counted] = JSON.parse(JSON.stringify(dataLayer));
  const steps = [
    { push: stored },
    { load: 'https://shop.example/', expect: { consent: stored.consent } },
    { push: chosen, expect: { consent: chosen.consent } },
    { push: counted, expect: { fired: ['GA4 - consent_decision'] } },
  ];
  gtm.write({ 'containers/shop.test.yaml': { scenarios: [{ name: 'consent', steps }] } });
  const { code, output } = await gtm.run('test');
  expect(code, output).toBe(0);
}

async function includedScenarios(_gtm, text) {
  const { run } = project({
    'templates/shop.yaml': TESTED.replace(/^container: .*\n/m, ''),
    'templates/shop.test.yaml': shownFiles('docs/testing.md')['containers/shop.test.yaml'],
    'containers/own.yaml': {
      container: ID,
      base: ['gtmctl:monitor', '../templates/shop.yaml'],
      overrides: { monitorEndpoint: 'https://monitor.shop.example' },
    },
    'containers/own.test.yaml': text,
  });
  const { code, output } = await run('test');
  expect([code, output]).toEqual([0, expect.stringContaining('a purchase is sent only')]);
}

function refundInThreeMarkets(gtm) {
  const parameter = {
    eventName: 'refund',
    measurementIdOverride: 'G-SHOP000001',
    eventSettingsTable: { currency: '${currency}' },
  };
  const market = (country, currency) => ({
    id: `GTM-${country}`,
    name: `${country} Store`,
    overrides: { currency },
  });
  remove(gtm, 'containers');
  gtm.write({
    [SHOP]: {
      values: { currency: null },
      triggers: [trigger('CE - refund', { event: 'refund' })],
      tags: [ga4Event('GA4 - refund', { firingTriggers: ['CE - refund'], parameter })],
      containers: [market('DE', 'EUR'), market('AT', 'EUR'), market('CH', 'CHF')],
    },
  });
}

/** The diagram names every folder of src. */
function diagram(_gtm, text) {
  const folders = readdirSync(join(ROOT, 'src')).filter((name) => !name.includes('.'));
  expect(text.match(/\w+/g)).toEqual(expect.arrayContaining(folders));
}

export const SET_UPS = {
  'docs/architecture.md': { checks: { Architecture: diagram } },
  'docs/bases.md': { checks: { 'gtmctl:consent-mode': consentPushes } },
  'docs/commands.md': {
    files: { 'containers/markets.yaml': { containers: [{ id: ID, name: 'France' }] } },
  },
  'docs/contract.md': {
    files: shop({
      contract: '../contract.yaml',
      triggers: [trigger('purchase'), trigger('sign_up')],
      tags: [ga4Event('Event', { firingTriggers: ['purchase', 'sign_up'] })],
    }),
  },
  'docs/deploying.md': { files: shop() },
  'docs/gallery.md': {
    files: shop(),
    before: {
      'Gallery templates': offerPixel,
      Updating: (gtm) => gtm.pixel.release(PIXEL_2, 'Rename the event field.'),
    },
  },
  'docs/github-actions.md': {
    before: { 'The comment': refundInThreeMarkets },
    checks: {
      'Secrets in definitions': (_gtm, text) => {
        const job = { 'runs-on': 'ubuntu-latest', steps: parse(text) };
        expectSoundWorkflow(stringify({ on: 'push', permissions: {}, jobs: { job } }));
      },
      "More containers than one project's quota": (_gtm, text) => expectSoundWorkflow(text),
    },
  },
  'docs/import.md': {
    files: {
      'export.json': marketExport(ID, 'UK'),
      'de.json': marketExport('GTM-DDDDDDD', 'DE'),
      'at.json': marketExport('GTM-TTTTTTT', 'AT'),
      'ch.json': marketExport('GTM-HHHHHHH', 'CH', { currency: 'CHF', hasChat: false }),
    },
    before: {
      async 'Import one container'(gtm) {
        await gtm.run('import export.json --out ui/shop.yaml');
        await gtm.deploy(['--config', 'ui']);
      },
      async Diff(gtm) {
        await versionsUpTo(gtm, 47);
        commitAsOriginMain(gtm);
      },
    },
    checks: {
      'Import several containers': (gtm, text) =>
        expect(parse(gtm.read('containers/markets.yaml'))).toEqual(parse(text)),
    },
  },
  'docs/jobs.md': {
    before: {
      'Add an event': (gtm) => gtm.deploy(),
      'Add a gallery pixel': offerPixel,
      async "Keep a colleague's edit"(gtm) {
        await gtm.deploy();
        await byHand(gtm, ID, (ui) => ui.update('tag', 'GA4 - purchase', { paused: true }));
      },
      Rename: commitAsOriginMain,
    },
  },
  'docs/library.md': { checks: { Library: libraryExample } },
  'docs/monitor.md': { before: { 'The report': brokenVersion } },
  'docs/pull.md': {
    files: shop({ tags: [tag('Chat')] }),
    before: {
      async 'After an edit in GTM'(gtm) {
        await gtm.deploy();
        await byHand(gtm, ID, (ui) => ui.update('tag', 'Chat', { paused: true }));
      },
    },
  },
  'docs/rollback.md': { before: { '1. Undo the last publish': threeDeploys } },
  'docs/rules.md': { files: shownFiles('docs/rules.md') },
  'docs/template-tests.md': {
    files: shop({
      templates: [{ name: 'Greeting', file: 'greeting.tpl' }],
      variables: [{ name: 'Greeting', template: 'Greeting' }],
      tags: [tag('Greet', '<p>{{Greeting}}</p>')],
    }),
  },
  'docs/tutorial.md': { before: { '1. Adopt the container': downloadExport } },
  'docs/verify.md': {
    files: { [SHOP]: TESTED },
    checks: { 'Before publishing': (_gtm, text) => expectSoundWorkflow(text) },
  },
  'docs/testing.md': {
    checks: { 'Scenarios of a base': includedScenarios },
    before: {
      async 'A failure'(gtm) {
        await gtm.deploy();
        gtm.write({ [SHOP]: WITHOUT_CONSENT });
      },
      'In plan, diff and apply': (gtm) =>
        gtm.write({ [SHOP]: WITHOUT_CONSENT.replace(", currency: '${currency}'", '') }),
    },
  },
};
