/** A value with no currency is misread or dropped, and an order with no id is counted on every reload. */
import { withConstants } from '../../model/constants.js';
import type { Entity } from '../../model/entity.js';
import { isObject } from '../../model/objects.js';
import { isEmpty, parameterText, rowsOf } from '../../model/parameter.js';
import { lineAt } from '../../model/text.js';
import { callsOf, codeOf, codePath } from '../code/custom-code.js';
import { rule, type Findings } from '../rule.js';
import type { Scope } from '../scope.js';
import { eventConditionsOf, firingTriggersOf } from '../triggers/events.js';

const PURCHASE = /(?<![a-z])(purchase|transaction|order|sale)s?(?![a-z])/i;
const OTHER_STEP =
  /cart|basket|checkout|payment|shipping|view|search|lead|sign|regist|subscri|contact|call|click|form|download|wish/i;
/** The recommended events of GA4 in which `value` is money. */
const REVENUE_EVENT =
  /^(purchase|refund|generate_lead|begin_checkout|(add|remove|view)_\w*(cart|item|info|wishlist))$/;
const TABLES = ['eventSettingsTable', 'eventParameters', 'configSettingsTable', 'fieldsToSet'];

function* adsProblems(entity: Entity, scope: Scope): Findings {
  const has = (key: string) => Boolean(parameterText(entity, key));
  const hasValue = has('conversionValue') && Number(parameterText(entity, 'conversionValue')) !== 0;
  if (hasValue && !has('currencyCode')) {
    yield {
      entity,
      path: ['parameter', 'currencyCode'],
      message: "has a value but no currency, so Google Ads assumes the conversion action's own",
      hint: 'Set parameter.currencyCode.',
    };
  }
  const events = firingTriggersOf(entity, scope).flatMap((one) => eventConditionsOf(one, scope));
  const about = [
    entity.name,
    ...events.map(({ arg1 }) => arg1).filter((one) => !/^gtm\./.test(one)),
  ];
  const isOrder =
    about.some((text) => PURCHASE.test(text) && !OTHER_STEP.test(text)) ||
    (hasValue && !OTHER_STEP.test([...about, ...(entity.firingTriggers ?? [])].join()));
  if (isOrder && !has('orderId')) {
    yield {
      entity,
      path: ['parameter', 'orderId'],
      message: 'has no transaction id, so a reload counts the conversion again',
      hint: 'Set parameter.orderId.',
    };
  }
}

/** The names of the parameters that it sends. Undefined when only the page can tell. */
function parametersOf(entity: Entity, scope: Scope): string[] | undefined {
  const sources = [entity];
  for (const key of ['eventSettingsVariable', 'configSettingsVariable']) {
    const reference = parameterText(entity, key);
    if (!reference) continue;
    const variable = scope.get('variable', reference.slice(2, -2));
    if (variable?.type !== 'gtes' && variable?.type !== 'gtcs') return undefined;
    sources.push(variable);
  }
  const names = sources
    .flatMap((source) => TABLES.flatMap((table) => rowsOf(source, table)))
    .filter(({ value }) => value && !isEmpty(value))
    .map(({ name }) => name);
  return names.some((name) => name.includes('{{')) ? undefined : names;
}

function* ga4Problems(scope: Scope): Findings {
  // What a Google tag sets goes with every event.
  const shared = scope
    .all('tag', 'googtag', 'gaawc', 'dest_ga')
    .flatMap((tag) => parametersOf(tag, scope) ?? []);
  for (const entity of scope.all('tag', 'gaawe')) {
    if (entity.paused || parameterText(entity, 'sendEcommerceData') === 'true') continue;
    const event = withConstants(parameterText(entity, 'eventName') ?? '', scope.entities);
    const names = REVENUE_EVENT.test(event) ? parametersOf(entity, scope) : undefined;
    if (!names) continue;
    const lacks = (name: string) => !names.includes(name) && !shared.includes(name);
    const isOrder = event === 'purchase' || event === 'refund';
    const missing = [
      ...(names.includes('value') && lacks('currency') ? ['currency'] : []),
      ...(isOrder && lacks('transaction_id') ? ['transaction_id'] : []),
    ].join(' and no ');
    if (!missing) continue;
    yield {
      entity,
      path: ['parameter', 'eventSettingsTable'],
      message: `sends ${event} with no ${missing}, so GA4 cannot report its revenue correctly`,
      hint: 'Add it to `eventSettingsTable`, or set `sendEcommerceData: true`.',
    };
  }
}

export const incompleteConversion = rule({
  id: 'incomplete-conversion',
  severity: 'warning',
  summary: 'A conversion has a value but no currency, or a purchase has no transaction id.',
  contexts: ['web'],
  async *check(scope) {
    for (const tag of scope.all('tag', 'awct')) if (!tag.paused) yield* adsProblems(tag, scope);
    yield* ga4Problems(scope);
    for (const entity of scope.all('tag', 'html').filter(({ paused }) => !paused)) {
      const call = (await callsOf(scope, entity, /\bPurchase\b/)).find(
        ({ name, args: [command, event, ...rest] }) =>
          name === 'fbq' &&
          command === 'track' &&
          event === 'Purchase' &&
          (rest.length === 0 || (isObject(rest[0]) && !('currency' in rest[0]))),
      );
      if (!call) continue;
      yield {
        entity,
        path: codePath(entity),
        line: lineAt(codeOf(entity), call.offset),
        message: 'sends Purchase to Meta with no currency, which Meta requires',
        hint: 'Pass { value, currency } as the third argument.',
      };
    }
  },
});
