/** GTM's listeners, which turn what a visitor does into events. Each exists only if a trigger needs it. */
import type { Entity, Parameter } from '../../../../model/entity.js';
import { own } from '../../../../model/objects.js';
import { urlComponent } from '../../../template/guest/url.js';
import type { Fields } from '../../../template/guest/values.js';
import type { ElementFacts, HistoryChange } from '../../visit.js';
import { pushToPage } from '../data-layer/messages.js';
import { createElement } from '../window/element.js';
import type { PageState } from '../state.js';
import { targetTriggers, eventOf, type Matcher } from './matching.js';
import type { Truth } from '../unknown.js';
import { resolve } from '../variables/evaluate.js';

export const setting = (page: PageState, trigger: Entity, key: string) =>
  resolve(page, own(trigger.parameter, key) ?? (trigger[key] as Parameter | undefined));

function listening(page: PageState, type: string): [string, Entity, Truth][] {
  return [...page.container.triggers].flatMap(([name, trigger]) => {
    const isOn = trigger.type === type && page.listeners.get(name);
    return isOn ? [[name, trigger, isOn]] : [];
  });
}

function pushListenerEvent(message: Fields, triggers: [string, Entity, Truth][]): void {
  if (triggers.length === 0) return;
  targetTriggers.set(message, new Map(triggers.map(([name, , isOn]) => [name, isOn])));
  pushToPage(message);
}

/** A trigger's "enable this trigger when" conditions are checked once, on the page view. */
export function startListeners(page: PageState, matcher: Matcher): void {
  for (const [name, trigger] of page.container.triggers)
    page.listeners.set(name, matcher.check(trigger.autoEventFilter) ?? false);
  for (const timer of listening(page, 'timer')) {
    const interval = Number(setting(page, timer[1], 'interval'));
    const limit = Number(setting(page, timer[1], 'limit')) || Infinity;
    const tick = (count: number) =>
      page.visitor.clock.schedule(() => {
        const details = {
          'gtm.timerEventNumber': count,
          'gtm.timerInterval': interval,
          'gtm.timerElapsedTime': count * interval,
        };
        pushListenerEvent({ event: eventOf(page, timer[1]), ...details }, [timer]);
        if (count < limit) tick(count + 1);
      }, interval);
    if (interval > 0) tick(1);
  }
}

function elementKeys(page: PageState, details: ElementFacts, tag: string | undefined): Fields {
  const element = createElement(page, { ...details, tag: details.tag ?? tag });
  return {
    'gtm.element': element,
    'gtm.elementClasses': element.className,
    'gtm.elementId': element.id,
    'gtm.elementTarget': element.target,
    'gtm.elementText': element.innerText?.trim().replace(/\xa0+|\s{2,}|\n/g, ' '),
    'gtm.elementUrl': element.href ?? element.action ?? '',
  };
}

export function click(page: PageState, details: ElementFacts): void {
  const isLink = (details.url ?? own(details.attributes, 'href')) !== undefined;
  const keys = elementKeys(page, details, isLink ? 'a' : undefined);
  pushListenerEvent({ event: 'gtm.click', ...keys }, listening(page, 'click'));
  if (isLink) pushListenerEvent({ event: 'gtm.linkClick', ...keys }, listening(page, 'linkClick'));
}

export function submit(page: PageState, details: ElementFacts): void {
  const keys = elementKeys(page, details, 'form');
  // A form with no action is sent to its own page.
  keys['gtm.elementUrl'] ||= page.url;
  pushListenerEvent({ event: 'gtm.formSubmit', ...keys }, listening(page, 'formSubmission'));
}

export function changeHistory(page: PageState, { url, source, state = null }: HistoryChange): void {
  const { host } = page.container;
  const [from, oldState] = [page.url, page.historyState];
  page.url = host.resolveUrl(url, from);
  page.historyState = state;
  const message = {
    event: 'gtm.historyChange',
    'gtm.historyChangeSource': source ?? 'pushState',
    'gtm.oldUrlFragment': urlComponent(host, from, { component: 'FRAGMENT' }),
    'gtm.newUrlFragment': urlComponent(host, page.url, { component: 'FRAGMENT' }),
    'gtm.oldHistoryState': oldState,
    'gtm.newHistoryState': state,
    'gtm.oldUrl': from,
    'gtm.newUrl': page.url,
  };
  pushListenerEvent(message, listening(page, 'historyChange'));
}

export const scrollsDown = (page: PageState, trigger: Entity, units: string) =>
  trigger.type === 'scrollDepth' &&
  setting(page, trigger, 'verticalThresholdOn') === true &&
  (setting(page, trigger, 'verticalThresholdUnits') ?? 'PERCENT') === units;

/** Each threshold raises its event once per page, lowest first. */
export function scroll(page: PageState, percent: number): void {
  const triggers = listening(page, 'scrollDepth').filter(([, one]) =>
    scrollsDown(page, one, 'PERCENT'),
  );
  const thresholdsOf = (trigger: Entity) =>
    String(setting(page, trigger, 'verticalThresholdsPercent'))
      .split(',')
      .map(parseFloat);
  const passed = triggers
    .flatMap(([, trigger]) => thresholdsOf(trigger))
    .filter((threshold) => page.scrolled < threshold && threshold <= percent);
  page.scrolled = Math.max(page.scrolled, percent);
  for (const threshold of [...new Set(passed)].sort((a, b) => a - b)) {
    const details = {
      'gtm.scrollThreshold': threshold,
      'gtm.scrollUnits': 'percent',
      'gtm.scrollDirection': 'vertical',
    };
    pushListenerEvent(
      { event: 'gtm.scrollDepth', ...details },
      triggers.filter(([, trigger]) => thresholdsOf(trigger).includes(threshold)),
    );
  }
}
