import { fieldsOf, textIn, type Vendor } from './vendor.js';

export const tiktok: Vendor = {
  id: 'tiktok',
  title: 'TikTok',
  purpose: 'ad_storage',
  cookies: /^(_ttp|_tt_enable_cookie|ttcsid.*|ttclid)$/,
  decode({ url, json }) {
    if (!/\/api\/v\d\/pixel(\/\w+)?\/?$/.test(url.pathname)) return undefined;
    const { batch } = fieldsOf(json);
    return (Array.isArray(batch) ? batch : [json]).map(fieldsOf).map((fields) => ({
      id: textIn(fieldsOf(fieldsOf(fields.context).pixel).code),
      event: textIn(fields.event),
      params: fieldsOf(fields.properties),
      fields,
    }));
  },
};
