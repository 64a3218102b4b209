import type { Fields, TagStatus } from '../recording.js';
import type { watchConsent } from './consent.js';
import type { Reporter } from './reporter.js';
import type { Element, Recorder, Window } from './window.js';

export interface LayerOptions {
  /** No container will run, so the recorder raises its page events and calls the page back. */
  standsIn: boolean;
  /** A container reports on an event after this long, even if a tag has not finished. */
  eventTimeout: number;
}

type Callback = (...args: unknown[]) => unknown;

/** Records the pushes, the containers, and the tags that each reports through `eventCallback`. */
export function watchDataLayer(
  window: Window,
  out: Reporter,
  consent: ReturnType<typeof watchConsent>,
  { standsIn, eventTimeout }: LayerOptions,
): Pick<Recorder, 'check' | 'push'> {
  const { document } = window;
  const pageId = Math.random().toString(36).slice(2, 8);
  const layers = new Set<string>();
  const wrapped = new WeakSet<object>();
  const reported = new Set<string>();
  /** Script address → container. */
  const scripts = new Map<string, string>();
  /** Our callback → the page's own, for a message that is pushed again. */
  const ownCallbacks = new WeakMap<object, unknown>();
  const awaited = new Set<string>();
  let count = 0;
  let mainLayer = 'dataLayer';
  let [hasLoaded, isInCallback] = [false, false];

  const isNew = (key: string) => !reported.has(key) && Boolean(reported.add(key));
  const running = () =>
    Object.keys(window.google_tag_manager ?? {}).filter((id) => /^GTM-/.test(id));

  /** The container whose script is on the stack. */
  function pusher(): string | undefined {
    if (isInCallback || standsIn) return undefined;
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 100;
    const frames = String(new Error().stack).split('\n');
    Error.stackTraceLimit = limit;
    // Each container wraps `push`, so those frames are there whoever pushes.
    const callers = frames.filter((frame) => !/\bat \S*\.push /.test(frame)).join();
    return [...scripts].find(([src]) => callers.includes(src))?.[1];
  }

  function addCallback(
    holder: Fields,
    [callbackKey, timeoutKey]: [string, string],
    push: string,
    event: string,
  ) {
    const given = holder[callbackKey];
    const own =
      typeof given === 'function' && ownCallbacks.has(given) ? ownCallbacks.get(given) : given;
    function callPage(self: unknown, args: unknown[]): unknown {
      isInCallback = true;
      try {
        return typeof own === 'function' ? (own as Callback).apply(self, args) : undefined;
      } finally {
        isInCallback = false;
      }
    }
    if (standsIn) {
      if (own) window.setTimeout(() => callPage(window, [[...scripts.values()][0]]));
      return;
    }
    function callback(this: unknown, ...args: unknown[]): unknown {
      const [container, data] = args as [unknown, { tags?: TagStatus[] } | TagStatus[] | undefined];
      const tags = Array.isArray(data) ? data : data?.tags;
      // Google's gtag library reports too, with tag ids of its own.
      if (typeof container === 'string' && /^GTM-/.test(container) && tags) {
        awaited.delete(push);
        const statuses = tags.map(({ id, name, status }) => ({ id: String(id), name, status }));
        out.report({ kind: 'tags', push, event, container, tags: statuses });
      }
      // Some builds call back with nothing, and their tags stay unobserved.
      if (args.length === 0) awaited.delete(push);
      return callPage(this, args);
    }
    ownCallbacks.set(callback, own);
    // A frozen message takes no callback, and its tags stay unobserved.
    if (!Reflect.set(holder, callbackKey, callback)) return;
    if (!own) holder[timeoutKey] ??= eventTimeout;
    awaited.add(push);
  }

  function record(pushed: unknown, layer: string, isLost: boolean): void {
    // GTM wraps what a template pushes.
    const unwrap = (pushed as Fields | undefined)?.getUntrustedMessageValue;
    const message = (typeof unwrap === 'function' ? unwrap.call(pushed) : pushed) as Fields;
    if (typeof message !== 'object' || !message) return;
    const isGtag = Object.prototype.toString.call(message) === '[object Arguments]';
    const data = out.snapshot(
      isGtag ? Array.from(message as unknown as unknown[]) : message,
    ) as Fields;
    if (typeof data !== 'object') return;
    delete data['gtm.uniqueEventId'];
    if (data.eventTimeout === eventTimeout) delete data.eventTimeout;
    const name = isGtag ? data[0] === 'event' && data[1] : data.event;
    const event = name && typeof name === 'string' ? name : undefined;
    const id = `${pageId}-${++count}`;
    consent.check();
    out.reportWithAnswers({ kind: 'push', id, event, data, isGtag, by: pusher(), layer, isLost });
    if (isLost) return;
    if (isGtag && data[0] === 'consent') consent.command(data[1], data[2] as Fields);
    if (event && isGtag) {
      const params = { ...(message[2] as Fields) };
      addCallback(params, ['event_callback', 'event_timeout'], id, event);
      Object.assign(message, { 2: params, length: Math.max(3, message.length as number) });
    } else if (event) addCallback(message, ['eventCallback', 'eventTimeout'], id, event);

    queueMicrotask(() => {
      consent.check();
      checkContainers();
    });
  }

  function wrap(layer: unknown, name: string, isLost: boolean): void {
    if (!Array.isArray(layer) || wrapped.has(layer)) return;
    wrapped.add(layer);
    const recordAll = (messages: unknown[]) => {
      try {
        for (const message of messages) record(message, name, isLost);
      } catch {
        // Recording must never break the page's push.
      }
    };
    const original = layer.push.bind(layer);
    function push(...messages: unknown[]): number {
      recordAll(messages);
      return original(...messages);
    }
    Object.defineProperty(layer, 'push', { value: push, writable: true, configurable: true });
    recordAll(layer);
  }

  function watch(name: string): void {
    if (layers.has(name)) return;
    layers.add(name);
    let layer = window[name];
    wrap(layer, name, false);
    Reflect.defineProperty(window, name, {
      configurable: true,
      enumerable: true,
      get: () => layer,
      set(next: unknown) {
        const isOverwritten = Array.isArray(layer) && layer.length > 0 && next !== layer;
        if (isOverwritten) out.report({ kind: 'layer', problem: 'overwritten', name });
        if (isOverwritten) awaited.clear();
        layer = next;
        wrap(next, name, isOverwritten && (hasLoaded || running().length > 0));
      },
    });
  }

  function noteScript(script: Element): void {
    const { searchParams } = new URL(script.src ?? '');
    const container = searchParams.get('id') ?? '';
    // A consent tool keeps a script from running by giving it another type.
    const runs = /^$|javascript|module/.test(script.getAttribute('type') ?? '');
    if (!runs || !/^GTM-/.test(container)) return;
    scripts.set(script.src ?? '', container);
    const environment = /^env-(\d+)$/.exec(searchParams.get('gtm_preview') ?? '')?.[1];
    mainLayer = searchParams.get('l') ?? 'dataLayer';
    out.reportWithAnswers({ kind: 'snippet', container, environment, layer: mainLayer });
    script.addEventListener('load', () => {
      hasLoaded = true;
      out.reportWithAnswers({ kind: 'loaded' });
      raisePageEvents();
    });
    watch(mainLayer);
  }

  function raisePageEvents(): void {
    if (!standsIn || !hasLoaded) return;
    const { readyState } = document;
    const due = [readyState !== 'loading' && 'gtm.dom', readyState === 'complete' && 'gtm.load'];
    for (const event of due)
      if (event && isNew(event))
        out.reportWithAnswers({ kind: 'push', id: `${pageId}-${event}`, event, data: { event } });
  }

  function checkContainers(): void {
    for (const container of running())
      if (isNew(container)) out.report({ kind: 'running', container });
  }

  function check(): boolean {
    consent.check();
    checkContainers();
    for (const name of Object.keys(window)) {
      const isMiscased = /^data_?layer$/i.test(name) && !layers.has(name);
      if (isMiscased && Array.isArray(window[name]) && isNew(name))
        out.report({ kind: 'layer', problem: 'miscased', name });
    }
    if (awaited.size === 0 || running().length === 0) return false;
    // Some events are never reported on, such as a second `gtm.js`.
    const due = [...awaited];
    window.setTimeout(() => due.forEach((push) => awaited.delete(push)), eventTimeout);
    return true;
  }

  watch('dataLayer');
  new window.MutationObserver((changes) => {
    for (const { addedNodes } of changes)
      for (const node of addedNodes)
        if (node.tagName === 'SCRIPT' && node.src?.includes('GTM-')) noteScript(node);
  }).observe(document, { childList: true, subtree: true });
  window.addEventListener('DOMContentLoaded', raisePageEvents);
  window.addEventListener('load', raisePageEvents);
  return { check, push: (message) => void ((window[mainLayer] ??= []) as unknown[]).push(message) };
}
