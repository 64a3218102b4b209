/** Steps that raise the events of a container's triggers, and meet their conditions where that is simple. */
import { referencedTrigger } from '../../../model/built-ins.js';
import { ofKind, type Condition, type Entities, type Entity } from '../../../model/entity.js';
import { own } from '../../../model/objects.js';
import { parameterText } from '../../../model/parameter.js';
import { VARIABLE_REFERENCE } from '../../../model/references.js';
import { TRIGGER_EVENTS } from '../../../model/trigger-events.js';
import { membersOf } from '../../page/guest/triggers/matching.js';
import type { Action } from '../../page/visit.js';

export const HOME = 'https://www.example.com/';
const LONGEST_WAIT = 60_000;
const MOST_ALTERNATIVES = 50;

const ELEMENT_FIELDS: Record<string, string> = {
  Id: 'id',
  Classes: 'classes',
  Text: 'text',
  Url: 'url',
  Target: 'target',
};

/** Texts that meet the condition. Of a pattern, only plain alternatives such as `^(a|b)$` are read. */
function examplesOf({ type, arg1, negate }: Condition): string[] {
  if (negate || /\{\{|\$\{env:/.test(arg1)) return [];
  if (['equals', 'contains', 'startsWith', 'endsWith'].includes(type)) return [arg1];
  if (type !== 'matchRegex') return [];
  return arg1
    .replace(/^\^?\((?:\?:)?([^()]*)\)\$?$/, '$1')
    .split('|', MOST_ALTERNATIVES)
    .map((one) => one.replace(/^\^|\$$|\.\*/g, ''))
    .filter((one) => /^(?:[\w .:/-]|\\[./-])+$/.test(one))
    .map((one) => one.replaceAll('\\', ''));
}

/** What a trigger's conditions ask of the data layer, the element and the page's address. */
function needsOf({ filter = [] }: Entity, entities: Entities) {
  const needs = { data: new Map<string, string>(), element: {}, url: new URL(HOME) };
  for (const condition of filter) {
    const [value] = examplesOf(condition);
    const name = condition.arg0.split(VARIABLE_REFERENCE)[1];
    const variable =
      entities.get(`variable:${name}`) ??
      ofKind(entities, 'builtInVariable').find((one) => one.name === name);
    if (value === undefined || !variable) continue;
    const { type = '' } = variable;
    const key = type === 'v' && parameterText(variable, 'name');
    const field = own(ELEMENT_FIELDS, type.replace(/^(click|form)/, ''));
    if (key && key !== 'event' && !key.includes('{{')) needs.data.set(key, value);
    else if (field) needs.element = { ...needs.element, [field]: value };
    else if (type === 'pageHostname') needs.url.hostname = value;
    else if (type === 'pageUrl' && /^https?:\/\//.test(value) && URL.canParse(value))
      needs.url = new URL(value);
    else if (type === 'pageUrl' || type === 'pagePath') needs.url.pathname = value;
  }
  return { ...needs, data: Object.fromEntries(needs.data), url: needs.url.href };
}

function actionsOf(trigger: Entity, entities: Entities): { url: string; actions: Action[] } {
  const { data, element, url } = needsOf(trigger, entities);
  const on = (...actions: Action[]) => ({ url, actions });
  const { type = '', customEventFilter = [] } = trigger;
  switch (type) {
    case 'customEvent': {
      const events = customEventFilter.flatMap(examplesOf).filter(Boolean);
      return on(...events.map((event) => ({ push: { event, ...data } })));
    }
    case 'click':
      return on({ click: { tag: 'url' in element ? 'a' : 'button', ...element } });
    case 'linkClick':
      return on({ click: { tag: 'a', url: '/link', ...element } });
    case 'formSubmission':
      return on({ submit: element });
    case 'historyChange':
      return {
        url: HOME,
        actions: [{ history: { url: url === HOME ? '/next' : new URL(url).pathname } }],
      };
    case 'scrollDepth':
      return on({ scroll: 100 });
    case 'timer': {
      const { value } = (trigger.interval ?? {}) as { value?: string };
      const wait = Math.ceil(Number(value));
      return wait > 0 && wait <= LONGEST_WAIT ? on({ wait }) : on();
    }
    case 'jsError':
    case 'youTubeVideo':
    case 'elementVisibility':
      return on({ push: { event: TRIGGER_EVENTS[type], ...data } });
    default:
      return on();
  }
}

/** A load of each page that the firing triggers name, and then the steps for that page. */
export function stepsFor(entities: Entities): Action[] {
  const active = ofKind(entities, 'tag').filter(({ paused }) => !paused);
  const names = new Set(active.flatMap(({ firingTriggers = [] }) => firingTriggers));
  const pages = new Map([[HOME, new Map<string, Action>()]]);
  for (const name of names) {
    const trigger = entities.get(`trigger:${referencedTrigger(name)}`);
    if (!trigger) continue;
    for (const member of membersOf(trigger)) names.add(member);
    const { url, actions } = actionsOf(trigger, entities);
    const steps = pages.get(url) ?? new Map<string, Action>();
    pages.set(url, steps);
    for (const action of actions) steps.set(JSON.stringify(action), action);
  }
  return [...pages].flatMap(([url, steps]) => {
    // A history change moves the address, so it goes last.
    const moves = (action: Action) => Number('history' in action);
    return [{ load: { url } }, ...[...steps.values()].sort((a, b) => moves(a) - moves(b))];
  });
}
