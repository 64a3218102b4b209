/**
 * Each container's queue of messages. A push is handled before it returns, unless the container
 * is busy with another message: then it waits until that one's tags have started.
 */
import { isArguments, isCallable, isPlain, type Fields } from '../../../template/guest/values.js';
import { runAsTag, runCode } from '../code/run.js';
import { readRestrictions } from '../restrictions.js';
import type { PageState, Queued, Tab } from '../state.js';
import { fireTags } from '../tags/firing.js';
import { handleCommand } from './commands.js';
import { copyData } from './data-model.js';
import { createEvent, modelInterface } from './messages.js';
import { findRaces } from './races.js';

const MOST_EVENTS = 1000;
const STARTS_CONTAINER: unknown[] = ['config', 'event', 'js', 'get'];

function raise(page: PageState, message: Fields, queued: Queued): void {
  const { visitor, tab } = page;
  const name = String(message.event);
  if (name === 'gtm.js' && page.hasStarted) return;
  page.hasStarted ||= name === 'gtm.js';
  // Every container sees the same event.
  if (!queued.raised) {
    queued.raised = { id: ++tab.lastEventId, index: visitor.eventCount++ };
    if (visitor.trace.events.push(name) > MOST_EVENTS) {
      visitor.stopped = `The step raised over ${MOST_EVENTS} events, the last being "${name}". Look for a tag that pushes its own trigger's event.`;
      return;
    }
  }
  page.event = {
    ...createEvent(name, message),
    ...queued.raised,
    forbids: readRestrictions(page.model),
    kept: {
      gtm: copyData(page.model.get('gtm')),
      ecommerce: message.eventModel ?? page.model.get('ecommerce', 1),
    },
  };
  page.model.set('gtm.uniqueEventId', page.event.id);
  Reflect.set(message, 'gtm.uniqueEventId', page.event.id);
  const { eventCallback } = message;
  if (isCallable(eventCallback))
    page.event.callbacks.push(() =>
      runCode(page, undefined, () => eventCallback(page.container.id)),
    );
  fireTags(page);
}

function handleData(page: PageState, message: Fields, queued: Queued): void {
  for (const [key, value] of Object.entries(message))
    if (key !== '_clear') page.model.set(key, value, Boolean(message._clear));
  const { runs } = page.visitor.trace;
  const before = runs.length;
  if (message.event) raise(page, message, queued);
  const fired = runs.slice(before).filter(({ outcome }) => outcome === 'fired');
  const tags = fired.map(({ tag }) => tag);
  findRaces(page, message, tags, queued.pushedBy);
}

function handle(page: PageState, queued: Queued): void {
  const { message, pushedBy } = queued;
  if (page.event.message.eventModel) page.model.set('eventModel', undefined);
  const data = isArguments(message) ? handleCommand(page, [...message]) : message;
  if (isCallable(data)) runCode(page, pushedBy, () => data.call(modelInterface(page)));
  else if (Array.isArray(data)) runCode(page, undefined, () => page.model.command(data));
  else if (isPlain(data)) handleData(page, data, queued);
}

function drain(page: PageState): void {
  if (!page.isIdle) return;
  page.isIdle = false;
  try {
    for (let next; !page.visitor.stopped && (next = page.urgent.shift() ?? page.queue.shift());)
      handle(page, next);
  } finally {
    page.isIdle = true;
  }
}

/** Has each container handle what it has queued, in the order in which they loaded. */
export function drainAll({ pages }: Tab): void {
  for (const page of pages) runAsTag(page, undefined, () => drain(page));
}

/** Puts the two initialization events just ahead of the first message that has an event. */
export function startContainer(page: PageState): void {
  const first = page.queue.findIndex(({ message }) =>
    isArguments(message)
      ? STARTS_CONTAINER.includes(message[0])
      : isPlain(message) && message.event,
  );
  const events = ['gtm.init_consent', 'gtm.init'].map((event) => ({ message: { event } }));
  page.queue.splice(first, 0, ...events);
  page.isIdle = true;
  drainAll(page.tab);
}
