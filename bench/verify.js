// `node bench/verify.js`: a ten-step journey through `gtmctl verify`, beside the same steps in bare
// Playwright. Each is a whole process, with its browser's start. The page has a stand-in for the
// container that sends each hit at once, so no time goes into waiting for a vendor's batch.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { findBrowser } from '../dist/browser/find.js';
import { CLI, median } from './measure.js';

const RUNS = 7;
const OFFLINE = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1';
const bought = {
  pushed: [{ event: 'purchase' }],
  hits: [{ vendor: 'ga4', event: 'purchase', times: 1 }],
};
const STEPS = [
  { load: '/product/1', expect: { noTracking: true } },
  { click: '#accept' },
  { fill: { '#quantity': '2' } },
  { click: '#buy', expect: bought },
  { load: '/product/2' },
  { fill: { '#quantity': '3' } },
  { click: '#buy', expect: bought },
  { load: '/product/3' },
  { fill: { '#quantity': '4' } },
  { click: '#buy', expect: bought },
];

const CONTAINER = `google_tag_manager = { 'GTM-EXAMPLE': {} };
function handle({ event, ecommerce, eventCallback }) {
  if (event === 'purchase') navigator.sendBeacon('/g/collect?v=2&tid=G-1&en=purchase&epn.value=' + ecommerce.value);
  eventCallback?.('GTM-EXAMPLE', { tags: [{ id: 1, status: 'success' }] });
}
const push = dataLayer.push;
dataLayer.push = (message) => (push.call(dataLayer, message), handle(message));
dataLayer.forEach(handle);`;

const BARE = `const [executablePath, site] = process.argv.slice(1);
const browser = await require('playwright-core').chromium.launch({ executablePath, args: ['${OFFLINE}'] });
const page = await browser.newPage();
for (const { load, click, fill } of ${JSON.stringify(STEPS)}) {
  if (load) await page.goto(site + load);
  else if (click) await page.click(click);
  else await page.fill(...Object.entries(fill)[0]);
}
await browser.close();`;

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const shopFile = (name) => readFileSync(here(`../examples/shop/site${name}`), 'utf8');
const server = createServer(({ url }, response) => {
  const type = /\.(js|css)\b/.exec(url)?.[1];
  response.setHeader(
    'content-type',
    { js: 'text/javascript', css: 'text/css' }[type] ?? 'text/html',
  );
  if (url.startsWith('/gtm.js')) response.end(CONTAINER);
  else if (url.startsWith('/g/')) response.end();
  else response.end(shopFile(type ? url : '/index.html').replace(/https:[^"]*(?=\/gtm.js)/, ''));
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const site = `http://127.0.0.1:${server.address().port}`;

const browser = findBrowser(undefined, process.cwd(), process.env);
const env = { PATH: process.env.PATH, GTMCTL_BROWSER: browser, GTMCTL_BROWSER_ARGS: OFFLINE };
async function seconds(args) {
  const start = performance.now();
  await promisify(execFile)(process.execPath, args, { cwd: here('..'), env });
  return (performance.now() - start) / 1000;
}

const folder = mkdtempSync(join(tmpdir(), 'gtmctl-bench-'));
try {
  const file = join(folder, 'shop.journey.json');
  writeFileSync(file, JSON.stringify({ site, journeys: [{ name: 'ten steps', steps: STEPS }] }));
  const [bare, verify] = [[], []];
  // In turns, so that a change in the machine's load falls on both.
  for (let run = 0; run < RUNS; run++) {
    bare.push(await seconds(['-e', `(async () => { ${BARE} })()`, browser, site]));
    verify.push(await seconds([CLI, 'verify', file]));
  }
  const [a, b] = [median(bare), median(verify)];
  console.log(
    `Ten steps, median of ${RUNS}: bare Playwright ${a.toFixed(2)} s, gtmctl verify ${b.toFixed(2)} s.`,
  );
  console.log(`That is ${(b / a).toFixed(2)} times as long. The target is at most 2.`);
} finally {
  rmSync(folder, { recursive: true });
  server.close();
}
