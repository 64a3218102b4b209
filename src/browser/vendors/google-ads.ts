import { googleConsent, queryOf, renamed, type Vendor } from './vendor.js';

const CONVERSION =
  /\/(?:pagead|ccm)\/(conversion|1p-conversion|viewthroughconversion|1p-user-list|form-data)\/(\d+)/;
/** Page views, and the audiences that Google Analytics shares with Ads. */
const OTHER = /\/(ccm\/(s\/)?collect|rmkt\/collect|pagead\/landing|ads\/ga-audiences)\b/;
const NAMES = { label: 'label', value: 'value', currency_code: 'currency', oid: 'transaction_id' };

export const googleAds: Vendor = {
  id: 'google-ads',
  title: 'Google Ads',
  purpose: 'ad_storage',
  cookies: /^(_gcl_\w+|_gac_.+|FPAU|FPGCL\w+)$/,
  mirrors: ['label'],
  decode({ url, query }) {
    const [, path, id] = CONVERSION.exec(url.pathname) ?? [];
    if (!path && !OTHER.test(url.pathname)) return undefined;
    const { event, ...data } = queryOf((query.data ?? '').replaceAll(';', '&'));
    return [
      {
        id: id ? `AW-${id}` : query.tid,
        event: query.label ? 'conversion' : (query.en ?? event),
        params: { ...data, ...renamed(query, NAMES) },
        fields: query,
        consent: googleConsent(query),
      },
    ];
  },
};
