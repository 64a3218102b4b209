/**
 * A shop on loopback, with a banner and a single-page route. One server plays every host under
 * .test: the shop, its container, and the vendors, who note whatever reaches them.
 */
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { browserEnv } from '../support/browser.js';
import { gtmProject, ID } from '../support/gtm.js';

export const SITE = 'http://shop.test';
/** The same shop, where a browser allows service workers. */
export const SECURE_SITE = 'http://shop.localhost';
const STAND_IN = readFileSync(new URL('stand-in.js', import.meta.url), 'utf8');

const ga4Tag = (event, table) => ({
  name: `GA4 - ${event}`,
  type: 'ga4Event',
  firingTriggers: [event],
  consent: ['analytics_storage'],
  parameter: { eventName: event, measurementIdOverride: 'G-SHOP000001', eventSettingsTable: table },
});
const layerVariable = (name, key) => ({
  name,
  type: 'dataLayer',
  parameter: { name: key, dataLayerVersion: 2 },
});

export const DEFINITION = {
  container: ID,
  contract: '../contract.yaml',
  variables: [layerVariable('Value', 'ecommerce.value'), layerVariable('Plan', 'plan')],
  triggers: ['purchase', 'login'].map((event) => ({ name: event, type: 'customEvent', event })),
  tags: [ga4Tag('purchase', { value: '{{Value}}' }), ga4Tag('login', { plan: '{{Plan}}' })],
};

const CONTRACT = {
  events: {
    login: { version: 1, schema: {} },
    purchase: {
      version: 1,
      schema: { properties: { ecommerce: { properties: { value: { type: 'number' } } } } },
    },
  },
};

/** What the stand-in does for each tag of the definition. */
const RUNS = {
  'GA4 - purchase': `event: 'purchase', consent: 'analytics_storage', run: ({ data: { ecommerce: e }, ga4 }) =>
    ga4('purchase', { cu: e.currency, 'epn.value': e.value, 'ep.transaction_id': e.transaction_id, pr1: 'idA~~1~qt2' })`,
  'GA4 - login': `event: 'login', consent: 'analytics_storage', run: ({ ga4 }) => ga4('login')`,
};

export const snippet = (id = ID, more = '') =>
  `<script src="http://tags.test/gtm.js?id=${id}${more}"></script>`;

export const BANNER = `<div id="notice">We use cookies.
  <button onclick="choose('granted')">Accept all</button> <button onclick="choose('denied')">Only necessary</button></div>`;

/** A page of the shop. `script` runs at its end. */
export function page({ script = '', body = '', banner = BANNER, container = snippet() } = {}) {
  return `<!doctype html><title>Shop</title><link rel="icon" href="data:,">
<script>
  window.dataLayer = window.dataLayer || [];
  function gtag() { dataLayer.push(arguments); }
  const consent = (mode, state) => gtag('consent', mode, { analytics_storage: state, ad_storage: state });
  const pixel = (url) => (new Image().src = url);
  function choose(state) {
    consent('update', (localStorage.consent = state));
    document.getElementById('notice').hidden = true;
  }
  const order = () => ({ transaction_id: 'T1', value: 10 * quantity.value, currency: 'EUR' });
  function buy() {
    dataLayer.push({ event: 'purchase', ecommerce: order() });
    history.pushState(null, '', '/thanks');
  }
  consent('default', 'denied');
  if (localStorage.consent) consent('update', localStorage.consent);
  dataLayer.push({ 'gtm.start': Date.now(), event: 'gtm.js' });
</script>
${container}
<main><h1>Mug</h1><input id="quantity" value="1"><button id="buy" onclick="buy()">Buy</button>${body}</main>
${banner}
<script>${script}</script>`;
}

/**
 * `pages` maps a path of the shop, or the address of a file elsewhere, to its text or to a function
 * of the response. `arrived` lists what reached a vendor, and `loads` each request for a container.
 */
export async function shopProject(pages = {}, files = {}) {
  const gtm = await gtmProject({
    'containers/shop.yaml': DEFINITION,
    'contract.yaml': CONTRACT,
    ...files,
  });
  const shop = { arrived: [], loads: [], runs: { ...RUNS }, version: () => gtm.live() };

  async function container({ searchParams }) {
    shop.loads.push(searchParams);
    const { tag = [], containerVersionId } = (await shop.version(searchParams)) ?? {};
    const tags = tag.map(({ name, tagId }) => `{ id: ${tagId}, ${shop.runs[name] ?? ''} }`);
    const data = JSON.stringify({ resource: { version: containerVersionId } });
    return `var data = ${data};${STAND_IN}standIn('${searchParams.get('id')}', '${searchParams.get('l') ?? 'dataLayer'}', [${tags}]);`;
  }

  const server = createServer(async (request, response) => {
    const url = new URL(request.url, `http://${request.headers.host}`);
    const key = [SITE, SECURE_SITE].includes(url.origin) ? url.pathname : url.origin + url.pathname;
    const content = pages[key] ?? (key === '/' ? page() : undefined);
    response.setHeader('content-type', key.endsWith('.js') ? 'text/javascript' : 'text/html');
    if (typeof content === 'function') content(response, request);
    else if (content !== undefined) response.end(content);
    else if (key === 'http://tags.test/gtm.js') response.end(await container(url));
    else {
      if (!/favicon|robots/.test(key)) shop.arrived.push(key);
      response.writeHead(404).end();
    }
  });
  server.on('upgrade', ({ headers, url }, socket) => {
    shop.arrived.push(`ws://${headers.host}${url}`);
    socket.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });

  const env = browserEnv(server.address().port);
  const verify = (flags = [], more = {}) =>
    gtm.run(['verify', ...flags], { env: { ...env, ...more } });
  const writeJourneys = (journeys, settings = {}) =>
    gtm.write({
      'containers/shop.journey.yaml': {
        site: SITE,
        ...settings,
        journeys: Object.entries(journeys).map(([name, steps]) => ({ name, steps })),
      },
    });
  /** Runs journeys, given as name → steps, and gives the JSON report with its journeys by name. */
  async function run(journeys, flags = [], settings = {}) {
    writeJourneys(journeys, settings);
    const result = await verify(['--format', 'json', ...flags]);
    if (!result.stdout) throw new Error(result.stderr);
    const report = result.json();
    return {
      ...result,
      report,
      of: Object.fromEntries(report.journeys.map((one) => [one.name, one])),
    };
  }
  return Object.assign(shop, { gtm, env, verify, writeJourneys, run });
}

/** Each finding as `check: message details`. */
export const said = (findings) =>
  findings.map(({ check, message, details }) => `${check}: ${[message, ...details].join(' ')}`);

export const itemsOf = (journey, kind) =>
  journey.steps.flatMap(({ timeline }) => timeline.filter((item) => item.kind === kind));
