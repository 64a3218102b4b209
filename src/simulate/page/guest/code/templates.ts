/** The page as custom templates see it. */
import type { Page } from '../../../template/guest/page.js';
import type { Fields } from '../../../template/guest/values.js';
import { loadWebTemplate } from '../../../template/guest/web-template.js';
import { gtag } from '../data-layer/messages.js';
import { containerVersion } from '../variables/built-in.js';
import type { PageState } from '../state.js';
import { titleOf } from '../window/document.js';
import { bindToTag, defer, request } from './run.js';
import { requireKnown, Unknown } from '../unknown.js';

export const missingTemplate = (name: string) =>
  new Unknown(`the gallery template "${name}" has no vendored \`file\``);

const views = new WeakMap<PageState, Page>();

function viewOf(page: PageState): Page {
  const { visitor, consent } = page;
  return {
    window: globalThis,
    localStorage: visitor.localStorage,
    url: () => page.url,
    referrer: () => page.referrer,
    title: () => titleOf(page),
    readDataLayer: (key, version) => requireKnown(page.model.get(key, version)),
    gtagSet: (settings) => void page.queue.unshift(gtag('set', settings)),
    cookies: (name) => [visitor.cookies.get(name) ?? []].flat(),
    setCookie: (name, value) =>
      void (value === undefined ? visitor.cookies.delete(name) : visitor.cookies.set(name, value)),
    isConsentGranted: (type) => requireKnown(consent.isGranted(type)),
    setConsent: (command, settings) => consent.set(command, settings),
    addConsentListener(type, listener) {
      const notify = bindToTag(page, (granted: boolean | Unknown) =>
        listener(requireKnown(granted)),
      );
      consent.listen(type, (granted) => visitor.clock.schedule(() => notify(granted)));
    },
    container: () => ({
      containerId: page.container.id,
      version: containerVersion(page),
      environmentName: '',
      environmentMode: false,
      debugMode: false,
      previewMode: false,
    }),
    addEventCallback(callback) {
      const { callbacks, reports } = page.event;
      callbacks.push(bindToTag(page, () => callback(reports)));
    },
    defer: (task) => void defer(page, task),
    request({ kind, url }, onSuccess) {
      request(page, kind, url);
      defer(page, onSuccess);
    },
    log: () => undefined,
    now: () => visitor.clock.now,
    random: () => visitor.random(),
  };
}

/** Undefined when we do not have the template's text. */
export function templateOf(page: PageState, name: string): ((data: Fields) => unknown) | undefined {
  const { host } = page.container;
  const compiled = host.template(name)?.compiled;
  if (compiled && !page.templates.has(name)) {
    const view = views.get(page) ?? viewOf(page);
    views.set(page, view);
    page.templates.set(name, loadWebTemplate(compiled, view, host));
  }
  return page.templates.get(name);
}
