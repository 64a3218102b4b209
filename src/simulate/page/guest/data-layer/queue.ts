/** The data layer's queue. A message waits until the tags of the one before it have started. */
import { isArguments, isCallable, isPlain, type Fields } from '../../../template/guest/values.js';
import { fireTags } from '../tags/firing.js';
import { createEvent, findRaces, modelInterface } from './messages.js';
import type { PageState } from '../state.js';
import { runCode } from '../code/run.js';

const MOST_EVENTS = 1000;
const STARTS_CONTAINER: unknown[] = ['config', 'event', 'js', 'get'];

function raise(page: PageState, message: Fields): void {
  const { events } = page.visitor.trace;
  const name = String(message.event);

  if (name === 'gtm.js' && page.hasStarted) return;
  page.hasStarted ||= name === 'gtm.js';
  if (events.push(name) > MOST_EVENTS) {
    throw new Error(
      `The step raised over ${MOST_EVENTS} events, the last being "${name}". Look for a tag that pushes its own trigger's event.`,
    );
  }
  page.event = createEvent(name, page.event.id + 1, message);
  page.model.set('gtm.uniqueEventId', page.event.id);
  Reflect.set(message, 'gtm.uniqueEventId', page.event.id);
  const { eventCallback } = message;
  if (isCallable(eventCallback))
    page.event.callbacks.push(() =>
      runCode(page, undefined, () => eventCallback(page.container.id)),
    );
  fireTags(page);
}

function handleData(page: PageState, message: Fields, replace: boolean): void {
  for (const [key, value] of Object.entries(message))
    if (key !== '_clear') page.model.set(key, value, replace);
  const { runs } = page.visitor.trace;
  const before = runs.length;
  if (message.event) raise(page, message);
  const fired = runs.slice(before).filter(({ outcome }) => outcome === 'fired');
  const tags = fired.map(({ tag }) => tag);
  findRaces(page, message, tags);
}

function handleCommand(page: PageState, [command, first, second]: unknown[]): void {
  if (command === 'consent' && isPlain(second)) page.consent.set(first, second);
  if (command === 'set') {
    const settings = isPlain(first) ? first : { [String(first)]: second };
    for (const [key, value] of Object.entries(settings)) page.model.set(key, value, true);
  }
  if (command === 'event' && typeof first === 'string')
    handleData(page, { event: first, eventModel: isPlain(second) ? second : {} }, true);
}

/** Puts the two initialization events just ahead of the first message that has an event. */
export function insertInitEvents({ queue }: PageState): void {
  const first = queue.findIndex((message) =>
    isArguments(message)
      ? STARTS_CONTAINER.includes(message[0])
      : isPlain(message) && message.event,
  );
  queue.splice(first, 0, { event: 'gtm.init_consent' }, { event: 'gtm.init' });
}

export function drain(page: PageState): void {
  const { queue, model } = page;
  while (queue.length > 0) {
    const message = queue.shift();
    if (page.event.message.eventModel) model.set('eventModel', undefined);
    if (isArguments(message)) handleCommand(page, [...(message as Iterable<unknown>)]);
    else if (isCallable(message))
      runCode(page, undefined, () => message.call(modelInterface(page)));
    else if (Array.isArray(message)) runCode(page, undefined, () => model.command(message));
    else if (isPlain(message)) handleData(page, message, Boolean(message._clear));
  }
}
