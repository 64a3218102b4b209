/** The globals of a page: those that we model, those that only a browser has, and the page's own. */
import { isCallable, type Fields } from '../../../template/guest/values.js';
import { VALUE_OF } from '../code/custom-code.js';
import { modelInterface } from '../data-layer/messages.js';
import { documentOf, locationOf, newElement } from './document.js';
import { defineGetter, defineGlobal, resetGlobals } from './globals.js';
import type { PageState } from '../state.js';
import { drainAll } from '../data-layer/queue.js';
import { SHORTEST_INTERVAL } from '../triggers/listeners.js';
import { defer } from '../code/run.js';
import { requireKnown, throwUnknown } from '../unknown.js';
import { atob, btoa, storageOf, urlClassesOf } from './web-classes.js';

const LONGEST_DATA_LAYER = 300;
const BROWSER_ONLY = `navigator screen history performance crypto top parent opener frames name
  innerWidth innerHeight outerWidth outerHeight scrollX scrollY pageXOffset pageYOffset
  devicePixelRatio matchMedia getComputedStyle getSelection addEventListener removeEventListener
  dispatchEvent postMessage requestAnimationFrame requestIdleCallback queueMicrotask Promise fetch
  XMLHttpRequest WebSocket Event CustomEvent Element HTMLElement Node NodeList MutationObserver
  IntersectionObserver PerformanceObserver ResizeObserver DOMParser FormData Blob TextEncoder
  TextDecoder Intl indexedDB cookieStore structuredClone open alert confirm jQuery $`;

function dataLayerOf({ tab }: PageState): unknown[] {
  const messages: unknown[] = [];
  function push(...added: unknown[]) {
    const queued = added.map((message) => ({ message, pushedBy: tab.tag }));
    for (const { queue } of tab.pages) queue.push(...queued);
    messages.splice(messages.length, 0, ...added);
    messages.splice(0, messages.length - LONGEST_DATA_LAYER);
    drainAll(tab);
    return true;
  }
  return Object.defineProperty(messages, 'push', { value: push, writable: true });
}

function timersOf(page: PageState): Fields {
  const { clock } = page.visitor;
  const intervals = new Map<unknown, number>();
  const clear = (id: unknown) => clock.cancel(intervals.get(id) ?? id);
  const task = (work: unknown, args: unknown[]) => () =>
    isCallable(work) ? work(...args) : throwUnknown('it sets a timer with a text');
  return {
    setTimeout: (work: unknown, delay: unknown, ...args: unknown[]) =>
      defer(page, task(work, args), Number(delay)),
    setInterval(work: unknown, delay: unknown, ...args: unknown[]) {
      const period = Math.max(Number(delay) || 0, SHORTEST_INTERVAL);
      const tick = () => {
        intervals.set(id, defer(page, tick, period));
        task(work, args)();
      };
      const id = defer(page, tick, period);
      return id;
    },
    clearTimeout: clear,
    clearInterval: clear,
  };
}

export function openWindow(page: PageState, own: Fields): void {
  const { visitor, container } = page;
  resetGlobals();
  for (const name of BROWSER_ONLY.split(/\s+/)) {
    defineGetter(name, () =>
      throwUnknown(`it uses window.${name}, which the load step's \`globals\` lack`),
    );
  }
  defineGetter('location', () => locationOf(page));
  Math.random = () => visitor.random();
  Date.now = () => visitor.clock.now;
  const quiet = () => undefined;
  const report = (ok: boolean) => (id: unknown) => page.tab.htmlReports[Number(id) - 1]?.(ok);
  const globals = {
    window: globalThis,
    self: globalThis,
    origin: container.host.parseUrl(page.tab.url)?.origin,
    atob,
    btoa,
    document: documentOf(page),
    dataLayer: dataLayerOf(page),
    google_tag_manager: Object.fromEntries(
      page.tab.pages.map((one) => [
        one.container.id,
        {
          dataLayer: modelInterface(one),
          onHtmlSuccess: report(true),
          onHtmlFailure: report(false),
        },
      ]),
    ),
    localStorage: storageOf(visitor.localStorage),
    sessionStorage: storageOf(visitor.sessionStorage),
    console: new Proxy({}, { get: () => quiet }),
    Image: function () {
      return newElement(page, 'img');
    },
    Date: new Proxy(Date, {
      construct: (Real, args) =>
        Reflect.construct(Real, args.length > 0 ? args : [visitor.clock.now]) as object,
      apply: (Real) => new Real(visitor.clock.now).toString(),
    }),
    [VALUE_OF]: (index: number) => requireKnown(page.tab.scriptValues[index]),
    ...timersOf(page),
    ...urlClassesOf(page),
    ...own,
  };
  for (const [name, value] of Object.entries(globals)) defineGlobal(name, value);
}
