import { fieldsOf, renamed, textIn, type Vendor } from './vendor.js';

const NAMES = { conversionId: 'conversion_id', url: 'page_location' };

export const linkedin: Vendor = {
  id: 'linkedin',
  title: 'LinkedIn',
  purpose: 'ad_storage',
  cookies: /^(li_fat_id|li_sugr|ln_or|UserMatchHistory|AnalyticsSyncHistory)$/,
  mirrors: ['conversionId'],
  decode({ url, query, json }) {
    // A shop may have a /collect?pid= of its own.
    const isTag = query.pid && (query.fmt ?? query.url ?? query.conversionId);
    if (/\/collect\/?$/.test(url.pathname) && isTag) {
      const event = query.conversionId ? 'conversion' : 'page_view';
      return [{ id: query.pid, event, params: renamed(query, NAMES), fields: query }];
    }
    const fields = fieldsOf(json);
    if (!url.pathname.endsWith('/wa/') || !Array.isArray(fields.pids)) return undefined;
    const [id, event] = [textIn(fields.pids[0]), textIn(fields.signalType)];
    return [{ id, event, params: renamed(fields, NAMES), fields }];
  },
};
