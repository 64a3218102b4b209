/** As much of `document` as needs no markup: cookies, the address, and the loading of scripts. */
import { isCallable, own, type Fields } from '../../../template/guest/values.js';
import type { PageState } from '../state.js';
import { defer, request } from '../code/run.js';
import { partialObject, throwUnknown } from '../unknown.js';

export const titleOf = ({ tab }: PageState) =>
  tab.title ?? throwUnknown("it reads the page's title, and the load step has no `title`");

export function locationOf(page: PageState): object {
  const parts: Fields = {
    ...page.container.host.parseUrl(page.tab.url),
    toString: () => page.tab.url,
  };
  delete parts.query;
  return partialObject('location', parts);
}

function writeCookie({ visitor }: PageState, text: string): void {
  const [, name = '', value = ''] = /^([^=;]*)=?([^;]*)/.exec(text) ?? [];
  const [maxAge, expires] = [/;\s*max-age=([^;]*)/i, /;\s*expires=([^;]*)/i].map(
    (pattern) => pattern.exec(text)?.[1],
  );
  const isExpired = maxAge ? Number(maxAge) <= 0 : Date.parse(expires ?? '') <= visitor.clock.now;
  if (isExpired) visitor.cookies.delete(name.trim());
  else visitor.cookies.set(name.trim(), value.trim());
}

function load(page: PageState, element: Fields): Fields {
  if (typeof own(element, 'src') !== 'string') throwUnknown('it adds an element to the page');
  request(page, String(element.tagName), String(element.src));
  defer(page, () => {
    const onload = own(element, 'onload');
    if (isCallable(onload)) onload.call(element);
  });
  return element;
}

/** An image loads when it gets its `src`; a script or a frame, when it is inserted. */
export function newElement(page: PageState, name: string): object {
  const tagName = String(name).toUpperCase();
  if (!['SCRIPT', 'IMG', 'IFRAME'].includes(tagName))
    throwUnknown(`it creates a <${name}> element`);
  const members: Fields = {
    tagName,
    style: {},
    dataset: {},
    setAttribute: (key: string, value: unknown) => void (members[key] = value),
  };
  if (tagName === 'IMG') {
    const set = (src: unknown) => load(page, { ...members, src: String(src) });
    Object.defineProperty(members, 'src', { set });
  }
  return partialObject(name, members);
}

export function documentOf(page: PageState): object {
  const insert = (element: Fields) => (element.tagName === 'IMG' ? element : load(page, element));
  const parent = (name: string) =>
    partialObject(name, { appendChild: insert, insertBefore: insert });
  const [head, body] = [parent('document.head'), parent('document.body')];
  // Every page has these three, and vendors' snippets look for one of them to insert a script.
  const standardElements = { head, body, script: partialObject('script', { parentNode: head }) };
  return partialObject('document', {
    head,
    body,
    createElement: (name: string) => newElement(page, name),
    getElementsByTagName: (name: string) =>
      partialObject(`document.getElementsByTagName('${name}')`, {
        0: own(standardElements, name) ?? throwUnknown(`it looks for <${name}> elements`),
      }),
    referrer: page.tab.referrer,
    domain: page.container.host.parseUrl(page.tab.url)?.hostname,
    get title() {
      return titleOf(page);
    },
    get URL() {
      return page.tab.url;
    },
    get location() {
      return locationOf(page);
    },
    get readyState() {
      return page.tab.readyState;
    },
    get cookie() {
      return Array.from(page.visitor.cookies, (pair) => pair.join('=')).join('; ');
    },
    set cookie(text) {
      writeCookie(page, String(text));
    },
  });
}
