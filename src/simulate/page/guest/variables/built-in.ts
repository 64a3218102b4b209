import type { Entity } from '../../../../model/entity.js';
import { own } from '../../../../model/objects.js';
import type { PageState } from '../state.js';
import { Unknown } from '../unknown.js';
import { addressPart, componentField, pageAddress, referrerPart } from './address.js';
import { autoEventValue } from './auto-event.js';

const ELEMENT_KEYS = {
  Element: 'element',
  Classes: 'elementClasses',
  Id: 'elementId',
  Target: 'elementTarget',
  Url: 'elementUrl',
};
const SAME_NAME = `errorMessage errorUrl newHistoryState oldHistoryState videoProvider videoUrl
  videoTitle videoDuration videoPercent videoVisible videoStatus videoCurrentTime`.split(/\s+/);

/** The built-in variables that read a `gtm.` key, in version 1 of the data layer. */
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

const pagePart = (component: string) => (page: PageState) =>
  addressPart(page, pageAddress(page, 'url'), componentField(component));
const text = (page: PageState) =>
  autoEventValue(
    page,
    () => 'TEXT',
    () => undefined,
  );

const READERS: Record<string, (page: PageState) => unknown> = {
  pageUrl: pagePart('URL'),
  pageHostname: pagePart('HOST'),
  pagePath: pagePart('PATH'),
  referrer: (page) => referrerPart(page, componentField('URL')),
  clickText: text,
  formText: text,
  event: ({ event }) => event.name,
  containerId: ({ container }) => container.id,
  containerVersion,
  debugMode: () => false,
  htmlId: ({ tab }) => (tab.tag ? String(tab.htmlReports.length) : undefined),
};

const MADE_OF: Record<string, string> = {
  pageUrl: 'u',
  pageHostname: 'u',
  pagePath: 'u',
  referrer: 'f',
  event: 'e',
  clickText: 'aev',
  formText: 'aev',
  containerId: 'cid',
  containerVersion: 'ctv',
  debugMode: 'dbg',
  htmlId: 'hid',
  randomNumber: 'r',
};

/** The type of variable that a built-in one is made of, by which a page can forbid it. */
export const underlyingType = ({ type = '' }: Entity) => own(MADE_OF, type) ?? 'v';

export function builtInValue(page: PageState, { type = '' }: Pick<Entity, 'type'>): unknown {
  const key = own(KEYS, type);
  if (key) return page.model.get(`gtm.${key}`, 1);
  const read = own(READERS, type);
  if (read) return read(page);
  return new Unknown('only a real browser has its value; give it one under `stubs.variables`');
}
