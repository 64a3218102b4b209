import { mapValues } from '../../model/objects.js';
import type { Fields } from '../recording.js';
import { googleConsent, matching, queryOf, renamed, type Query, type Vendor } from './vendor.js';

const NAMES = {
  cu: 'currency',
  dl: 'page_location',
  dt: 'page_title',
  dr: 'page_referrer',
  uid: 'user_id',
};
const ITEM_NAMES = {
  id: 'item_id',
  nm: 'item_name',
  br: 'item_brand',
  ca: 'item_category',
  c2: 'item_category2',
  c3: 'item_category3',
  c4: 'item_category4',
  c5: 'item_category5',
  va: 'item_variant',
  pr: 'price',
  qt: 'quantity',
  cp: 'coupon',
  ds: 'discount',
  af: 'affiliation',
  ln: 'item_list_name',
  li: 'item_list_id',
  lp: 'index',
  lo: 'location_id',
  pi: 'promotion_id',
  pn: 'promotion_name',
  cn: 'creative_name',
  cs: 'creative_slot',
};

const asNumber = (text: string) => (text !== '' && Number.isFinite(+text) ? +text : text);

/** `idA~nmB~k0size~v0XL`, in which a tilde of the text is doubled. */
function itemOf(text: string): Fields {
  const parts = (text.match(/(?:[^~]|~~)+/g) ?? []).map((part) => part.replaceAll('~~', '~'));
  const codes = Object.fromEntries(parts.map((part) => [part.slice(0, 2), part.slice(2)]));
  const custom = Object.entries(matching(codes, /^k(.)$/));
  return {
    ...Object.fromEntries(custom.map(([index, name]) => [name, codes[`v${index}`]])),
    ...renamed(codes, ITEM_NAMES),
    ...renamed(mapValues(matching(codes, /^(pr|qt|ds|lp)$/), asNumber), ITEM_NAMES),
  };
}

function paramsOf(fields: Query): Fields {
  const items = Object.values(matching(fields, /^pr(\d+)$/)).map(itemOf);
  const user = matching(fields, /^upn?\.(.+)/);
  return {
    ...matching(fields, /^ep\.(.+)/),
    ...mapValues(matching(fields, /^epn\.(.+)/), asNumber),
    ...renamed(fields, NAMES),
    ...(items.length > 0 && { items }),
    ...(Object.keys(user).length > 0 && { user_properties: user }),
  };
}

export const ga4: Vendor = {
  id: 'ga4',
  title: 'GA4',
  purpose: 'analytics_storage',
  cookies: /^(_ga|_ga_\w+|FPID|FPLC)$/,
  decode({ url, body }) {
    // A batch has its shared fields in the address, and a line for each event in the body.
    const shared = queryOf(url.search);
    const isGa4 = shared.v === '2' && shared.tid?.startsWith('G-');
    if (!isGa4 && !/\/g\/(s\/)?collect$/.test(url.pathname)) return undefined;
    const lines = body.split(/\r?\n/).filter(Boolean);
    return (lines.length > 0 ? lines : ['']).map((line) => {
      const fields = { ...shared, ...queryOf(line) };
      const consent = googleConsent(fields);
      return { id: fields.tid, event: fields.en, params: paramsOf(fields), fields, consent };
    });
  },
};
