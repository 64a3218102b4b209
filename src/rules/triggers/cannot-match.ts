/** Triggers and exceptions that can never take effect, and wildcards that take too much. */
import { isLiteral } from '../../model/parameter.js';
import { conditionsOf, type Condition, type Entity } from '../../model/entity.js';
import { getOrAdd, own } from '../../model/objects.js';
import { OPERATORS } from '../../model/types/triggers.js';
import { templateFacts } from '../code/template-facts.js';
import { rule, type Finding } from '../rule.js';
import type { Scope } from '../scope.js';
import { accepted, contradict } from './conditions.js';
import {
  EVENT,
  eventConditionsOf,
  eventsHeardBy,
  impliedCondition,
  triggersOf,
  variableOf,
} from './events.js';

/** Each condition is compared with this many before it, which keeps the rule linear. */
const MOST_COMPARED = 50;

const describe = ({ type, arg1, negate }: Condition) =>
  `${own(OPERATORS, type)?.[negate ? 1 : 0] ?? type} "${arg1}"`;

/** What a built-in variable never holds: anywhere, and at its start. */
const URL_PARTS: Record<string, { never: RegExp; start: RegExp; holds: string }> = {
  '{{Page Path}}': {
    never: /[?#]|^https?:\/\//,
    start: /^[^/]/,
    holds: 'starts with / and has no host, query or fragment',
  },
  '{{Page Hostname}}': { never: /[/?#]|:\d/, start: /^\./, holds: 'has no scheme, port or path' },
  '{{Page URL}}': {
    never: /#/,
    start: /^(\/|[\w-]+\.[\w.-]+(\/|$))/,
    holds: 'starts with its scheme and has no fragment',
  },
};

function impossibleValue(condition: Condition, scope: Scope): Finding | undefined {
  const { type, arg0, arg1, negate } = condition;
  const part = own(URL_PARTS, arg0);
  if (!part || negate || !isLiteral(arg1) || scope.get('variable', arg0.slice(2, -2)))
    return undefined;
  const isAtStart = type === 'equals' || type === 'startsWith';
  if (!isAtStart && type !== 'contains' && type !== 'endsWith') return undefined;
  if (!part.never.test(arg1) && !(isAtStart && part.start.test(arg1))) return undefined;
  return {
    message: `can never match: ${arg0} never ${describe(condition)}`,
    hint: `${arg0} ${part.holds}. Change the text, or use another variable.`,
  };
}

/** Wildcards, anchors, or names with bars between. `Shop | Order` may be one event's name. */
const REGEX_SYNTAX = /\.[*+]|^\^|^\(?\w+(\|\w+)+\)?$/;

function regexAsEvent(condition: Condition, scope: Scope): Finding | undefined {
  const { type, arg1, negate } = condition;
  if (type !== 'equals' || negate || variableOf(condition, scope) !== EVENT) return undefined;
  if (!isLiteral(arg1) || !REGEX_SYNTAX.test(arg1)) return undefined;
  return {
    message: `waits for an event with the exact name "${arg1}", which looks like a regular expression`,
    hint: `Write \`customEventFilter: [{ matchRegex: '${arg1}' }]\`.`,
  };
}

const CLICK_VARIABLE = /^\{\{((?:Click|Form) (?:Classes|ID|Target|Text|URL))\}\}$/;
/** These fire as the container starts. A visitor can click before DOM Ready. */
const START_TYPES = ['consentInit', 'init', 'pageview'];

function clickAtStart(trigger: Entity, condition: Condition, scope: Scope): Finding | undefined {
  const name = CLICK_VARIABLE.exec(condition.arg0)?.[1];
  if (!name || !START_TYPES.includes(trigger.type ?? '') || scope.get('variable', name))
    return undefined;
  if (accepted(condition, ['', 'undefined'], scope)?.length !== 0) return undefined;
  return {
    message: `can never match: ${condition.arg0} has no value yet when a ${trigger.type} trigger fires`,
    hint: 'Use the type click, linkClick or formSubmission.',
  };
}

function neverMatches(trigger: Entity, scope: Scope): Finding | undefined {
  const earlier = new Map([[EVENT, impliedCondition(trigger, scope)]]);
  for (const { condition, path } of conditionsOf(trigger)) {
    // It is checked once when the page loads, and not on the trigger's event.
    if (path[0] === 'autoEventFilter') continue;
    const impossible =
      regexAsEvent(condition, scope) ??
      (scope.usageContext === 'web' &&
        (impossibleValue(condition, scope) ?? clickAtStart(trigger, condition, scope)));
    if (impossible) return { path, ...impossible };
    const variable = variableOf(condition, scope);
    const others = getOrAdd(earlier, variable, () => []);
    const other = others.slice(-MOST_COMPARED).find((one) => contradict(one, condition, scope));
    others.push(condition);
    if (!other) continue;
    return {
      path,
      message: `can never match: it requires that ${variable === EVENT ? 'the event' : variable} ${describe(other)} and ${describe(condition)}`,
      hint: "All of a trigger's conditions must hold. For either one, use two triggers or one `matchRegex`.",
    };
  }
  return undefined;
}

export const triggerNeverMatches = rule({
  id: 'trigger-never-matches',
  severity: 'warning',
  summary: "A trigger's conditions can never all hold.",
  *check(scope) {
    for (const entity of scope.all('trigger')) {
      const finding = neverMatches(entity, scope);
      if (finding) yield { entity, ...finding };
    }
  },
});

export const exceptionNeverApplies = rule({
  id: 'exception-never-applies',
  severity: 'warning',
  summary: 'A blocking trigger listens to none of the events that fire its tag.',
  *check(scope) {
    const eventsOf = (trigger: Entity) => eventConditionsOf(trigger, scope).slice(0, MOST_COMPARED);
    for (const entity of scope.all('tag')) {
      if (entity.paused || !entity.firingTriggers || !entity.blockingTriggers) continue;
      const firing = triggersOf(entity.firingTriggers, scope).map(eventsOf);
      for (const [index, exception] of triggersOf(entity.blockingTriggers, scope).entries()) {
        const blocked = eventsOf(exception);
        const isApart = (fired: Condition[]) =>
          fired.some((one) => blocked.some((other) => contradict(one, other, scope)));
        if (!firing.every(isApart)) continue;
        yield {
          entity,
          path: ['blockingTriggers', index],
          message: `is never blocked by "${exception.name}", which listens to another event than its firing triggers`,
          hint: "An exception counts only on its own event. Make it a custom event trigger for the tag's event, or for the regex .*",
        };
      }
    }
  },
});

export const wildcardTrigger = rule({
  id: 'wildcard-trigger',
  severity: 'warning',
  summary: 'A wildcard trigger also fires its tags on the event `gtag.config`.',
  contexts: ['web'],
  *check(scope) {
    const tags = scope
      .all('tag')
      .filter((tag) => !tag.paused && tag.tagFiringOption !== 'oncePerLoad')
      .filter((tag) => !templateFacts(scope, tag.template).watchesTags);
    const isUnwanted = (trigger: Entity) =>
      trigger.customEventFilter !== undefined &&
      eventsHeardBy(trigger, ['gtag.config'], scope)?.length === 1 &&
      !eventConditionsOf(trigger, scope).some(({ arg1 }) => /gtag|config/.test(arg1));
    const isBlocked = (tag: Entity) =>
      triggersOf(tag.blockingTriggers, scope).some(
        (one) =>
          one.type === 'customEvent' &&
          conditionsOf(one).length === eventConditionsOf(one, scope).length &&
          eventsHeardBy(one, ['gtag.config'], scope)?.length === 1,
      );
    const triggers = tags.flatMap((tag) =>
      isBlocked(tag) ? [] : triggersOf(tag.firingTriggers, scope),
    );
    for (const entity of [...new Set(triggers)].filter(isUnwanted)) {
      yield {
        entity,
        path: ['customEventFilter'],
        message: "also matches gtag.config, the event that every gtag('config', …) raises",
        hint: 'Name the events, or add a filter that {{Event}} does not start with "gtag.".',
      };
    }
  },
});
