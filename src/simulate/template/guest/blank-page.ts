import { DataModel } from '../../page/guest/data-layer/data-model.js';
import type { EventLoop } from './event-loop.js';
import type { Page } from './page.js';
import { DEFAULT_NOW, seededRandom } from './repeatable.js';
import { show } from './show.js';
import { isPlain } from './values.js';

const MAX_LOGS = 200;

/** The page of a template test: empty, and the same on every run. Requests go nowhere. */
export function blankPage(loop: EventLoop, logs: string[]): Page {
  const consent = { default: new Map<string, unknown>(), update: new Map<string, unknown>() };
  const listeners: { type: string; listener: (granted: boolean) => void }[] = [];
  const dataLayer: unknown[] = [];
  const isConsentGranted = (type: string) =>
    (consent.update.get(type) ?? consent.default.get(type)) !== 'denied';

  return {
    window: { dataLayer },
    cookies: new Map(),
    localStorage: new Map(),
    url: () => 'https://example.com/',
    referrer: () => '',
    title: () => '',
    readDataLayer(key, version) {
      const model = new DataModel();
      for (const { _clear, ...message } of dataLayer.filter(isPlain)) {
        for (const [name, value] of Object.entries(message))
          model.set(name, value, Boolean(_clear));
      }
      return model.get(key, version);
    },
    gtagSet: (settings) => void dataLayer.push(settings),
    isConsentGranted,
    setConsent(command, settings) {
      // A blank page is in no region.
      if (Array.isArray(settings.region) && settings.region.length > 0) return;
      const before = listeners.map(({ type }) => isConsentGranted(type));
      for (const [type, state] of Object.entries(settings)) consent[command].set(type, state);
      listeners.forEach(({ type, listener }, index) => {
        const granted = isConsentGranted(type);
        if (granted !== before[index]) loop.defer(() => listener(granted));
      });
    },
    addConsentListener: (type, listener) => void listeners.push({ type, listener }),
    container: () => ({ containerId: 'GTM-TEST', version: '1', debugMode: true }),
    addEventCallback: (callback) => loop.defer(() => callback([])),
    defer: loop.defer,
    request: () => undefined,
    log(values) {
      if (logs.length >= MAX_LOGS) return;
      const texts = values.map((value) => (typeof value === 'string' ? value : show(value)));
      logs.push(texts.join(' ').slice(0, 2000));
    },
    now: () => DEFAULT_NOW,
    random: seededRandom(),
  };
}
