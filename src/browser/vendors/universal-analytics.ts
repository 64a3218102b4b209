import { googleConsent, renamed, type Vendor } from './vendor.js';

const NAMES = { ec: 'category', ea: 'action', el: 'label', ev: 'value', dl: 'page_location' };

export const universalAnalytics: Vendor = {
  id: 'universal-analytics',
  title: 'Universal Analytics',
  purpose: 'analytics_storage',
  cookies: /^(_gid|_gat(_.+)?|_dc_gtm_.+|__utm[a-z])$/,
  decode({ query }) {
    if (query.v !== '1' || !query.tid?.startsWith('UA-')) return undefined;
    const [params, consent] = [renamed(query, NAMES), googleConsent(query)];
    return [{ id: query.tid, event: query.t, params, fields: query, consent }];
  },
};
