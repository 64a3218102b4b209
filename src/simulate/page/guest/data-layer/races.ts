/** The race behind "(not set)": a tag reads a key of the data layer, and the page pushes it later. */
import type { Fields } from '../../../template/guest/values.js';
import type { PageState } from '../state.js';
import { Unknown } from '../unknown.js';

const topOf = (key: string) => key.split('.')[0] ?? key;

export function noteGap(page: PageState, variable: string, key: string, version: 1 | 2): void {
  const { tag, event, gaps } = page;
  if (!tag || ['gtm', 'eventModel'].includes(topOf(key))) return;
  if (gaps.some((gap) => gap.tag === tag.name && gap.key === key)) return;
  const ownKey = Object.hasOwn(event.message, topOf(key));
  gaps.push({ tag: tag.name, event: event.name, variable, key, version, ownKey });
}

/** Call when a message has been handled, with the tags that it fired. */
export function findRaces(page: PageState, message: Fields, fired: string[]): void {
  page.gaps = page.gaps.filter(({ version, ownKey, ...race }) => {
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
