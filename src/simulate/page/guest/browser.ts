/** The guest's entry point: a visitor's steps, one call each, so that each has its own time limit. */
import type { Entity } from '../../../model/entity.js';
import { DEFAULT_NOW, seededRandom } from '../../template/guest/repeatable.js';
import {
  emptyTrace,
  type Action,
  type Settings,
  type StepTrace,
  type VisitStep,
} from '../visit.js';
import { Clock } from './clock.js';
import { indexContainer } from './container.js';
import { commandOf, gtag, pushToPage } from './data-layer/messages.js';
import { advanceTime, loadPage } from './load.js';
import type { Container, Host, PageState, Visitor } from './state.js';
import { changeHistory, click, submit } from './triggers/listeners.js';
import { scroll } from './triggers/scroll.js';
import { addUnseenEventRuns } from './triggers/unseen-events.js';
import { noteRandomUse, toData, Unknown } from './unknown.js';
import { evaluate } from './variables/evaluate.js';

function newVisitor(settings: Settings): Visitor {
  const nextRandom = seededRandom();
  return {
    ...settings,
    clock: new Clock(settings.now ?? DEFAULT_NOW),
    cookies: new Map(),
    localStorage: new Map(),
    sessionStorage: new Map(),
    choices: {},
    answers: {},
    eventCount: 0,
    random() {
      noteRandomUse();
      return nextRandom();
    },
    trace: emptyTrace(),
  };
}

/** From the first container that has the variable. */
function readVariable(page: PageState, name: string): unknown {
  const owner = page.tab.pages.find(({ container }) => container.variables.has(name));
  return toData(evaluate(owner ?? page, name));
}

/** Every page loads the containers, in this order. There is at least one. */
export function openBrowser(given: { entities: Entity[]; id: string; host: Host }[]) {
  const containers = given.map(({ entities, id, host }) => indexContainer(entities, id, host));
  let visitor = newVisitor({});
  let page: PageState | undefined;
  /** Pushed before the first page. */
  let early: unknown[] = [];

  function act(action: Action): void {
    const push = (message: unknown) => (page ? pushToPage(message) : early.push(message));
    if ('load' in action) {
      const queued = page ? [gtag('consent', 'update', visitor.choices)] : early;
      page = loadPage(containers as [Container], visitor, action.load, queued);
    } else if ('consent' in action) {
      visitor.choices = { ...visitor.choices, ...action.consent };
      push(gtag('consent', 'update', action.consent));
    } else if ('push' in action) push(action.push);
    else if ('gtag' in action) push(commandOf(action.gtag, visitor.clock.now));
    else if (!page) throw new Error('There is no page yet: this step needs a `load` before it.');
    else if ('click' in action) click(page, action.click);
    else if ('submit' in action) submit(page, action.submit);
    else if ('history' in action) changeHistory(page, action.history);
    else if ('scroll' in action) scroll(page.tab, action.scroll);
    else advanceTime(page, action.wait);
  }

  return {
    begin(settings: Settings): void {
      [visitor, page, early] = [newVisitor(settings), undefined, []];
    },
    perform({ action, stubs, read }: VisitStep): StepTrace {
      visitor.answers = { ...visitor.answers, ...stubs?.variables };
      const trace = (visitor.trace = emptyTrace());
      act(action);
      const open = page;
      if (!open) return trace;
      advanceTime(open);
      for (const one of open.tab.pages) addUnseenEventRuns(one, action);
      const consentOf = (type: string) => {
        const granted = open.tab.consent.isGranted(type);
        if (granted instanceof Unknown) return { $unknown: granted.reason };
        return granted ? 'granted' : 'denied';
      };
      const { variables = [], consent = [] } = read ?? {};
      return {
        ...trace,
        variables: Object.fromEntries(variables.map((name) => [name, readVariable(open, name)])),
        consent: Object.fromEntries(consent.map((type) => [type, consentOf(type)])),
      };
    },
  };
}
