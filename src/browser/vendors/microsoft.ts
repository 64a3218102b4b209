import { renamed, type Vendor } from './vendor.js';

const NAMES = {
  gv: 'revenue_value',
  gc: 'currency',
  ec: 'event_category',
  el: 'event_label',
  ev: 'event_value',
  p: 'page_location',
};

export const microsoft: Vendor = {
  id: 'microsoft',
  title: 'Microsoft Advertising',
  purpose: 'ad_storage',
  cookies: /^(_uetsid|_uetvid|_uetmsclkid|MUID)$/,
  decode({ url, query }) {
    if (!/\/actionp?\/0$/.test(url.pathname) || !query.ti) return undefined;
    const event = query.ea ?? query.evt;
    return [{ id: query.ti, event, params: renamed(query, NAMES), fields: query }];
  },
};
