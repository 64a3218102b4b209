import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { ROOT } from '../support/cli.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const ajv = new Ajv({ allowUnionTypes: true });
for (const name of ['definition', 'rules', 'scenarios', 'journeys', 'contract'])
  ajv.addSchema(JSON.parse(read(`dist/${name}.schema.json`)), name);
const faults = (schema, yaml) =>
  ajv.validate(schema, parse(yaml, { merge: true })) ? [] : ajv.errors;

const BASE = `
values: { measurementId: null, currency: EUR }
variables:
  - { name: DLV - value, type: dataLayer, parameter: { name: ecommerce.value, dataLayerVersion: 2 } }
triggers:
  - name: CE - purchase
    type: customEvent
    event: purchase
    filter: [{ variable: Page Path, startsWith: /checkout }]
tags:
  - name: GA4 - purchase
    type: ga4Event
    folder: GA4
    firingTriggers: [CE - purchase]
    consent: [analytics_storage]
    parameter: { eventName: purchase, eventSettingsTable: { value: '{{DLV - value}}' } }
  - { name: Chat widget, type: html, consent: notNeeded, parameter: { html: { $file: chat.html } } }
`;
const MARKETS = `
x-anchors: [1]
base: ../templates/shop.yaml
containers:
  - { id: GTM-AAAAAAA, name: DE Store, overrides: { measurementId: G-DE00000001 } }
  - id: GTM-BBBBBBB
    tags:
      - { name: GA4 - purchase, parameter: { eventSettingsTable: { market: ch } } }
      - { name: Chat widget, remove: true }
`;
const LOOSE = `
container: Main shop
tags:
  - name: Analytics
    type: gaawc
    parameter: [{ key: measurementId, value: G-1234567890 }]
    consentSettings: { consentStatus: needed, consentType: { analytics_storage: true } }
triggers:
  - name: Signed up
    type: customEvent
    customEventFilter: [{ parameter: [{ key: arg0, value: sign_up }] }]
`;
const CONTRACT = 'events: { purchase: { version: 1, schema: { required: [value] } } }';

test.each([
  ['definition', 'firingTriggers', BASE],
  ['definition', 'startsWith', BASE],
  ['definition', 'overrides', MARKETS],
  ['definition', 'consentStatus', LOOSE],
  ['definition', 'container', read('starter/site.yaml')],
  ['rules', 'retired-type', read('starter/rules.yaml')],
  ['scenarios', 'notFired', read('starter/site.test.yaml')],
  ['journeys', 'noTracking', read('test/formats/1/shop.journey.yaml')],
  ['contract', 'required', CONTRACT],
])('the %s schema accepts "%s" and rejects it misspelt', (schema, key, yaml) => {
  expect(faults(schema, yaml)).toEqual([]);
  expect(faults(schema, yaml.replace(`${key}:`, `${key}x:`))).toContainEqual(
    expect.objectContaining({ params: { additionalProperty: `${key}x` } }),
  );
});

test.each(readdirSync(join(ROOT, 'templates')).filter((name) => name.endsWith('.yaml')))(
  'the shipped %s fits its schema',
  (name) => {
    const schema = name.endsWith('.test.yaml') ? 'scenarios' : 'definition';
    expect(faults(schema, read(`templates/${name}`))).toEqual([]);
  },
);
