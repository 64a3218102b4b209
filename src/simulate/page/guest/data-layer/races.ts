/** A common cause of "(not set)": a data layer key is read before it is pushed. */
import type { Entity } from '../../../../model/entity.js';
import type { Fields } from '../../../template/guest/values.js';
import { ownerOf } from '../code/run.js';
import type { PageState } from '../state.js';
import { Unknown } from '../unknown.js';

const topOf = (key: string) => key.split('.')[0] ?? key;

export function noteEmptyRead(page: PageState, { name }: Entity, key: string, version: 1 | 2) {
  const { event, emptyReads } = page;
  const reader = page.tab.tag ?? page.trigger;
  if (!reader || ['gtm', 'eventModel'].includes(topOf(key))) return;
  if (emptyReads.some((read) => read.reader === reader && read.key === key)) return;
  const ownKey = Object.hasOwn(event.message, topOf(key));
  emptyReads.push({ reader, event: event.name, variable: name, key, version, ownKey });
}

/** Call when a message has been handled, with the tags that it fired. */
export function findRaces(page: PageState, message: Fields, fired: string[], pushedBy?: Entity) {
  const source = pushedBy && ownerOf(page, pushedBy);
  const other = pushedBy &&
    source &&
    source !== page && { tag: pushedBy.name, container: source.container.id };
  page.emptyReads = page.emptyReads.filter(({ reader, version, ownKey, ...read }) => {
    const value = page.model.get(read.key, version);
    if (value === undefined || value instanceof Unknown) return true;
    // Two events that each bring their own `ecommerce` need not have the same fields in it.
    const isPerEvent = fired.includes(reader.name) || (ownKey && Boolean(message.event));
    // A path through null reads as false.
    const isCleared = value === null || message[topOf(read.key)] === null;
    // It is ordinary for a trigger to wait for a value, unless that depends on which container is first.
    const isTrigger = reader.kind === 'trigger';
    if (!isPerEvent && !isCleared && (other || !isTrigger)) {
      const between = other && { isTrigger, container: page.container.id, pushedBy: other };
      page.visitor.trace.races.push({ tag: reader.name, ...read, ...(between && { between }) });
    }
    return isCleared;
  });
}
