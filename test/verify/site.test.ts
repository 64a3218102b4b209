import { expect } from 'vitest';
import { browserTest } from '../support/browser.js';
import { itemsOf, page, said, shopProject, SITE, snippet } from './shop.js';

/** OneTrust's markup, with buttons that only autoconsent's rule for it can tell apart. */
const ONETRUST = `<div id="onetrust-consent-sdk"><div id="onetrust-banner-sdk">
  <button id="onetrust-accept-btn-handler" onclick="choose('granted')">A</button>
  <button id="onetrust-reject-all-handler" onclick="choose('denied')">B</button></div></div><p id="notice">`;
const locations = (paths) =>
  paths.map((path) => `<loc>https://www.shop.test${path}</loc>`).join('');

browserTest(
  'an address is checked with no choice, a refusal and consent, on pages of its sitemap',
  async () => {
    const shop = await shopProject({
      '/': page({ banner: ONETRUST }),
      '/leaky': page({
        script: `if (localStorage.consent) pixel('http://meta.test/tr/?id=1&ev=PageView')`,
      }),
      '/robots.txt': `Sitemap: ${SITE}/maps.xml`,
      '/maps.xml': `<sitemapindex>${locations(['/pages.xml'])}</sitemapindex>`,
      '/pages.xml': `<urlset><loc>http://other.test/</loc>${locations(['/', '/leaky', '/unvisited'])}</urlset>`,
    });
    const result = await shop.verify([SITE, '--pages', '2', '--format', 'json']);
    const { journeys } = result.json();
    expect(
      journeys.map(({ name, warnings }) => [name, ...warnings.map(({ message }) => message)]),
    ).toEqual([
      ['/: no choice'],
      ['/: reject'],
      ['/: accept'],
      ['/leaky: no choice'],
      ['/leaky: reject', 'Meta got a hit after a refusal.'],
      ['/leaky: accept'],
    ]);
    const consentOf = (journey) => itemsOf(journey, 'consent').at(-1);
    expect(journeys.slice(1, 3).map(consentOf)).toMatchObject([
      { state: { ad_storage: 'denied' }, updated: ['analytics_storage', 'ad_storage'] },
      { state: { ad_storage: 'granted' } },
    ]);
    expect([result.code, result.requests, shop.arrived]).toEqual([0, [], []]);
  },
);

browserTest('what stops a journey is said plainly, and the next journey still runs', async () => {
  const shop = await shopProject({
    '/bare': '<h1>No container</h1>',
    '/other': page({ container: snippet('GTM-ZZZZZZZ') }),
    '/blocked': page({
      container: '<script src="http://gone.invalid/gtm.js?id=GTM-AAAAAAA"></script>',
    }),
    '/quiet': page({ banner: '' }),
    '/private': (response, { headers }) =>
      headers.authorization === `Basic ${btoa('ann:open-sesame')}`
        ? response.end(page())
        : response.writeHead(401, { 'www-authenticate': 'Basic' }).end(),
  });
  await shop.gtm.deploy();
  shop.env.PASSWORD = 'open-sesame';
  const { of, code, output } = await shop.run(
    {
      selector: [{ load: '/' }, { click: '#missing' }, { click: '#buy' }],
      bare: [{ load: '/bare', expect: { notFired: 'GA4 - login' } }],
      other: [{ load: '/other' }],
      blocked: [{ load: '/blocked' }],
      quiet: [{ load: '/quiet' }, { banner: 'accept' }],
      login: [{ load: '/private' }],
    },
    // Two journeys wait this long, and every page must load within it, also on a busy machine.
    ['--timeout', '10'],
    { site: 'http://ann:${env:PASSWORD}@shop.test' },
  );
  expect(Object.values(of).map(({ failures }) => failures.map(({ message }) => message))).toEqual([
    ['Nothing matches "#missing" on http://shop.test/.'],
    ['http://shop.test/bare loads no GTM container.'],
    ['http://shop.test/other loads GTM-ZZZZZZZ, and not GTM-AAAAAAA.'],
    ['http://shop.test/blocked asks for GTM-AAAAAAA, but it did not load.'],
    ['No consent banner appeared within 10 s.'],
    [],
  ]);
  expect(of.selector.steps.map(({ finished }) => finished)).toEqual([true, false, false]);
  expect(said(of.bare.notChecked)).toEqual([expect.stringContaining("The journey's expectations")]);
  expect([code, output.includes('open-sesame')]).toEqual([1, false]);
});

browserTest('a page that floods the data layer is stopped at the limit', async () => {
  const shop = await shopProject({
    '/flood': page({ script: 'for (let i = 0; i < 10500; i++) dataLayer.push({ i })' }),
  });
  await shop.gtm.deploy();
  const journeys = { flood: [{ load: '/flood' }], next: [{ load: '/' }] };
  const { of } = await shop.run(journeys, ['--timeout', '60']);
  expect([said(of.flood.failures), of.next.failures]).toEqual([
    [expect.stringContaining('The recording has reached its limit')],
    [],
  ]);
});

browserTest('a site that cannot be reached is an error', async () => {
  const shop = await shopProject();
  const { code, stderr } = await shop.verify(['http://gone.invalid']);
  expect([code, stderr]).toEqual([
    1,
    expect.stringContaining(
      'http://gone.invalid/ could not be loaded: net::ERR_NAME_NOT_RESOLVED.',
    ),
  ]);
});
