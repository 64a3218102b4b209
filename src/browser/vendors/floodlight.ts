import { googleConsent, matching, queryOf, type Vendor } from './vendor.js';

export const floodlight: Vendor = {
  id: 'floodlight',
  title: 'Floodlight',
  purpose: 'ad_storage',
  cookies: /^(IDE|DSID|FLC)$/,
  mirrors: ['type', 'ord', 'num'],
  decode({ url, query }) {
    const inPath = /\/(?:activity[ij]?[;/]|ddm\/fls\/\w\/)(.*)/.exec(url.pathname)?.[1];
    const fields = { ...query, ...queryOf((inPath ?? '').replaceAll(';', '&')) };
    if (inPath === undefined || !fields.src || !fields.cat) return undefined;
    const params = matching(fields, /^(type|cat|ord|qty|cost|u\d+)$/);
    const consent = googleConsent(fields);
    return [{ id: `DC-${fields.src}`, event: fields.cat, params, fields, consent }];
  },
};
