import { fieldsOf, matching, textIn, type Vendor } from './vendor.js';

export const meta: Vendor = {
  id: 'meta',
  title: 'Meta',
  purpose: 'ad_storage',
  cookies: /^(_fbp|_fbc)$/,
  mirrors: [],
  decode({ url, query, json }) {
    if (
      /\/(tr|privacy_sandbox\/pixel\/register\/trigger)\/?$/.test(url.pathname) &&
      query.id &&
      query.ev
    ) {
      const params = matching(query, /^cd\[(.+)\]$/);
      return [{ id: query.id, event: query.ev, params, fields: query }];
    }
    // The copy for a Conversions API gateway, which may be on any host.
    const fields = fieldsOf(json);
    const [id, event] = [textIn(fields['fb.pixel_id']), textIn(fields.event_name)];
    return id && event ? [{ id, event, params: fieldsOf(fields.custom_data), fields }] : undefined;
  },
};
