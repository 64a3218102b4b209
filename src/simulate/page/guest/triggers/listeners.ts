/**
 * GTM's listeners, which turn what a visitor does into events. Each exists only if a trigger needs
 * it. The containers of a page share them, so one click raises one event.
 */
import type { Entity, Parameter } from '../../../../model/entity.js';
import { own } from '../../../../model/objects.js';
import type { Fields } from '../../../template/guest/values.js';
import type { ElementFacts, HistoryChange } from '../../visit.js';
import { pushToPage } from '../data-layer/messages.js';
import { createElement, elementText } from '../window/element.js';
import type { PageState, Tab } from '../state.js';
import { targetTriggers, eventOf, every, type Matcher } from './matching.js';
import { not, type Truth } from '../unknown.js';
import { withoutFragment } from '../variables/address.js';
import { resolve } from '../variables/evaluate.js';

/** The names under which `gtm.blocklist` knows the listeners. */
const LISTENER_TYPES: Record<string, string> = {
  click: 'cl',
  linkClick: 'lcl',
  formSubmission: 'fsl',
  historyChange: 'hl',
  scrollDepth: 'sdl',
  elementVisibility: 'evl',
  timer: 'tl',
};

/** A browser runs a repeating timer no more often than this. */
export const SHORTEST_INTERVAL = 4;

interface Listener {
  page: PageState;
  trigger: Entity;
  isOn: Truth;
}

export const setting = (page: PageState, trigger: Entity, key: string) =>
  resolve(page, own(trigger.parameter, key) ?? (trigger[key] as Parameter | undefined));

export function listening({ pages }: Pick<Tab, 'pages'>, type: string): Listener[] {
  return pages.flatMap((page) =>
    [...page.listeners].flatMap(([trigger, isOn]) =>
      isOn && trigger.type === type ? { page, trigger, isOn } : [],
    ),
  );
}

export function pushListenerEvent(message: Fields, listeners: Listener[]): void {
  if (listeners.length === 0) return;
  targetTriggers.set(message, new Map(listeners.map(({ trigger, isOn }) => [trigger, isOn])));
  pushToPage(message);
}

function startTimer(timer: Listener): void {
  const { page, trigger } = timer;
  const { clock } = page.visitor;
  const interval = Math.max(Number(setting(page, trigger, 'interval')), 0);
  const limit = Number(setting(page, trigger, 'limit')) || 0;
  const [event, started] = [eventOf(page, trigger), clock.now];
  function scheduleTick(count: number) {
    if (limit && count > Math.ceil(limit)) return;
    const tick = () => {
      scheduleTick(count + 1);
      const details = {
        'gtm.timerEventNumber': count,
        'gtm.timerInterval': interval,
        'gtm.timerLimit': limit,
        'gtm.timerStartTime': started,
        'gtm.timerCurrentTime': clock.now,
        'gtm.timerElapsedTime': clock.now - started,
      };
      pushListenerEvent({ event, ...details }, [timer]);
    };
    clock.schedule(tick, Math.max(interval, SHORTEST_INTERVAL));
  }
  if (!Number.isNaN(interval)) scheduleTick(1);
}

/** A trigger's "enable this trigger when" conditions are checked once, on the page view. */
export function startListeners(page: PageState, matcher: Matcher): void {
  for (const trigger of page.container.triggers.values()) {
    const type = own(LISTENER_TYPES, trigger.type ?? '');
    if (!type) continue;
    const isEnabled = matcher.check(trigger.autoEventFilter) ?? false;
    page.listeners.set(trigger, every([isEnabled, not(page.event.forbids({ type }))]));
  }
  listening({ pages: [page] }, 'timer').forEach(startTimer);
}

function elementKeys(element: ReturnType<typeof createElement>): Fields {
  return {
    'gtm.element': element,
    'gtm.elementClasses': element.className,
    'gtm.elementId': element.id,
    'gtm.elementTarget': element.formTarget || element.target || '',
    'gtm.elementUrl': element.formAction || element.action || element.href || element.src || '',
  };
}

export function click(page: PageState, details: ElementFacts): void {
  const hasAddress = (details.url ?? own(details.attributes, 'href')) !== undefined;
  const tag = details.tag?.toLowerCase() ?? (hasAddress ? 'a' : undefined);
  const element = createElement(page, { ...details, tag });
  const keys = elementKeys(element);
  pushListenerEvent({ event: 'gtm.click', ...keys }, listening(page.tab, 'click'));
  if (tag !== 'a' && tag !== 'area' && !details.link) return;
  const link = details.link ? createElement(page, { tag: 'a', ...details.link }) : element;
  const message = {
    event: 'gtm.linkClick',
    ...elementKeys(link),
    'gtm.elementText': elementText(link),
  };
  pushListenerEvent(message, listening(page.tab, 'linkClick'));
}

export function submit(page: PageState, details: ElementFacts): void {
  const keys = elementKeys(createElement(page, { ...details, tag: details.tag ?? 'form' }));
  pushListenerEvent({ event: 'gtm.formSubmit', ...keys }, listening(page.tab, 'formSubmission'));
}

export function changeHistory(page: PageState, { url, source, state = null }: HistoryChange): void {
  const { tab } = page;
  const [from, oldState] = [tab.url, tab.historyState];
  tab.url = page.container.host.resolveUrl(url, from);
  tab.historyState = state;
  const fragmentOf = (address: string) => address.slice(withoutFragment(address).length + 1);
  const message = {
    event: 'gtm.historyChange',
    'gtm.historyChangeSource': source ?? 'pushState',
    'gtm.oldUrlFragment': fragmentOf(from),
    'gtm.newUrlFragment': fragmentOf(tab.url),
    'gtm.oldHistoryState': oldState,
    'gtm.newHistoryState': state,
    'gtm.oldUrl': withoutFragment(from),
    'gtm.newUrl': withoutFragment(tab.url),
  };
  pushListenerEvent(message, listening(tab, 'historyChange'));
}
