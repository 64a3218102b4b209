/** The Auto-Event variable. Unlike the built-in variables, it reads version 2 of the data layer, as of the event. */
import { own } from '../../../../model/objects.js';
import type { Fields } from '../../../template/guest/values.js';
import type { PageState } from '../state.js';
import { requireKnown, Unknown } from '../unknown.js';
import { elementText } from '../window/element.js';
import { addressPart, isOutbound, type Field } from './address.js';

const KEYS: Record<string, string> = {
  ELEMENT: 'element',
  CLASSES: 'elementClasses',
  ID: 'elementId',
  TARGET: 'elementTarget',
  HISTORY_NEW_URL_FRAGMENT: 'newUrlFragment',
  HISTORY_OLD_URL_FRAGMENT: 'oldUrlFragment',
  HISTORY_NEW_STATE: 'newHistoryState',
  HISTORY_OLD_STATE: 'oldHistoryState',
  HISTORY_CHANGE_SOURCE: 'historyChangeSource',
};

interface EventElement {
  tagName: string;
  getAttribute(name: unknown): unknown;
}

/** `fallback` gives the default. It replaces an empty text, address or attribute, but no empty id. */
export function autoEventValue(page: PageState, field: Field, fallback: () => unknown): unknown {
  const part = String(field('varType'));
  const read = (key: string) => own(requireKnown(page.event.kept.gtm) as Fields | undefined, key);
  const key = own(KEYS, part);
  if (key) return read(key) === undefined ? fallback() : read(key);
  if (part === 'URL') {
    const address: unknown = read('elementUrl') || fallback() || '';
    const url = String(address);
    const component = field('component') ?? 'URL';
    // Unlike a URL variable, it keeps the fragment of a whole address.
    if (component === 'URL') return url;
    if (component !== 'IS_OUTBOUND') return addressPart(page, url, field);
    return isOutbound(page, url, String((field('affiliatedDomains') as string | undefined) ?? ''));
  }
  const element = read('element') as EventElement | undefined;
  if (part === 'TEXT') return (element && elementText(element)) || fallback();
  if (part === 'TAG_NAME') return element?.tagName || fallback();
  if (part === 'ATTRIBUTE') return element?.getAttribute(field('attribute')) || fallback() || '';
  return new Unknown(`${part} is not simulated`);
}
