import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual as isEqual } from 'node:util';
import { expect, it } from 'vitest';
import { readSnapshot, usageContextOf } from '../../src/gtm/wire/read.js';
import { checkRules } from '../../src/rules/check.js';

const folder = process.env.GTMCTL_CORPUS && join(process.env.GTMCTL_CORPUS, 'corpus', 'exports');

/** For each rule that real containers break, a proof from the export's own JSON that they do. */
const PROOFS = {
  'consent-missing': (tag) => !/needed/i.test(tag.consentSettings?.consentStatus ?? ''),
  'retired-type': ({ type }) => /^(ua|ua_amp|ua_client|ga|gas|gaawc)$/.test(type),
  'unused-variable': ({ name }, version) => !JSON.stringify(version).includes(`{{${name}}}`),
  'unused-trigger': ({ triggerId }, { tag = [], trigger }) =>
    !tag.some((one) => [one.firingTriggerId, one.blockingTriggerId].flat().includes(triggerId)) &&
    !trigger.some((one) => JSON.stringify(one.parameter ?? []).includes(`"${triggerId}"`)),
  'duplicate-variable': ({ name, type, parameter }, { variable }) =>
    variable.some(
      (one) => one.name !== name && one.type === type && isEqual(one.parameter, parameter),
    ),
  'incomplete-conversion': ({ parameter }) => !/"currency"/.test(JSON.stringify(parameter)),
  'unused-template': ({ templateId, galleryReference }, version) =>
    !new RegExp(`"type":"cvt_(\\d+_${templateId}|${galleryReference?.galleryTemplateId})"`).test(
      JSON.stringify(version),
    ),
};

/** The catalogue's corpus test proves these. */
const BY_CATALOGUE = /^(unknown-(parameter|type)|(missing|ignored)-setting|invalid-value)$/;

it.skipIf(!folder)('raises no false alarm on real containers', async () => {
  const seen = new Set();
  for (const file of readdirSync(folder).filter((name) => name.endsWith('.json'))) {
    const data = JSON.parse(readFileSync(join(folder, file), 'utf8').replace(/^\uFEFF/, ''));
    const version = data.containerVersion ?? data;
    const usageContext = usageContextOf(version.container);
    const { entities, stored } = readSnapshot(version, { usageContext });
    const locate = (key) => ({ file: key, line: 1 });
    const problems = await checkRules({
      file,
      entities,
      usageContext,
      declarations: new Map(),
      locate,
    });

    for (const { rule, message, at } of problems) {
      if (BY_CATALOGUE.test(rule)) continue;
      seen.add(rule);
      expect(PROOFS[rule]?.(stored.get(at.file), version, message), `${file}: ${message}`).toBe(
        true,
      );
    }
  }
  expect(seen).toEqual(new Set(Object.keys(PROOFS)));
});
