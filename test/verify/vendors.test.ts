import { expect, test } from 'vitest';
import { decide } from '../../src/browser/gate.js';
import { Log } from '../../src/browser/log.js';
import { cookieOwner } from '../../src/browser/vendors/index.js';

const POLICY = {
  hosts: ['shop.example'],
  sendHits: false,
  holdsContainers: false,
  environments: new Map(),
};
const verdict = (url, body, resourceType = body ? 'Ping' : 'Image', place) =>
  decide({ url: new URL(url), method: body ? 'POST' : 'GET', body, resourceType, place }, POLICY);
const form = (fields) =>
  `${Object.entries(fields)
    .map(
      ([name, value]) =>
        `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`,
    )
    .join('')}--b--`;

// On the site's own host, so that only the path and the parameters can tell the vendor.
test.each([
  [
    '/g/collect?v=2&tid=G-1&gcs=G101&gcd=13q3r3p3l5l1&cu=EUR',
    'en=view_item&ep.list=top\r\nen=purchase&epn.value=6.5&pr1=idA~~B~nmMug~pr3~qt2~k0size~v0XL',
    [
      { vendor: 'ga4', id: 'G-1', event: 'view_item', params: { list: 'top' }, cookieless: false },
      {
        event: 'purchase',
        params: {
          value: 6.5,
          currency: 'EUR',
          items: [{ item_id: 'A~B', item_name: 'Mug', price: 3, quantity: 2, size: 'XL' }],
        },
        consent: { ad_storage: 'denied', analytics_storage: 'granted', ad_user_data: 'denied' },
      },
    ],
  ],
  [
    '/x7/c?v=2&tid=G-1&en=page_view&gcs=G100',
    '',
    [{ vendor: 'ga4', event: 'page_view', cookieless: true }],
  ],
  [
    '/pagead/conversion/123/?label=abc&value=5&currency_code=EUR&oid=T1',
    '',
    [
      {
        vendor: 'google-ads',
        id: 'AW-123',
        event: 'conversion',
        params: { value: '5', currency: 'EUR', transaction_id: 'T1' },
      },
    ],
  ],
  [
    '/pagead/viewthroughconversion/123/?data=event%3Dview_item%3Bid%3D7',
    '',
    [{ event: 'view_item', params: { id: '7' } }],
  ],
  ['/ccm/collect?en=page_view&tid=AW-1&gcs=G100', '', [{ vendor: 'google-ads', cookieless: true }]],
  ['/ccm/s/collect?auid=1.2', '', [{ vendor: 'google-ads' }]],
  ['/ads/ga-audiences?v=1&t=sr&tid=G-1', '', [{ vendor: 'google-ads', id: 'G-1' }]],
  [
    '/activityi;src=9;type=sales;cat=buy;ord=T1;u1=a%20b?',
    '',
    [{ vendor: 'floodlight', id: 'DC-9', event: 'buy', params: { u1: 'a b' } }],
  ],
  [
    '/tr/?id=1&ev=Purchase&cd[value]=20',
    '',
    [{ vendor: 'meta', id: '1', event: 'Purchase', params: { value: '20' } }],
  ],
  [
    '/tr/',
    form({ id: 1, ev: 'Lead', 'cd[value]': 2 }),
    [{ vendor: 'meta', event: 'Lead', params: { value: '2' } }],
  ],
  [
    '/api/v2/pixel',
    JSON.stringify({
      event: 'Pageview',
      context: { pixel: { code: 'C1' } },
      properties: { value: 1 },
    }),
    [{ vendor: 'tiktok', id: 'C1', event: 'Pageview', params: { value: 1 } }],
  ],
  [
    '/action/0?ti=5&evt=custom&ea=purchase&gv=20&gc=EUR',
    '',
    [{ vendor: 'microsoft', id: '5', event: 'purchase', params: { currency: 'EUR' } }],
  ],
  ['/collect?pid=7&conversionId=8', '', [{ vendor: 'linkedin', id: '7', event: 'conversion' }]],
  [
    '/wa/',
    JSON.stringify({ pids: [7], signalType: 'CLICK' }),
    [{ vendor: 'linkedin', id: '7', event: 'CLICK' }],
  ],
  [
    '/j/collect?v=1&tid=UA-1-1&t=pageview',
    '',
    [{ vendor: 'universal-analytics', event: 'pageview' }],
  ],
])('%s is decoded and held', (path, body, hits) => {
  expect(verdict(`https://data.shop.example${path}`, body)).toMatchObject({ isHeld: true, hits });
});

test.each([
  ['https://shop.example/tr/', 'Document', 'tab'],
  ['https://shop.example/activity/list?src=mail', 'Fetch'],
  ['https://shop.example/collect?pid=3', 'Fetch'],
  ['https://connect.facebook.net/en_US/fbevents.js', 'Script'],
  ['https://fonts.example/a.woff2', 'Font'],
  ['https://pay.example/checkout', 'Document', 'tab'],
  ['https://cdn.cookielaw.org/consent/1.json', 'Fetch'],
])('%s loads', (url, type, place) => {
  expect(verdict(url, '', type, place)).toEqual({ isHeld: false, hits: [] });
});

test.each([
  ['https://ct.pinterest.com/v3/?event=x', 'Image', { vendor: 'Pinterest', isTracking: true }],
  ['https://notshop.example/p.gif', 'Image', { vendor: 'notshop.example', isTracking: true }],
  ['https://photos.example/mug.jpg?w=400', 'Image', { isTracking: false }],
  ['https://assets.example/banner/cross.png', 'Image', { isTracking: false }],
  ['https://assets.example/sale.png', 'Image', { isTracking: true }],
  ['https://assets.example/ann/open-pixel.png', 'Image', { isTracking: true }],
  ['https://photos.example/p.jpg?visitor=1', 'Image', { isTracking: true }],
  ['https://cdn.shopify.com/logo.png?v=1&width=80', 'Image', { isTracking: false }],
  ['https://cdn.shopify.com/logo.png?visitor=1', 'Image', { isTracking: true }],
  ['https://stock.example/api', 'Fetch', { isTracking: false }],
])('%s is held', (url, type, hit) => {
  expect(verdict(url, '', type)).toMatchObject({ isHeld: true, hits: [hit] });
});

test.each([
  ['_clck', 'f.clarity.ms'],
  ['s_vi', 'shop.sc.omtrdc.net'],
  ['_rdt_uuid', 'alb.reddit.com'],
  ['_scid', 'tr.snapchat.com'],
])('the cookie %s has the vendor and the purpose of a hit to %s', (cookie, host) => {
  const [{ vendor, purpose }] = verdict(`https://${host}/a`, '', 'Fetch').hits;
  expect(cookieOwner(cookie)).toEqual({ vendor, purpose });
});

test('a conversion that Google Ads sends to several addresses is one hit, and a second is another', () => {
  const log = new Log(() => {});
  const send = () => {
    for (const place of [
      'www.googleadservices.com/pagead/conversion',
      'www.google.com/pagead/1p-conversion',
    ])
      log.addHit(verdict(`https://${place}/1/?label=a`).hits[0]);
    return log.recording.entries.filter(({ kind }) => kind === 'hit').length;
  };
  expect([send(), send()]).toEqual([1, 2]);
});

test('a Floodlight activity with another `ord` is another hit, and not a copy', () => {
  const log = new Log(() => {});
  for (const ord of [1, 2])
    for (const place of ['9.fls.doubleclick.net/activityi', 'ad.doubleclick.net/activity'])
      log.addHit(verdict(`https://${place};src=9;type=a;cat=b;ord=${ord}?`).hits[0]);
  expect(log.recording.entries.map(({ kind }) => kind)).toEqual(['hit', 'copy', 'hit', 'copy']);
});
