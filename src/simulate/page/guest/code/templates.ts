/** The page as custom templates see it. */
import { enforce, findApi } from '../../../template/guest/apis.js';
import { loadScript } from '../../../template/guest/dialect.js';
import type { Page } from '../../../template/guest/page.js';
import { copyValue, type Fields } from '../../../template/guest/values.js';
import { webApis } from '../../../template/guest/web-apis.js';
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
  const { visitor } = page;
  const { consent, pages } = page.tab;
  const { id } = page.container;
  return {
    window: globalThis,
    cookies: visitor.cookies,
    localStorage: visitor.localStorage,
    url: () => page.tab.url,
    referrer: () => page.tab.referrer,
    title: () => titleOf(page),
    readDataLayer: (key, version) => requireKnown(page.model.get(key, version)),
    gtagSet: (settings) =>
      pages.forEach(({ urgent }) =>
        urgent.push({ message: gtag('set', settings), pushedBy: page.tab.tag }),
      ),
    isConsentGranted: (type) => requireKnown(consent.isGranted(type)),
    setConsent: (command, settings) =>
      void page.urgent.push({ message: gtag('consent', command, settings) }),
    addConsentListener(type, listener) {
      const notify = bindToTag(page, (granted: boolean | Unknown) =>
        listener(requireKnown(granted)),
      );
      consent.listen(type, (granted) => visitor.clock.schedule(() => notify(granted)));
    },
    container: () => ({ containerId: id, version: containerVersion(page), debugMode: false }),
    addEventCallback(callback) {
      const { callbacks, reports } = page.event;
      callbacks.push(bindToTag(page, () => callback(reports)));
    },
    defer: (task) => void defer(page, task),
    request(kind, url, onSuccess) {
      request(page, kind, url);
      defer(page, onSuccess);
    },
    log: () => undefined,
    now: () => visitor.clock.now,
    random: () => visitor.random(),
  };
}

/** Undefined when we do not have the template's text. Its storage lasts as long as the page. */
export function templateOf(page: PageState, name: string): ((data: Fields) => unknown) | undefined {
  const { host } = page.container;
  const compiled = host.template(name)?.compiled;
  if (compiled && !page.templates.has(name)) {
    const view = views.get(page) ?? viewOf(page);
    views.set(page, view);
    const grants = new Map(compiled.permissions);
    const apis = enforce(webApis(view, grants, host), 'web', grants);
    const script = loadScript(compiled.code, 'web');
    const require = (api: unknown) => findApi(apis, api);
    page.templates.set(name, (data) => copyValue(script({ data: copyValue(data), require })));
  }
  return page.templates.get(name);
}
