// A shop's definition of any size, in block YAML as people write it.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** A feature is a folder, 8 variables, 4 triggers and 7 tags. */
const FEATURE_SIZE = 20;
const FIELDS = ['id', 'category', 'position', 'value', 'currency', 'list'];
const ACTIONS = ['view', 'select', 'submit'];

const each = (items, write) => items.map(write).join('');
const upTo = (count) => Array.from({ length: count }, (_, index) => index);

const dataLayerVariable = (n, field) => `
  - name: DLV - feature ${n} ${field}
    type: dataLayer
    folder: Feature ${n}
    parameter:
      name: feature_${n}.${field}
      dataLayerVersion: 2`;

const variables = (n) => `${each(FIELDS, (field) => dataLayerVariable(n, field))}
  - name: LT - feature ${n} group
    type: smm
    folder: Feature ${n}
    parameter:
      input: '{{DLV - feature ${n} category}}'
      map:
        shoes: footwear
        boots: footwear
        coats: outerwear
  - name: JS - feature ${n} cents
    type: jsm
    folder: Feature ${n}
    parameter:
      javascript: |
        function () {
          var value = Number({{DLV - feature ${n} value}});
          return isNaN(value) ? undefined : Math.round(value * 100);
        }`;

const eventTrigger = (n, action) => `
  - name: CE - feature ${n} ${action}
    type: customEvent
    folder: Feature ${n}
    event: feature_${n}_${action}
    filter:
      - variable: Page Path
        startsWith: /shop/${n}/`;

const triggers = (n) => `${each(ACTIONS, (action) => eventTrigger(n, action))}
  - name: Page - feature ${n}
    type: pageview
    folder: Feature ${n}
    filter:
      - variable: Page Path
        matchRegex: ^/shop/${n}/(cart|checkout)`;

const eventTag = (n, action, trigger) => `
  - name: GA4 - feature ${n} ${action}
    type: ga4Event
    folder: Feature ${n}
    firingTriggers:
      - ${trigger}
    consent:
      - analytics_storage
    parameter:
      eventName: feature_${n}_${action}
      measurementIdOverride: \${measurementId}
      eventSettingsTable:
        item_id: '{{DLV - feature ${n} id}}'
        item_group: '{{LT - feature ${n} group}}'
        item_list_name: '{{DLV - feature ${n} list}}'
        index: '{{DLV - feature ${n} position}}'
        currency: '{{DLV - feature ${n} currency}}'`;

const htmlTag = (n, vendor, trigger) => `
  - name: HTML - feature ${n} ${vendor}
    type: html
    folder: Feature ${n}
    firingTriggers:
      - ${trigger}
    consent:
      - ad_storage
    parameter:
      html: |
        <script>
          (function (queue) {
            queue.push({ feature: ${n}, cents: {{JS - feature ${n} cents}} });
          })((window.${vendor} = window.${vendor} || []));
        </script>`;

// The first feature leaves room for the Google tag and the built-in variable Page Path.
const tags = (n) =>
  each(ACTIONS, (action) => eventTag(n, action, `CE - feature ${n} ${action}`)) +
  eventTag(n, 'visit', `Page - feature ${n}`) +
  htmlTag(n, 'affiliate', `CE - feature ${n} submit`) +
  (n > 0 ? htmlTag(n, 'survey', `Page - feature ${n}`) : '') +
  (n > 0 ? eventTag(n, 'lead', `CE - feature ${n} submit`) : '');

const template = (n) => `___INFO___

{ "type": "TAG", "id": "cvt_temp_public_id", "displayName": "Pixel ${n}", "containerContexts": ["WEB"] }

___TEMPLATE_PARAMETERS___

[]

___SANDBOXED_JS_FOR_WEB_TEMPLATE___

if (data.gtmTagId !== ${n}) data.gtmOnSuccess();
`;

const templateEntry = (n) => `
  - name: Pixel ${n}
    file: pixel-${n}.tpl`;

const base = (features, { revision = 1, notes = 'First', templates = 0 }) => `values:
  measurementId: null
defaults:
  variables:
    notes: ${notes}${templates > 0 ? `\ntemplates:${each(upTo(templates), templateEntry)}` : ''}
variables:${each(features, variables)}
triggers:${each(features, triggers)}
tags:
  - name: Google tag
    type: googleTag
    firingTriggers:
      - Initialization - All Pages
    consent:
      - analytics_storage
    parameter:
      tagId: \${measurementId}
      configSettingsTable:
        revision: r${revision}${each(features, tags)}
`;

const market = ({ id, path, measurementId }, n) => `
  - id: ${id}${path ? `\n    path: ${path}` : ''}
    name: Market ${n}
    overrides:
      measurementId: ${measurementId}`;

export const marketsOf = (count) =>
  upTo(count).map((n) => ({
    id: `GTM-B${String(n).padStart(6, '0')}`,
    measurementId: `G-${String(n).padStart(10, '0')}`,
  }));

/**
 * Writes `containers/` and its base. `revision` is a row of the Google tag, `notes` is on every
 * variable, and `templates` come on top of `entities`.
 */
export function writeShop(folder, { entities, markets, ...edition }) {
  const write = (name, text) => writeFileSync(join(folder, name), text);
  mkdirSync(join(folder, 'containers'), { recursive: true });
  write('shop.yaml', base(upTo(entities / FEATURE_SIZE), edition));
  write('containers/markets.yaml', `base: ../shop.yaml\ncontainers:${each(markets, market)}\n`);
  for (const n of upTo(edition.templates ?? 0)) write(`pixel-${n}.tpl`, template(n));
}
