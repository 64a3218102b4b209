import { googleConsent, queryOf, renamed, type Vendor } from './vendor.js';

const CONVERSION =
  /\/(?:pagead|ccm)\/(conversion|1p-conversion|viewthroughconversion|1p-user-list|form-data)\/(\d+)/;
const NAMES = { label: 'label', value: 'value', currency_code: 'currency', oid: 'transaction_id' };

export const googleAds: Vendor = {
  id: 'google-ads',
  title: 'Google Ads',
  purpose: 'ad_storage',
  cookies: /^(_gcl_\w+|_gac_.+|FPAU|FPGCL\w+)$/,
  mirrors: ['label'],
  decode({ url, query }) {
    const [, path, id] = CONVERSION.exec(url.pathname) ?? [];
    if (!path && !/\/(ccm\/collect|rmkt\/collect|pagead\/landing)\b/.test(url.pathname))
      return undefined;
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
