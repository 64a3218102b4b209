/** Opens a page, and loads its containers one after another. */
import { isPlain } from '../../template/guest/values.js';
import { gtagIn, stubsIn, type Load } from '../visit.js';
import { ConsentState } from './consent.js';
import { DataModel } from './data-layer/data-model.js';
import { commandOf, createEvent, pushToPage } from './data-layer/messages.js';
import { drainAll, startContainer } from './data-layer/queue.js';
import type { Container, PageState, Tab, Visitor } from './state.js';
import { membersOf } from './triggers/matching.js';
import { scroll } from './triggers/scroll.js';
import { openWindow } from './window/window.js';

export function advanceTime({ visitor, tab }: PageState, ms = 0): void {
  visitor.clock.advance(ms, () => {
    drainAll(tab);
    // Thrown here, where no script of the user's can catch it.
    if (visitor.stopped) throw new Error(visitor.stopped);
  });
}

function newPage(container: Container, visitor: Visitor, tab: Tab): PageState {
  const groups = [...container.triggers.values()].filter(({ type }) => type === 'triggerGroup');
  return {
    container,
    visitor,
    tab,
    model: new DataModel(),
    queue: [],
    urgent: [],
    isIdle: false,
    hasStarted: false,
    event: createEvent('', {}),
    once: new Map(),
    groups: new Map(
      groups.map((group) => [group, new Map(membersOf(group).map((one) => [one, false]))]),
    ),
    listeners: new Map(),
    templates: new Map(),
    emptyReads: [],
  };
}

/** Takes a page event, if it is all that its message holds, and what follows it out of the list. */
function takeAfter(messages: unknown[], event: string): unknown[] {
  const isMarker = (one: unknown) =>
    isPlain(one) && one.event === event && Object.keys(one).length === 1;
  const at = messages.findIndex(isMarker);
  return at < 0 ? [] : messages.splice(at).slice(1);
}

/** Returns the state of the first container, which leads to the others. `early` is pushed first. */
export function loadPage(
  [first, ...others]: [Container, ...Container[]],
  visitor: Visitor,
  load: Load,
  early: unknown[],
): PageState {
  for (const [name, value] of Object.entries(load.cookies ?? {})) visitor.cookies.set(name, value);
  for (const [key, value] of Object.entries(load.localStorage ?? {}))
    visitor.localStorage.set(key, value);
  visitor.clock.clear();
  const tab: Tab = {
    url: first.host.resolveUrl(load.url, load.url),
    referrer: load.referrer ?? '',
    title: load.title,
    readyState: 'loading',
    consent: new ConsentState(visitor.region),
    pages: [],
    lastEventId: 0,
    scrolled: -1,
    historyState: null,
    htmlReports: [],
    scriptValues: [],
    unfinished: new Map(),
  };
  const page = newPage(first, visitor, tab);
  tab.pages = [page, ...others.map((other) => newPage(other, visitor, tab))];
  openWindow(page, load.globals ?? {});
  const start = { 'gtm.start': visitor.clock.now, event: 'gtm.js' };
  const listed = (load.dataLayer ?? []).map((message) => {
    const stubs = stubsIn(message);
    // A pushed function runs when the container reaches it in the queue.
    if (stubs) return () => (visitor.answers = { ...visitor.answers, ...stubs.variables });
    const command = gtagIn(message);
    return command ? commandOf(command, visitor.clock.now) : message;
  });
  const afterLoad = takeAfter(listed, 'gtm.load');
  const afterDom = takeAfter(listed, 'gtm.dom');
  const afterStart = takeAfter(listed, 'gtm.js');
  for (const message of [...early, ...listed, start, ...afterStart]) pushToPage(message);
  for (const one of tab.pages) {
    startContainer(one);
    advanceTime(page);
  }
  tab.readyState = 'interactive';
  for (const message of [{ event: 'gtm.dom' }, ...afterDom]) pushToPage(message);
  advanceTime(page);
  tab.readyState = 'complete';
  for (const message of [{ event: 'gtm.load' }, ...afterLoad]) pushToPage(message);
  advanceTime(page);
  scroll(tab, 0);
  return page;
}
