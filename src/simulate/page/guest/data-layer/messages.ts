/** Makes and pushes data layer messages. ./queue.ts handles them. */
import type { Fields } from '../../../template/guest/values.js';
import type { PageEvent, PageState } from '../state.js';
import { requireKnown } from '../unknown.js';

/** GTM recognises a gtag command because it is an arguments object. */
export const gtag = function () {
  // eslint-disable-next-line prefer-rest-params
  return arguments;
} as (...command: unknown[]) => IArguments;

/** A scenario has no way to write the date that `js` takes. */
export const commandOf = (args: unknown[], now: number) =>
  args[0] === 'js' ? gtag('js', new Date(now)) : gtag(...args);

/** Pushes through `window.dataLayer`, whose `push` a script may have replaced. */
export function pushToPage(message: unknown): void {
  (globalThis as unknown as { dataLayer: unknown[] }).dataLayer.push(message);
}

export function createEvent(name: string, message: Fields): PageEvent {
  return {
    name,
    id: 0,
    index: -1,
    message,
    forbids: () => false,
    kept: {},
    once: new Map(),
    reports: [],
    callbacks: [],
  };
}

/** What a pushed function gets as `this`, and scripts as `google_tag_manager[id].dataLayer`. */
export function modelInterface({ model }: PageState) {
  return {
    get: (key: string) => requireKnown(model.get(key)),
    set: (key: string, value: unknown) => model.set(key, value),
    reset: () => model.reset(),
  };
}
