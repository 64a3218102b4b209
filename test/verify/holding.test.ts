import { expect } from 'vitest';
import { browserTest } from '../support/browser.js';
import { itemsOf, page, SECURE_SITE, shopProject } from './shop.js';

const V = 'http://vendor.test';
const redirect = (location) => (response) => response.writeHead(302, { location }).end();

/** Each way out of a page, by the address that it aims at. */
const ESCAPES = {
  [`${V}/pixel`]: (url) => `pixel('${url}')`,
  [`${V}/beacon`]: (url) => `navigator.sendBeacon('${url}', 'a=1')`,
  [`${V}/fetch`]: (url) => `fetch('${url}').catch(() => {})`,
  [`${V}/xhr`]: (url) => `const x = new XMLHttpRequest(); x.open('POST', '${url}'); x.send('a=1')`,
  [`${V}/frame`]: (url) =>
    `document.body.append(Object.assign(document.createElement('iframe'), { src: '${url}' }))`,
  [`${V}/in-frame`]: (url) =>
    `document.body.append(Object.assign(document.createElement('iframe'), { srcdoc: '<img src="${url}">' }))`,
  [`${V}/popup`]: (url) => `open('${url}', '', 'noopener')`,
  [`${V}/in-popup`]: () => `open('/popup')`,
  [`${V}/redirected`]: () => `pixel('/redirect')`,
  [`${V}/tr/`]: () =>
    `document.body.append(Object.assign(document.createElement('script'), { src: 'http://cdn.test/moved.js' }))`,
  [`${V}/worker`]: () => `new Worker('/worker.js')`,
  [`${V}/shared-worker`]: () => `new SharedWorker('/shared.js')`,
  [`${V}/service-worker`]: () => `navigator.serviceWorker.register('/service.js')`,
  [`${V}/prefetch`]: (url) =>
    `document.head.append(Object.assign(document.createElement('link'), { rel: 'prefetch', href: '${url}' }))`,
  [`${V}/events`]: (url) => `new EventSource('${url}')`,
  [`${V}/unload`]: (url) => `addEventListener('pagehide', () => navigator.sendBeacon('${url}'))`,
  [`${V}/keep-alive`]: (url) =>
    `addEventListener('pagehide', () => fetch('${url}', { method: 'POST', keepalive: true, mode: 'no-cors' }))`,
  'http://gateway.test/events/1': (url) =>
    `navigator.sendBeacon('${url}', new Blob([JSON.stringify({ event_name: 'Purchase', 'fb.pixel_id': '1' })]))`,
  '/metrics/g/collect': (url) => `navigator.sendBeacon('${url}?v=2&tid=G-1&en=page_view')`,
  'ws://socket.test/page': (url) => `new WebSocket('${url}')`,
  'ws://worker-socket.test/worker': () => `new Worker('/socket.js')`,
};

const script = Object.entries(ESCAPES)
  .map(([url, code]) => `{ ${code(url)} }`)
  .join('\n');
const SPECULATION = `<script type="speculationrules">{ "prefetch": [{ "urls": ["http://vendor.localhost/"] }] }</script>`;
const PAGES = {
  '/': page({ script: `onload = () => { ${script} }`, body: SPECULATION }),
  '/next': page({ body: '<script src="http://cdn.test/library.js"></script>' }),
  '/popup': `<img src="${V}/in-popup">`,
  '/redirect': redirect(`${V}/redirected`),
  '/worker.js': `fetch('${V}/worker').catch(() => {})`,
  '/shared.js': `fetch('${V}/shared-worker').catch(() => {})`,
  '/service.js': `addEventListener('install', (event) => event.waitUntil(fetch('${V}/service-worker').catch(() => {})))`,
  '/socket.js': `new WebSocket('ws://worker-socket.test/worker')`,
  'http://cdn.test/moved.js': redirect(`${V}/tr/?id=1&ev=Lead`),
  'http://cdn.test/library.js': `fetch('http://api.test/stock', { mode: 'no-cors' }).then(() => {
    new WebSocket('ws://live.api.test/stock').onclose = () => dataLayer.push({ stock: 3 });
  })`,
};

/** Workers take a moment to start, so the first step waits for what they send. */
const slowest = ['shared-worker', 'service-worker', 'worker', 'in-popup'].map((name) => ({
  vendor: 'vendor.test',
  url: `${V}/${name}`,
}));
const JOURNEYS = {
  'every way out': [
    { load: '/', expect: { hits: [...slowest, { vendor: 'worker-socket.test' }] } },
    { load: '/next', expect: { pushed: [{ stock: 3 }] } },
  ],
};

async function escapes(flags) {
  const shop = await shopProject(PAGES);
  await shop.gtm.deploy();

  const { of } = await shop.run(JOURNEYS, flags, { site: SECURE_SITE, allow: ['api.test'] });
  return { shop, journey: of['every way out'] };
}

browserTest(
  'no hit reaches a vendor, by any way out of the page, and each is recorded',
  async () => {
    const { shop, journey } = await escapes([]);
    expect(journey.failures).toEqual([]);
    expect(shop.arrived).toEqual(['http://api.test/stock', 'ws://live.api.test/stock']);
    const recorded = itemsOf(journey, 'hit').map(({ hit }) => hit.url.replace(SECURE_SITE, ''));
    const aimedAt = Object.keys(ESCAPES).map((url) =>
      url.replace(/^ws:(\/\/.*)\/\w+$/, 'wss:$1:80/'),
    );
    expect([...new Set(recorded)].sort()).toEqual(aimedAt.sort());
    const gateway = itemsOf(journey, 'hit').find(({ hit }) => hit.url.includes('gateway'));
    expect(gateway.hit).toMatchObject({ vendor: 'meta', event: 'Purchase' });
  },
);

browserTest('with --send-hits each of those ways does reach the vendor', async () => {
  const { shop } = await escapes(['--send-hits']);
  expect(shop.arrived).toEqual(expect.arrayContaining(Object.keys(ESCAPES)));
});
