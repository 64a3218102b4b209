import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { loadTargets } from '../../src/definition/load.js';
import { loadContract } from '../../src/definition/contract.js';
import { simulator } from '../../src/simulate/page/simulator.js';
import { contractChecker } from '../../src/simulate/scenario/judge/contract.js';
import { project } from '../support/cli.js';
import { card, cartLine, checkout, mug, openPixel, order } from './shopify.js';
import { PERSONAL, privacy, SANDBOX } from './shopify.js';
import { STORE } from './support.js';

const JOURNEY = [
  ['page_viewed', {}, 'page_view'],
  ['search_submitted', { searchResult: { query: 'mug', productVariants: [mug] } }, 'search'],
  [
    'collection_viewed',
    { collection: { id: '8', title: 'Gifts', productVariants: [mug, card] } },
    'view_item_list',
  ],
  ['product_viewed', { productVariant: mug }, 'view_item'],
  ['product_added_to_cart', { cartLine }, 'add_to_cart'],
  ['product_removed_from_cart', { cartLine }, 'remove_from_cart'],
  ['cart_viewed', { cart: { lines: [cartLine] } }, 'view_cart'],
  ['checkout_started', { checkout }, 'begin_checkout'],
  ['checkout_shipping_info_submitted', { checkout }, 'add_shipping_info'],
  ['payment_info_submitted', { checkout }, 'add_payment_info'],
  ['checkout_completed', { checkout: order }, 'purchase'],
] as const;

async function journey(pixel) {
  for (const [name, data] of JOURNEY) await pixel.emit(name, data);
}

/**
 * Holds the pixel's pushes against the contract, and gives the runs of Google's tags on them.
 * GTM either keeps up with the pushes, or loads after the last of them.
 */
async function replay(pixel, gtm = 'keeps up', store = STORE) {
  const { targets } = await loadTargets(project({ 'containers/store.yaml': store }));
  const [{ entities, contract }] = targets;
  const [first, ...rest] = pixel.pushes();
  const breachesIn = contractChecker(await loadContract(contract));
  for (const push of [first, ...rest]) expect(await breachesIn({ push })).toEqual([]);

  const [queued, later] = gtm === 'keeps up' ? [[first], rest] : [[first, ...rest], []];
  const load = { url: pixel.location.href, dataLayer: queued };
  const actions = [{ load }, ...later.map((push) => ({ push }))];
  const trace = await simulator(entities)({ steps: actions.map((action) => ({ action })) });
  expect([trace.stopped, trace.steps.flatMap((step) => step.errors)]).toEqual([undefined, []]);
  const runs = trace.steps
    .flatMap((step) => step.runs)
    .filter(
      ({ tag, outcome }) => outcome !== 'refused' && outcome !== 'held' && /^(G|Ads)/.test(tag),
    );
  expect(runs.filter(({ outcome }) => outcome !== 'fired')).toEqual([]);
  return {
    tags: runs.map(({ tag }) => tag),
    sends: (name: string) => runs.find(({ tag }) => tag === name).sends,
  };
}

describe.each(['keeps up', 'loads last'])('when GTM %s', (gtm) => {
  it('fires one tag for each event of a visit, after the Google tag', async () => {
    const pixel = await openPixel({ url: 'https://shop.example/products/mug?gclid=Cj0-x' });
    await journey(pixel);
    const { tags, sends } = await replay(pixel, gtm);

    expect(tags.filter((tag) => tag.startsWith('G'))).toEqual([
      'Google tag',
      ...JOURNEY.map(([, , event]) => `GA4 - ${event}`),
    ]);
    expect(tags.filter((tag) => tag.startsWith('Ads'))).toEqual([
      'Ads - conversion linker',
      'Ads - purchase',
    ]);
    expect(sends('GA4 - view_item').ecommerce.items).toHaveLength(1);
    expect(sends('GA4 - add_shipping_info').ecommerce.shipping_tier).toBe('Express');
    expect(sends('GA4 - add_payment_info').ecommerce.payment_type).toBe('creditCard');
    expect(sends('GA4 - purchase')).toMatchObject({
      eventSettingsVariable: { page_location: 'https://shop.example/products/mug?gclid=Cj0-x' },
      eventSettingsTable: { customer_type: 'new', ads_gclid: 'Cj0-x' },
      ecommerce: { transaction_id: '5001' },
    });
    expect(sends('Ads - purchase')).toMatchObject({
      conversionId: '123456789',
      conversionValue: 58.7,
      currencyCode: 'EUR',
      orderId: '5001',
    });
    expect(JSON.stringify(pixel.pushes())).not.toMatch(PERSONAL);
  });

  it('counts the landing page once when the visitor accepts on it', async () => {
    const pixel = await openPixel({ customerPrivacy: privacy(false) });
    await pixel.emit('page_viewed');
    await pixel.choose(privacy(true));
    await pixel.choose(privacy(true));
    const { tags } = await replay(pixel, gtm);

    expect(tags.find((tag) => tag.startsWith('G'))).toBe('Google tag');
    expect(tags.toSorted()).toEqual([
      'Ads - conversion linker',
      'GA4 - consent_decision',
      'GA4 - page_view',
      'Google tag',
    ]);
  });

  it('fires nothing of Google for a visitor who refused', async () => {
    const pixel = await openPixel({ customerPrivacy: privacy(false) });
    await journey(pixel);

    expect((await replay(pixel, gtm)).tags).toEqual([]);
  });
});

it('does not count a checkout step twice when it is queued behind the consent', async () => {
  const pixel = await openPixel({ customerPrivacy: privacy(false) });
  await pixel.emit('page_viewed');
  await pixel.choose(privacy(true));
  await pixel.emit('page_viewed', {}, 'https://shop.example/checkouts/cn/1/shipping');
  const { tags, sends } = await replay(pixel, 'loads last');

  expect(tags.filter((tag) => tag === 'GA4 - page_view')).toHaveLength(1);
  expect(sends('GA4 - page_view').eventSettingsVariable).toMatchObject({
    page_location: 'https://shop.example/checkouts/cn/1/shipping',
    page_referrer: 'https://shop.example/products/mug',
  });
});

it('keeps a visitor who opted out of data sale from Google Ads', async () => {
  const customerPrivacy = privacy(true, { saleOfDataAllowed: false });
  const pixel = await openPixel({ url: 'https://shop.example/?gclid=abc', customerPrivacy });
  await pixel.emit('checkout_completed', { checkout: order });
  const { tags, sends } = await replay(pixel);

  expect(tags).not.toContain('Ads - purchase');
  expect(sends('GA4 - purchase').eventSettingsTable.ads_gclid).toBeUndefined();
});

describe('ecommerce', () => {
  it('clears the last one, and gives prices after discounts that add up to the value', async () => {
    const pixel = await openPixel();
    const [clear, purchase] = await pixel.emit('checkout_completed', { checkout: order });

    expect(clear).toEqual({ ecommerce: null });
    expect(purchase.ecommerce).toStrictEqual({
      transaction_id: '5001',
      currency: 'EUR',
      value: 58.7,
      tax: 11.15,
      shipping: 4.9,
      coupon: 'SPRING',
      items: [
        {
          item_id: 'MUG-BLUE',
          item_name: 'Mug',
          item_brand: 'Kiln',
          item_category: 'Kitchen',
          item_variant: 'Blue',
          price: 17.9,
          discount: 2,
          quantity: 3,
        },
        { item_id: '4402', item_name: 'Card', price: 5, quantity: 1 },
      ],
    });
  });

  it('reports an order in which all that may be null is null', async () => {
    const nulls = Object.fromEntries(Object.keys(checkout).map((key) => [key, null]));
    const finalLinePrice = { amount: 30, currencyCode: 'EUR' };
    const lineItems = [{ title: 'Engraving', quantity: 2, variant: null, finalLinePrice }];
    const pixel = await openPixel();
    await pixel.emit('checkout_completed', {
      checkout: { ...nulls, token: 'c0ffee', currencyCode: 'EUR', lineItems },
    });

    expect((await replay(pixel)).sends('GA4 - purchase').ecommerce).toMatchObject({
      transaction_id: 'c0ffee',
      value: 30,
      items: [{ item_name: 'Engraving', price: 15, quantity: 2 }],
    });
  });

  it.each([
    ['cart_viewed', { cart: null }],
    ['product_added_to_cart', { cartLine: null }],
    ['collection_viewed', { collection: { id: '8', title: 'Gifts', productVariants: [] } }],
  ])('pushes nothing for an empty %s', async (name, data) => {
    expect(await (await openPixel()).emit(name, data)).toEqual([]);
  });
});

describe('personal data', () => {
  it('is taken out of addresses, titles and searches', async () => {
    const pixel = await openPixel({
      url: 'https://shop.example/search?q=buyer%40mail.example&checkout[shipping_address][zip]=10115&utm_source=news#buyer',
      referrer: 'https://shop.example/account/reset/9/sample-token',
      title: 'Results for buyer@mail.example',
    });
    const searchResult = { query: 'order of buyer@mail.example' };

    expect(await pixel.emit('search_submitted', { searchResult })).toEqual([
      {
        event: 'search',
        page_location: 'https://shop.example/search?utm_source=news',
        page_referrer: 'https://shop.example/account/reset',
        page_title: 'Results for [redacted]',
        search_term: 'order of [redacted]',
        eventTimeout: 2000,
      },
    ]);
    expect(JSON.stringify(pixel.pushes())).not.toMatch(PERSONAL);
  });

  const reset = 'account/reset/9/sample-token?email=buyer%40mail.example&gclid=abc';
  const onReset = { url: `https://shop.example/${reset}`, frame: SANDBOX + reset };

  it("is taken out of the frame's address and referrer before GTM loads", async () => {
    expect((await openPixel(onReset)).seen).toEqual([
      `${SANDBOX}account/reset?gclid=abc`,
      'https://shop.example/account/reset?gclid=abc',
    ]);
  });

  it('keeps GTM from loading only where it cannot be taken out', async () => {
    const landing = { url: 'https://shop.example/?gclid=abc', isAddressFixed: true };

    expect((await openPixel({ ...onReset, isAddressFixed: true })).scripts).toEqual([]);
    expect((await openPixel(landing)).scripts).toHaveLength(1);
  });

  it('reaches an enhanced conversion as hashes, when that is on and allowed', async () => {
    const store = { ...STORE, overrides: { ...STORE.overrides, enhancedConversions: true } };
    const files = { 'containers/store.yaml': store };
    const buyer = { ...order, email: ' Bu.Yer@GMail.com', phone: '+1 555-555-0100' };
    const sha256 = (text) => createHash('sha256').update(text).digest('hex');
    async function purchase(options) {
      const pixel = await openPixel(options);
      const [, { user_data }] = await pixel.emit('checkout_completed', { checkout: buyer });
      return { pixel, user_data };
    }
    const { pixel } = await purchase({ files });
    const { sends } = await replay(pixel, 'keeps up', store);
    const customerPrivacy = privacy(true, { saleOfDataAllowed: false });

    expect(sends('Ads - purchase').cssProvidedEnhancedConversionValue).toEqual({
      sha256_email_address: sha256('buyer@gmail.com'),
      sha256_phone_number: sha256('+15555550100'),
    });
    expect((await purchase({ files, customerPrivacy })).user_data).toBeUndefined();
    expect(
      (await purchase({ files: { 'containers/store.yaml': STORE } })).user_data,
    ).toBeUndefined();
  });
});

describe('an ad click', () => {
  const url = 'https://shop.example/?gclid=abc&gad_source=1&variant=2';
  const clickOf = async (pixel) =>
    (await pixel.emit('checkout_completed', { checkout: order }))[1].click_ids;

  it("is put where Google's linker looks for it", async () => {
    expect((await openPixel({ url })).location.href).toBe(`${SANDBOX}?gclid=abc&gad_source=1`);
    expect((await openPixel()).location.href).toBe(SANDBOX);
  });

  it('is stored on consent, reaches a later purchase, and goes with the consent', async () => {
    const landing = await openPixel({ url, customerPrivacy: privacy(false) });
    const { cookies } = landing;
    expect(cookies.size).toBe(0);

    await landing.choose(privacy(true));
    const later = await openPixel({ cookies });
    expect(await clickOf(later)).toEqual({ gclid: 'abc' });

    await later.choose(privacy(false));
    expect(cookies.size).toBe(0);
  });

  it.each([
    ['fails', () => Promise.reject(new Error('No cookies'))],
    ['never ends', () => new Promise<string>(() => undefined)],
  ])('does not cost the purchase when reading it %s', async (_, readCookie) => {
    expect(await clickOf(await openPixel({ readCookie }))).toEqual({});
  });
});
