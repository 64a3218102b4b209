import type { Entity } from '../../../../model/entity.js';
import { own } from '../../../../model/objects.js';
import { urlComponent } from '../../../template/guest/url.js';
import type { PageState } from '../state.js';
import { Unknown } from '../unknown.js';

const ELEMENT_KEYS = {
  Element: 'element',
  Classes: 'elementClasses',
  Id: 'elementId',
  Target: 'elementTarget',
  Url: 'elementUrl',
  Text: 'elementText',
};
const SAME_NAME = `errorMessage errorUrl newHistoryState oldHistoryState videoProvider videoUrl
  videoTitle videoDuration videoPercent videoVisible videoStatus videoCurrentTime`.split(/\s+/);

/** The built-in variables that read a `gtm.` key of the data layer. */
const KEYS: Record<string, string> = {
  ...Object.fromEntries(
    Object.entries(ELEMENT_KEYS).flatMap(([part, key]) => [
      [`click${part}`, key],
      [`form${part}`, key],
    ]),
  ),
  ...Object.fromEntries(SAME_NAME.map((name) => [name, name])),
  errorLine: 'errorLineNumber',
  newHistoryFragment: 'newUrlFragment',
  oldHistoryFragment: 'oldUrlFragment',
  newHistoryUrl: 'newUrl',
  oldHistoryUrl: 'oldUrl',
  historySource: 'historyChangeSource',
  scrollDepthThreshold: 'scrollThreshold',
  scrollDepthUnits: 'scrollUnits',
  scrollDepthDirection: 'scrollDirection',
  elementVisibilityRatio: 'visibleRatio',
  elementVisibilityTime: 'visibleTime',
  elementVisibilityFirstTime: 'visibleFirstTime',
  elementVisibilityRecentTime: 'visibleLastTime',
};

export const containerVersion = ({ visitor }: PageState) => visitor.containerVersion ?? '1';

const READERS: Record<string, (page: PageState) => unknown> = {
  pageUrl: ({ container, url }) => urlComponent(container.host, url, {}),
  pageHostname: ({ container, url }) => urlComponent(container.host, url, { component: 'HOST' }),
  pagePath: ({ container, url }) => urlComponent(container.host, url, { component: 'PATH' }),
  referrer: ({ container, referrer }) => urlComponent(container.host, referrer, {}),
  event: ({ event }) => event.name,
  containerId: ({ container }) => container.id,
  containerVersion,
  debugMode: () => false,
  htmlId: ({ container, tag }) => tag && container.tagIds.get(tag.name),
};

export function builtInValue(page: PageState, { type = '' }: Pick<Entity, 'type'>): unknown {
  const key = own(KEYS, type);
  if (key) return page.model.get(`gtm.${key}`);
  const read = own(READERS, type);
  if (read) return read(page);
  return new Unknown('only a real browser has its value; give it one under `stubs.variables`');
}
