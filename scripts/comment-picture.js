// Makes the README's picture: the Action plans a change to the example markets against the
// emulator, and a browser renders the top of its report. It needs a build, and an emoji font.
import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { micromark } from 'micromark';
import { gfm, gfmHtml } from 'micromark-extension-gfm';
import { chromium } from 'playwright-core';
import { findBrowser } from '../dist/browser/find.js';
import { startEmulator } from '../dist/emulator/index.js';

const root = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const BEFORE = `        consent: [ad_storage, ad_user_data]
        parameter:
          url: https://affiliates.example/sale?order={{DLV - ecommerce.transaction_id}}&amount={{DLV - ecommerce.value}}
          useCacheBuster: false
`;
const AFTER = `${BEFORE.replace(', ad_user_data', '')}      - name: Reviews
        type: html
        firingTriggers: [CE - purchase]
        consent: [ad_storage]
        parameter: { html: '<script src="https://cdn.reviews.example/ask.js"></script>' }
`;

const CSS = `
  body { margin: 0; padding: 4px 16px; border: 1px solid #d1d9e0; border-radius: 6px;
    background: #fff; color: #1f2328; font: 14px/1.45 'Liberation Sans', Arial, sans-serif }
  p, ul, table { margin: 8px 0 }
  h2, h3, h4 { margin: 10px 0 4px }
  table { border-collapse: collapse }
  th, td { padding: 3px 12px; border: 1px solid #d1d9e0 }
  code { padding: 1px 4px; border-radius: 4px; background: #eff1f3; white-space: nowrap;
    font: 12px/1.5 'Liberation Mono', monospace }`;

async function report() {
  const cwd = mkdtempSync(join(tmpdir(), 'gtmctl-'));
  const emulator = await startEmulator();
  const env = { GTMCTL_ENDPOINT: emulator.url, GTMCTL_QUOTA: '1000/1', PATH: process.env.PATH };
  const act = (command, more) =>
    promisify(execFile)(process.execPath, [root('dist/action/main.js')], {
      cwd,
      env: { ...env, GTMCTL_INPUT_COMMAND: command, ...more },
    });
  try {
    cpSync(root('containers'), join(cwd, 'containers'), { recursive: true });
    await act('deploy');
    const [file, summary] = [join(cwd, 'containers/markets.yaml'), join(cwd, 'summary.md')];
    const markets = readFileSync(file, 'utf8');
    if (!markets.includes(BEFORE)) throw new Error('The example has changed: update BEFORE.');
    writeFileSync(file, markets.replace(BEFORE, AFTER));
    await act('plan', { GITHUB_STEP_SUMMARY: summary });
    return readFileSync(summary, 'utf8');
  } finally {
    await emulator.close();
    rmSync(cwd, { recursive: true });
  }
}

const options = { allowDangerousHtml: true, extensions: [gfm()], htmlExtensions: [gfmHtml()] };
const [top] = (await report()).split(/^#+ Changes$/m);
const html = micromark(top, options);

const browser = await chromium.launch({
  executablePath: findBrowser(undefined, process.cwd(), process.env),
  args: [
    '--disable-lcd-text',
    '--disable-background-networking',
    '--host-resolver-rules=MAP * ~NOTFOUND',
  ],
});
try {
  const page = await browser.newPage({ viewport: { width: 830, height: 300 } });
  await page.setContent(`<!doctype html><style>${CSS}</style>${html}`);
  await page.locator('body').screenshot({ path: root('docs/images/comment.png') });
} finally {
  await browser.close();
}
