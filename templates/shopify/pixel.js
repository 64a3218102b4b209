// Shopify custom pixel: loads Google Tag Manager, and turns Shopify's customer events into the
// data layer pushes that the gtmctl:shopify base expects. Written out by `gtmctl pixel`.
/* global analytics, api, browser, document, init, window */

const CONTAINER_ID = 'GTM-XXXXXXX';
const ENHANCED_CONVERSIONS = false;
// Without a timeout, one tag that hangs keeps the monitor from reporting its event.
const EVENT_TIMEOUT_MS = 2000;

window.dataLayer = window.dataLayer || [];

/** Shopify gives null for what it does not know; GA4 should not get the field at all. */
function push(message) {
  const timed = message.event ? { ...message, eventTimeout: EVENT_TIMEOUT_MS } : message;
  window.dataLayer.push(JSON.parse(JSON.stringify(timed, (_key, value) => value ?? undefined)));
}

// The page. This code runs in an iframe, whose own address and title are not the page's.

const EMAIL = /[^\s@/]+(@|%40)[^\s@/]+\.[a-z]{2,}/gi;
const PRIVATE_PARAMETER = /^(checkout|contact|customer)\[|^(e?mail|phone|key|token)$/i;

const redact = (text) => (text ?? '').replace(EMAIL, '[redacted]');

function cleanAddress(address) {
  if (!address) return '';
  const url = new URL(address);
  for (const [name, value] of [...url.searchParams]) {
    if (PRIVATE_PARAMETER.test(name) || redact(value) !== value) url.searchParams.delete(name);
  }
  url.pathname = redact(url.pathname).replace(/(\/account\/(reset|activate))\/.*/, '$1');
  url.hash = '';
  return url.href;
}

let page;

function pageOf(context) {
  const { location, referrer, title } = context.document;
  const address = cleanAddress(location.href);
  // The checkout changes its address without a load, and the document's referrer stays behind.
  const cameFrom = address === page?.page_location ? page.page_referrer : page?.page_location;
  page = {
    page_location: address,
    page_referrer: cameFrom ?? cleanAddress(referrer),
    page_title: redact(title),
  };
  return page;
}

// Consent

function consentOf(privacy) {
  const state = (isAllowed) => (isAllowed === true ? 'granted' : 'denied');
  const mayShare = privacy?.marketingAllowed && privacy.saleOfDataAllowed;
  return {
    analytics_storage: state(privacy?.analyticsProcessingAllowed),
    ad_storage: state(privacy?.marketingAllowed),
    ad_user_data: state(mayShare),
    ad_personalization: state(mayShare),
    functionality_storage: state(privacy?.preferencesProcessingAllowed),
    personalization_storage: state(privacy?.preferencesProcessingAllowed),
  };
}

let consent = consentOf(init.customerPrivacy);

// Click ids

const CLICK_COOKIE = '_gtmctl_click';
const CLICK_SECONDS = 90 * 24 * 60 * 60;
const COOKIE_WAIT_MS = 500;

function pick(query, names) {
  const given = new URLSearchParams(query);
  const valid = names.filter((name) => /^[\w.-]+$/.test(given.get(name) ?? ''));
  return Object.fromEntries(valid.map((name) => [name, given.get(name)]));
}

const clickIdsIn = (query) => pick(query, ['gclid', 'gbraid', 'wbraid']);
const landingQuery = init.context.document.location.search;
const landingClick = new URLSearchParams(clickIdsIn(landingQuery)).toString();

/**
 * Google's Ads tags read the frame's address and referrer, which repeat the page's path and query,
 * and look there for the ad click. Gives false if something private is still in them.
 */
function prepareFrame() {
  const isClean = (address) => cleanAddress(address) === (address ?? '').split('#')[0];
  const url = new URL(cleanAddress(window.location.href));
  const click = { ...clickIdsIn(landingQuery), ...pick(landingQuery, ['gclsrc', 'gad_source']) };
  for (const [name, value] of Object.entries(click)) url.searchParams.set(name, value);
  try {
    if (!isClean(document.referrer))
      Object.defineProperty(document, 'referrer', { value: cleanAddress(document.referrer) });
    if (url.href !== window.location.href) window.history.replaceState(null, '', url.href);
    return true;
  } catch (error) {
    console.warn("The frame's address could not be changed.", error);
    return isClean(window.location.href) && isClean(document.referrer);
  }
}

function setClickCookie(value, seconds) {
  const cookie = `${CLICK_COOKIE}=${value}; Max-Age=${seconds}; Path=/; SameSite=Lax; Secure`;
  browser.cookie.set(cookie).catch(console.warn);
}

function keepClick() {
  if (landingClick && consent.ad_storage === 'granted') setClickCookie(landingClick, CLICK_SECONDS);
}

/** A cookie that cannot be read must not cost the purchase. */
async function lastClick() {
  if (consent.ad_user_data !== 'granted') return {};
  const stored = browser.cookie.get(CLICK_COOKIE).catch(() => '');
  const timeout = new Promise((resolve) => setTimeout(resolve, COOKIE_WAIT_MS, ''));
  return clickIdsIn(landingClick || (await Promise.race([stored, timeout])) || '');
}

// Enhanced conversions

async function sha256(text) {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text));
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** Hashes of the buyer's email address and phone number, in the form that Google matches. */
async function userDataOf({ email, phone }) {
  if (!ENHANCED_CONVERSIONS || consent.ad_user_data !== 'granted') return undefined;
  const address = (email ?? '')
    .trim()
    .toLowerCase()
    .replace(/\.(?=.*@(gmail|googlemail)\.com$)/g, '');
  const number = (phone ?? '').replace(/[^\d+]/g, '');
  return {
    sha256_email_address: address ? await sha256(address) : undefined,
    // Google cannot match a number that has no country code.
    sha256_phone_number: number.startsWith('+') ? await sha256(number) : undefined,
  };
}

// Ecommerce, in GA4's terms

const MOST_ITEMS = 200;

// Three decimals, which some currencies have.
const round = (number) => Math.round(number * 1000) / 1000;
const amountOf = (money) => Number(money?.amount ?? 0);
const sum = (numbers) => round(numbers.reduce((total, number) => total + number, 0));
/** An id comes as 123, or as gid://shopify/Order/123. */
const plainId = (id) => (id ? String(id).split('/').pop() : undefined);

function itemOf(variant, quantity = 1, lineDiscount = 0) {
  const discount = lineDiscount / (quantity || 1);
  return {
    item_id: variant?.sku || plainId(variant?.id),
    item_name: variant?.product?.title,
    item_brand: variant?.product?.vendor || undefined,
    item_category: variant?.product?.type || undefined,
    item_variant: variant?.title || undefined,
    price: round(amountOf(variant?.price) - discount),
    discount: round(discount) || undefined,
    quantity,
  };
}

function fromCart(lines) {
  const known = (lines ?? []).filter((line) => line?.merchandise);
  if (known.length === 0) return undefined;
  const items = known.map(({ merchandise, quantity }) => itemOf(merchandise, quantity));
  return {
    currency: known[0].merchandise.price.currencyCode,
    value: sum(items.map(({ price, quantity }) => price * quantity)),
    items,
  };
}

function fromCollection({ id, title, productVariants }) {
  if (!productVariants?.length) return undefined;
  return {
    currency: productVariants[0].price.currencyCode,
    item_list_id: plainId(id),
    item_list_name: title,
    items: productVariants.map((variant, index) => ({ ...itemOf(variant), index })),
  };
}

function itemOfLine({ variant, title, quantity, discountAllocations, finalLinePrice }) {
  const discount = sum((discountAllocations ?? []).map(({ amount }) => amountOf(amount)));
  // A custom line, as on a draft order, has no variant.
  const item = variant
    ? itemOf(variant, quantity, discount)
    : { price: round(amountOf(finalLinePrice) / (quantity || 1)), quantity };
  return { ...item, item_name: item.item_name ?? title };
}

function fromCheckout(checkout) {
  const items = checkout.lineItems.map(itemOfLine);
  const codes = (checkout.discountApplications ?? []).filter((one) => one.type === 'DISCOUNT_CODE');
  return {
    currency: checkout.currencyCode ?? checkout.totalPrice?.currencyCode,
    // After discounts and before shipping, as GA4 defines it.
    value: checkout.subtotalPrice
      ? amountOf(checkout.subtotalPrice)
      : sum(items.map(({ price, quantity }) => price * quantity)),
    coupon: codes.map(({ title }) => title).join(',') || undefined,
    items,
  };
}

function pushEcommerce(event, context, ecommerce, more) {
  if (!ecommerce) return;
  // GTM merges pushes, so the items of the last event would show through.
  window.dataLayer.push({ ecommerce: null });
  const items = ecommerce.items.slice(0, MOST_ITEMS);
  push({ event, ...pageOf(context), ...more, ecommerce: { ...ecommerce, items } });
}

// Start. With no event, the first push is there for the tags that run on initialization.

push({ ...pageOf(init.context), consent });
keepClick();

push({ 'gtm.start': Date.now(), event: 'gtm.js' });
const script = document.createElement('script');
script.async = true;
script.src = `https://www.googletagmanager.com/gtm.js?id=${CONTAINER_ID}`;
if (prepareFrame()) document.head.appendChild(script);

api.customerPrivacy.subscribe('visitorConsentCollected', ({ customerPrivacy }) => {
  const before = consent;
  consent = consentOf(customerPrivacy);
  // Some banners report the stored choice again on every page.
  if (JSON.stringify(consent) === JSON.stringify(before)) return;
  if (before.ad_storage === 'granted' && consent.ad_storage === 'denied') setClickCookie('', 0);
  keepClick();
  push({ event: 'consent_update', consent });
  push({ event: 'consent_decision', consent });
});

analytics.subscribe('page_viewed', ({ context }) => {
  push({ event: 'page_view', ...pageOf(context) });
});

analytics.subscribe('search_submitted', ({ context, data }) => {
  push({ event: 'search', ...pageOf(context), search_term: redact(data.searchResult.query) });
});

/** Shopify's event: GA4's event, and its `ecommerce`. */
const ECOMMERCE_EVENTS = {
  collection_viewed: ['view_item_list', (data) => fromCollection(data.collection)],
  product_viewed: ['view_item', (data) => fromCart([{ merchandise: data.productVariant }])],
  product_added_to_cart: ['add_to_cart', (data) => fromCart([data.cartLine])],
  product_removed_from_cart: ['remove_from_cart', (data) => fromCart([data.cartLine])],
  cart_viewed: ['view_cart', (data) => fromCart(data.cart?.lines)],
  checkout_started: ['begin_checkout', (data) => fromCheckout(data.checkout)],
  checkout_shipping_info_submitted: [
    'add_shipping_info',
    ({ checkout }) => ({
      ...fromCheckout(checkout),
      shipping_tier: checkout.delivery?.selectedDeliveryOptions?.[0]?.title,
    }),
  ],
  payment_info_submitted: [
    'add_payment_info',
    ({ checkout }) => ({
      ...fromCheckout(checkout),
      payment_type: checkout.transactions?.[0]?.paymentMethod?.type,
    }),
  ],
};

for (const [name, [event, ecommerceOf]] of Object.entries(ECOMMERCE_EVENTS)) {
  analytics.subscribe(name, ({ context, data }) =>
    pushEcommerce(event, context, ecommerceOf(data)),
  );
}

analytics.subscribe('checkout_completed', async ({ context, data: { checkout } }) => {
  const isFirstOrder = checkout.order?.customer?.isFirstOrder;
  const ecommerce = {
    ...fromCheckout(checkout),
    transaction_id: plainId(checkout.order?.id) ?? checkout.token,
    tax: amountOf(checkout.totalTax),
    shipping: amountOf(checkout.shippingLine?.price),
  };
  pushEcommerce('purchase', context, ecommerce, {
    customer_type: { true: 'new', false: 'returning' }[isFirstOrder],
    click_ids: await lastClick(),
    user_data: await userDataOf(checkout).catch(console.warn),
  });
});
