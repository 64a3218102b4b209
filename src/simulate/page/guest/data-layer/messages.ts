/** Makes and pushes data layer messages, and finds those that come too late. ./queue.ts handles them. */
import type { Entity } from '../../../../model/entity.js';
import type { Fields } from '../../../template/guest/values.js';
import type { PageEvent, PageState } from '../state.js';
import { requireKnown, Unknown } from '../unknown.js';

/** GTM recognises a gtag command because it is an arguments object. */
export const gtag = function () {
  // eslint-disable-next-line prefer-rest-params
  return arguments;
} as (...command: unknown[]) => IArguments;

/** Pushes through `window.dataLayer`, whose `push` a script may have replaced. */
export function pushToPage(message: unknown): void {
  (globalThis as unknown as { dataLayer: unknown[] }).dataLayer.push(message);
}

export function createEvent(name: string, id: number, message: Fields): PageEvent {
  return { name, id, message, once: new Map(), reports: [], callbacks: [] };
}

/** What a pushed function gets as `this`, and scripts as `google_tag_manager[id].dataLayer`. */
export function modelInterface({ model }: PageState) {
  return {
    get: (key: string) => requireKnown(model.get(key)),
    set: (key: string, value: unknown) => model.set(key, value),
    reset: () => model.reset(),
  };
}

const topOf = (key: string) => key.split('.')[0] ?? key;

/** A common cause of "(not set)": a tag reads a data layer key that the page pushes later. */
export function noteEmptyRead(page: PageState, { name }: Entity, key: string, version: 1 | 2) {
  const { tag, event, emptyReads } = page;
  if (!tag || ['gtm', 'eventModel'].includes(topOf(key))) return;
  if (emptyReads.some((read) => read.tag === tag.name && read.key === key)) return;
  const ownKey = Object.hasOwn(event.message, topOf(key));
  emptyReads.push({ tag: tag.name, event: event.name, variable: name, key, version, ownKey });
}

/** Call when a message has been handled, with the tags that it fired. */
export function findRaces(page: PageState, message: Fields, fired: string[]): void {
  page.emptyReads = page.emptyReads.filter(({ version, ownKey, ...race }) => {
    const value = page.model.get(race.key, version);
    if (value === undefined || value instanceof Unknown) return true;
    // Two events that each bring their own `ecommerce` need not have the same fields in it.
    const isPerEvent = fired.includes(race.tag) || (ownKey && Boolean(message.event));
    // A path through null reads as false.
    const isCleared = value === null || message[topOf(race.key)] === null;
    if (!isPerEvent && !isCleared) page.visitor.trace.races.push(race);
    return isCleared;
  });
}
