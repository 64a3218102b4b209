/** Google Analytics 4 silently truncates or drops data that breaks its limits and naming rules. */
import { z } from 'zod';
import type { Entity } from '../../model/entity.js';
import { isLiteral, parameterText, rowsOf, type Row } from '../../model/parameter.js';
import { own } from '../../model/objects.js';
import { words } from '../../model/types/parameter-info.js';
import { rule, type Findings } from '../rule.js';
import { literalText, type Scope } from '../scope.js';

const LIMITS = { eventName: 40, parameters: 25, userProperties: 25 };
const PAGE_VALUES: Record<string, number> = {
  page_title: 300,
  page_referrer: 420,
  page_location: 1000,
};
/** The Google tag takes these out of an event's parameters: they are settings or fields of the hit. */
const SETTINGS = new Set(
  words(`items user_data user_id user_properties client_id session_id send_to event_callback
  event_timeout transport_url server_container_url first_party_collection send_page_view language
  screen_resolution currency page_title page_referrer page_location`),
);

/** Google also reserves the events of enhanced measurement, but sending those by hand works. */
const RESERVED_EVENTS = words(`app_remove app_store_refund app_store_subscription_cancel
  app_store_subscription_renew error first_open first_visit in_app_purchase session_start
  user_engagement view_complete`);
const RESERVED_PROPERTIES = words(`cid customer_id customerid first_open_after_install
  first_open_time first_visit_time last_advertising_id_reset last_deep_link_referrer last_gclid
  lifetime_user_engagement non_personalized_ads session_id session_number sessionid sfmc_id sid uid
  user_id userid`);
const RESERVED_PREFIX = /^(_|firebase_|ga_|google_|gtag\.)/;
const NAME = /^\p{L}[\p{L}\p{M}\p{N}_]*$/u;

function ga4Entities(scope: Scope): Entity[] {
  const isForAds = (tag: Entity) =>
    tag.type === 'googtag' && /^(AW|DC)-/.test(parameterText(tag, 'tagId') ?? '');
  const tags = scope
    .all('tag', 'gaawe', 'gaawc', 'googtag', 'dest_ga')
    .filter((tag) => !isForAds(tag));
  return [...tags, ...scope.all('variable', 'gtes')];
}

const named = (entity: Entity, ...tables: string[]) =>
  tables.flatMap((table) => rowsOf(entity, table)).filter(({ name }) => isLiteral(name));
const parametersOf = (entity: Entity) => named(entity, 'eventSettingsTable', 'eventParameters');
const propertiesOf = (entity: Entity) => named(entity, 'userProperties');
const isSetting = ({ name }: Row) => SETTINGS.has(name.split('.')[0] ?? '');

function* tooLong(
  entity: Entity,
  { name, value, path }: Row,
  noun: string,
  limits: [name: number, value: number],
): Findings {
  const text = literalText(value);
  for (const [part, { length }, limit] of [
    ['name', [...name], limits[0]],
    ['value', [...text], limits[1]],
  ] as const) {
    const message = `sends the ${noun} "${name}" with a ${part} of ${length} characters; GA4 takes ${limit}`;
    if (length > limit) yield { entity, path, message, hint: 'Shorten it.' };
  }
}

function* tooMany(entity: Entity, rows: Row[], nouns: string, limit: number): Findings {
  const { size } = new Set(rows.map(({ name }) => name));
  if (size > limit)
    yield { entity, message: `sends ${size} ${nouns}; GA4 takes ${limit}`, hint: 'Send fewer.' };
}

export const ga4Limit = rule({
  id: 'ga4-limit',
  severity: 'warning',
  summary: 'An event, parameter or user property is over a limit of GA4.',
  options: { analytics360: z.boolean().describe('Use the higher limits of Analytics 360.') },
  *check(scope, { analytics360 }) {
    const limits = analytics360 ? { ...LIMITS, parameters: 100, userProperties: 100 } : LIMITS;
    for (const entity of ga4Entities(scope)) {
      const event = parameterText(entity, 'eventName') ?? '';
      if (isLiteral(event) && [...event].length > limits.eventName) {
        const message = `has an event name of ${[...event].length} characters; GA4 takes ${limits.eventName}`;
        yield { entity, path: ['parameter', 'eventName'], message, hint: 'Shorten it.' };
      }
      const [parameters, properties] = [parametersOf(entity), propertiesOf(entity)];
      for (const row of parameters) {
        const longest =
          own(PAGE_VALUES, row.name) ?? (isSetting(row) ? undefined : analytics360 ? 500 : 100);
        if (longest) yield* tooLong(entity, row, 'parameter', [40, longest]);
      }
      for (const row of properties) yield* tooLong(entity, row, 'user property', [24, 36]);

      if (entity.kind !== 'tag') continue;
      const shared = scope.get(
        'variable',
        parameterText(entity, 'eventSettingsVariable')?.slice(2, -2),
      );
      if (shared) parameters.push(...parametersOf(shared));
      if (shared) properties.push(...propertiesOf(shared));
      const counted = parameters.filter((row) => !isSetting(row));
      yield* tooMany(entity, counted, 'event parameters', limits.parameters);
      yield* tooMany(entity, properties, 'user properties', limits.userProperties);
    }
  },
});

function* badName(
  entity: Entity,
  { name, path }: Pick<Row, 'name' | 'path'>,
  noun: string,
  reserved: string[] = [],
): Findings {
  const sends = `sends the ${noun} "${name}"`;
  // Real containers write a parameter as a path, such as `ecommerce.shipping`.
  const spelt = noun === 'parameter' ? name.replaceAll('.', '_') : name;
  if (reserved.includes(name) || RESERVED_PREFIX.test(name)) {
    const message = `${sends}, a name that GA4 reserves`;
    yield { entity, path, message, hint: 'Choose another name.' };
  } else if (name && isLiteral(name) && !NAME.test(spelt)) {
    const hint = 'Start with a letter; use letters, digits and underscores.';
    yield { entity, path, message: `${sends}, which is no GA4 ${noun} name`, hint };
  }
}

export const ga4Name = rule({
  id: 'ga4-name',
  severity: 'warning',
  summary: 'An event, parameter or user property has a name that GA4 reserves or refuses.',
  *check(scope) {
    for (const entity of ga4Entities(scope)) {
      const name = parameterText(entity, 'eventName') ?? '';
      yield* badName(entity, { name, path: ['parameter', 'eventName'] }, 'event', RESERVED_EVENTS);
      for (const row of parametersOf(entity)) yield* badName(entity, row, 'parameter');
      for (const row of propertiesOf(entity))
        yield* badName(entity, row, 'user property', RESERVED_PROPERTIES);
    }
  },
});
