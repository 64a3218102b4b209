/** Finds a common cause of "(not set)": a tag reads a data layer key that the page pushes later. */
import type { Fields } from '../../../template/guest/values.js';
import type { PageState } from '../state.js';
import { Unknown } from '../unknown.js';

const topOf = (key: string) => key.split('.')[0] ?? key;

export function noteEmptyRead(
  page: PageState,
  variable: string,
  key: string,
  version: 1 | 2,
): void {
  const { tag, event, emptyReads } = page;
  if (!tag || ['gtm', 'eventModel'].includes(topOf(key))) return;
  if (emptyReads.some((read) => read.tag === tag.name && read.key === key)) return;
  const ownKey = Object.hasOwn(event.message, topOf(key));
  emptyReads.push({ tag: tag.name, event: event.name, variable, key, version, ownKey });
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
