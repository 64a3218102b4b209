// A ten-step journey through `gtmctl verify`, beside the same steps in bare Playwright. Each is a
// whole process, with its browser's start. The page has a stand-in for the container that sends
// each hit at once, so no time goes into waiting for a vendor's batch.
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installedBrowser } from '../dist/browser/find.js';
import { CLI, inFolder, medianSeconds, node } from './measure.js';
import { ratio } from './report.js';

const ROUNDS = 5;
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

function serveShop({ url }, response) {
  const type = /\.(js|css)\b/.exec(url)?.[1];
  response.setHeader(
    'content-type',
    { js: 'text/javascript', css: 'text/css' }[type] ?? 'text/html',
  );
  if (url.startsWith('/gtm.js')) response.end(CONTAINER);
  else if (url.startsWith('/g/')) response.end();
  else response.end(shopFile(type ? url : '/index.html').replace(/https:[^"]*(?=\/gtm.js)/, ''));
}

export async function verify() {
  const browser = process.env.GTMCTL_BROWSER || installedBrowser(process.env);
  if (!browser) return '`verify` was not measured: install Chrome, or set GTMCTL_BROWSER.';
  const env = { GTMCTL_BROWSER: browser, GTMCTL_BROWSER_ARGS: OFFLINE };
  const server = createServer(serveShop);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const site = `http://127.0.0.1:${server.address().port}`;
  const [bare, ours] = await inFolder((folder) => {
    const file = join(folder, 'shop.journey.json');
    writeFileSync(file, JSON.stringify({ site, journeys: [{ name: 'ten steps', steps: STEPS }] }));
    return medianSeconds(ROUNDS, [
      () => node(['-e', `(async () => { ${BARE} })()`, browser, site], here('..'), env),
      () => node([CLI, 'verify', file], here('..'), env),
    ]);
  }).finally(() => server.close());
  return `\`verify\` takes ${ours.toFixed(1)} s, ${ratio(ours / bare, 2)} bare Playwright.`;
}
