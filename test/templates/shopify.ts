/** Sample customer events, and a stand-in for the frame in which Shopify runs a custom pixel. */
import { runInNewContext } from 'node:vm';
import { project } from '../support/cli.js';

export const SANDBOX = 'https://shop.example/web-pixels@1a2b/custom/web-pixel-1@1/sandbox/modern/';

export const privacy = (isAllowed: boolean, more = {}) => ({
  analyticsProcessingAllowed: isAllowed,
  marketingAllowed: isAllowed,
  preferencesProcessingAllowed: isAllowed,
  saleOfDataAllowed: isAllowed,
  ...more,
});

const euros = (amount: number) => ({ amount, currencyCode: 'EUR' });

export const mug = {
  id: '4401',
  sku: 'MUG-BLUE',
  title: 'Blue',
  price: euros(19.9),
  image: null,
  product: { id: '71', title: 'Mug', vendor: 'Kiln', type: 'Kitchen', url: '/products/mug' },
};
export const card = {
  id: 'gid://shopify/ProductVariant/4402',
  sku: null,
  title: null,
  price: euros(5),
  image: null,
  product: { id: '72', title: 'Card', vendor: '', type: null, url: null },
};

export const cartLine = { merchandise: mug, quantity: 3, cost: { totalAmount: euros(59.7) } };

const code = { type: 'DISCOUNT_CODE', title: 'SPRING', targetType: 'LINE_ITEM' };
const address = { firstName: 'Buyer', lastName: 'Sample', address1: '1 Sample Way', zip: '10115' };

export const checkout = {
  token: 'c0ffee',
  email: 'buyer@mail.example',
  phone: '+15555550100',
  billingAddress: address,
  shippingAddress: address,
  currencyCode: 'EUR',
  lineItems: [
    {
      title: 'Mug',
      quantity: 3,
      variant: mug,
      discountAllocations: [{ amount: euros(6), discountApplication: code }],
    },
    { title: 'Card', quantity: 1, variant: card, discountAllocations: [] },
  ],
  discountApplications: [code, { type: 'AUTOMATIC', title: 'Free wrapping' }],
  delivery: { selectedDeliveryOptions: [{ title: 'Express', type: 'shipping' }] },
  transactions: [{ gateway: 'shopify_payments', paymentMethod: { type: 'creditCard' } }],
  shippingLine: { price: euros(4.9) },
  subtotalPrice: euros(58.7),
  totalTax: euros(11.15),
  totalPrice: euros(74.75),
  order: null,
};
export const order = {
  ...checkout,
  order: { id: 'gid://shopify/OrderIdentity/5001', customer: { id: '9', isFirstOrder: true } },
};

export const PERSONAL = /buyer|sample|5555550100|10115/i;

function contextOf(address: string, referrer: string, title: string) {
  const { href, search } = new URL(address);
  return { document: { location: { href, search }, referrer, title } };
}

/** Runs what `gtmctl pixel` prints. `cookies` are those of the shop's page, and outlive it. */
export async function openPixel({
  url = 'https://shop.example/products/mug',
  referrer = 'https://search.example/',
  title = 'Mug',
  customerPrivacy = privacy(true),
  files = {},
  frame = SANDBOX,
  isAddressFixed = false,
  cookies = new Map<string, string>(),
  readCookie = async (name: string) => cookies.get(name) ?? '',
} = {}) {
  const listeners = new Map();
  const subscribe = (name, listener) => listeners.set(name, listener);
  const scripts = [];
  const location = { href: frame };
  const history = {
    replaceState(_state, _title, href) {
      if (isAddressFixed) throw new Error('SecurityError');
      location.href = href;
    },
  };
  /** What a script can see of the page at the moment that it is added. */
  const seen = [];
  const appendChild = ({ src }) => {
    scripts.push(src);
    seen.push(location.href, document.referrer);
  };
  const document = { referrer: url, createElement: () => ({}), head: { appendChild } };
  const window = { location, history, dataLayer: undefined };
  async function set(cookie: string) {
    const [, name, value] = /^([^=]+)=([^;]*)/.exec(cookie);
    if (cookie.includes('Max-Age=0;')) cookies.delete(name);
    else cookies.set(name, value);
  }

  runInNewContext((await project(files).run('pixel --container GTM-AAAAAAA')).stdout, {
    analytics: { subscribe },
    api: { customerPrivacy: { subscribe } },
    browser: { cookie: { get: readCookie, set } },
    init: { context: contextOf(url, referrer, title), customerPrivacy },
    document,
    window,
    console: { warn() {} },
    crypto,
    TextEncoder,
    setTimeout,
    URL,
    URLSearchParams,
  });

  const pushes = (from = 0) => structuredClone(window.dataLayer.slice(from));
  /** Gives what the event made the pixel push. */
  async function raise(name: string, event: object) {
    const before = window.dataLayer.length;
    await listeners.get(name)({ name, ...event });
    return pushes(before);
  }
  return {
    scripts,
    seen,
    location,
    cookies,
    pushes,
    emit: (name: string, data = {}, at = url) =>
      raise(name, { data, context: contextOf(at, referrer, title) }),
    choose: (choice: object) => raise('visitorConsentCollected', { customerPrivacy: choice }),
  };
}
