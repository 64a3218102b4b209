/** The guest's entry point: a visitor's steps, one call each, so that each has its own time limit. */
import type { Entity } from '../../../model/entity.js';
import { DEFAULT_NOW, seededRandom } from '../../template/guest/repeatable.js';
import type { Action, Load, Settings, StepTrace, VisitStep } from '../visit.js';
import { Clock } from './clock.js';
import { ConsentState } from './consent.js';
import { indexContainer } from './container.js';
import { DataModel } from './data-layer/data-model.js';
import { createEvent, gtag, pushToPage } from './data-layer/messages.js';
import { changeHistory, click, scroll, submit } from './triggers/listeners.js';
import { drain, insertInitEvents } from './data-layer/queue.js';
import type { Container, Host, PageState, Visitor } from './state.js';
import { membersOf } from './triggers/matching.js';
import { noteRandomUse, toData, Unknown } from './unknown.js';
import { addUnseenEventRuns } from './triggers/unseen-events.js';
import { evaluate } from './variables/evaluate.js';
import { openWindow } from './window/window.js';

const emptyTrace = (): StepTrace => ({
  events: [],
  runs: [],
  misses: [],
  requests: [],
  opaque: [],
  races: [],
  errors: [],
  variables: {},
  consent: {},
});

function newVisitor(settings: Settings): Visitor {
  const nextRandom = seededRandom();
  return {
    ...settings,
    clock: new Clock(settings.now ?? DEFAULT_NOW),
    cookies: new Map(),
    localStorage: new Map(),
    sessionStorage: new Map(),
    choices: {},
    random() {
      noteRandomUse();
      return nextRandom();
    },
    trace: emptyTrace(),
  };
}

const advanceTime = (page: PageState, ms = 0) => page.visitor.clock.advance(ms, () => drain(page));

function loadPage(container: Container, visitor: Visitor, load: Load, early: unknown[]): PageState {
  for (const [name, value] of Object.entries(load.cookies ?? {})) visitor.cookies.set(name, value);
  for (const [key, value] of Object.entries(load.localStorage ?? {}))
    visitor.localStorage.set(key, value);
  visitor.clock.clear();
  const groups = [...container.triggers].filter(([, { type }]) => type === 'triggerGroup');
  const page: PageState = {
    container,
    visitor,
    url: load.url,
    referrer: load.referrer ?? '',
    title: load.title,
    readyState: 'loading',
    model: new DataModel(),
    consent: new ConsentState(visitor.region),
    queue: [
      ...early,
      ...(load.dataLayer ?? []),
      { 'gtm.start': visitor.clock.now, event: 'gtm.js' },
    ],
    hasStarted: false,
    event: createEvent('', 0, {}),
    once: new Map(),
    groups: new Map(
      groups.map(([name, group]) => [name, new Map(membersOf(group).map((one) => [one, false]))]),
    ),
    listeners: new Map(),
    scrolled: -1,
    historyState: null,
    templates: new Map(),
    htmlReports: new Map(),
    scriptValues: [],
    unfinished: new Map(),
    emptyReads: [],
  };
  openWindow(page, load.globals ?? {});
  insertInitEvents(page);
  advanceTime(page);
  page.readyState = 'interactive';
  pushToPage({ event: 'gtm.dom' });
  advanceTime(page);
  page.readyState = 'complete';
  pushToPage({ event: 'gtm.load' });
  return page;
}

export function openBrowser(entities: Entity[], containerId: string, host: Host) {
  const container = indexContainer(entities, containerId, host);
  let visitor = newVisitor({});
  let page: PageState | undefined;
  /** Pushed before the first page. */
  let early: unknown[] = [];

  function act(action: Action): void {
    const push = (message: unknown) => (page ? pushToPage(message) : early.push(message));
    if ('load' in action) {
      const queued = page ? [gtag('consent', 'update', visitor.choices)] : early;
      page = loadPage(container, visitor, action.load, queued);
    } else if ('consent' in action) {
      visitor.choices = { ...visitor.choices, ...action.consent };
      push(gtag('consent', 'update', action.consent));
    } else if ('push' in action) push(action.push);
    else if ('gtag' in action) push(gtag(...action.gtag));
    else if (!page) throw new Error('There is no page yet: this step needs a `load` before it.');
    else if ('click' in action) click(page, action.click);
    else if ('submit' in action) submit(page, action.submit);
    else if ('history' in action) changeHistory(page, action.history);
    else if ('scroll' in action) scroll(page, action.scroll);
    else advanceTime(page, action.wait);
  }

  return {
    begin(settings: Settings): void {
      [visitor, page, early] = [newVisitor(settings), undefined, []];
    },
    perform({ action, read }: VisitStep): StepTrace {
      const trace = (visitor.trace = emptyTrace());
      act(action);
      const open = page;
      if (!open) return trace;
      advanceTime(open);
      addUnseenEventRuns(open, action);
      const consentOf = (type: string) => {
        const granted = open.consent.isGranted(type);
        if (granted instanceof Unknown) return { $unknown: granted.reason };
        return granted ? 'granted' : 'denied';
      };
      const { variables = [], consent = [] } = read ?? {};
      return {
        ...trace,
        variables: Object.fromEntries(
          variables.map((name) => [name, toData(evaluate(open, name))]),
        ),
        consent: Object.fromEntries(consent.map((type) => [type, consentOf(type)])),
      };
    },
  };
}
