/** Destination tags and the container's settings, which optimised containers have. */
import { withConstants } from '../../model/constants.js';
import { destinationClashes, destinationOf, isDestinationTag } from '../../model/destinations.js';
import { own } from '../../model/objects.js';
import { parameterText } from '../../model/parameter.js';
import { rule } from '../rule.js';
import type { Scope } from '../scope.js';

const ID_FORMS: Record<string, [form: RegExp, example: string]> = {
  dest_ga: [/^G-[A-Z\d]+$/, 'G-ABC123XYZ0'],
  dest_aw: [/^AW-\d+$/, 'AW-123456789'],
  dest_dc: [/^DC-\d+$/, 'DC-1234567'],
  dest_mc: [/^MC-[A-Z\d]+$/, 'MC-ABC123XYZ0'],
};

const destinationTags = (scope: Scope) =>
  scope.all('tag').filter((tag) => isDestinationTag(tag) && !tag.paused);

export const destinationClash = rule({
  id: 'destination-clash',
  severity: 'error',
  refusedByGtm: true,
  summary: 'A Google tag and a destination tag have one id.',
  contexts: ['web'],
  *check({ entities }) {
    for (const { id, googleTag, destinationTag } of destinationClashes(entities)) {
      yield {
        entity: googleTag,
        path: ['parameter', 'tagId'],
        message: `has the id ${id}, as the destination tag "${destinationTag.name}" does, so GTM cannot build a version`,
        hint: 'Keep one of them. In an optimised container, the destination tag replaces the Google tag.',
      };
    }
  },
});

export const destinationId = rule({
  id: 'destination-id',
  severity: 'error',
  refusedByGtm: true,
  summary: "A destination tag's id is not fixed text, or has the wrong form.",
  contexts: ['web'],
  *check(scope) {
    const path = ['parameter', 'destinationId'];
    for (const entity of destinationTags(scope)) {
      const written = withConstants(parameterText(entity, 'destinationId') ?? '', scope.entities);
      // A secret is filled in at the deploy, and the loader reports a value that is missing.
      if (/\$\{|\0/.test(written)) continue;
      const [form, example = 'G-ABC123XYZ0'] = own(ID_FORMS, entity.type ?? '') ?? [];
      const hint = `Write an id such as ${example}, or use a constant. For several ids, use a tag for each.`;
      const id = destinationOf(entity, scope.entities);
      if (written.includes('{{')) {
        const message = `takes its id from ${written}, which GTM cannot resolve when it builds a version`;
        yield { entity, path, message, hint };
      } else if (form && !form.test(id ?? '')) {
        const message = id ? `has the id "${written}", which has the wrong form` : 'has no id';
        yield { entity, path, message, hint };
      }
    }
  },
});

export const automaticUserData = rule({
  id: 'automatic-user-data',
  severity: 'warning',
  summary: "Google's tags collect email addresses, phone numbers and addresses from the page.",
  contexts: ['web'],
  *check(scope) {
    for (const entity of scope.all('gtagConfig', 'ogt_1p_data_v2')) {
      // A setting that is left out has Google's default, which is on.
      const isOff = (key: string) => parameterText(entity, key) === 'false';
      const fields = ['autoEmailEnabled', 'autoPhoneEnabled', 'autoAddressEnabled'];
      if (isOff('isEnabled') || isOff('isAutoEnabled') || fields.every(isOff)) continue;
      yield {
        entity,
        path: ['parameter', 'isAutoEnabled'],
        message: 'lets Google collect personal data from the page automatically',
        hint: "Set `isAutoEnabled: false`. Removing the config or the key means Google's default, which is on.",
      };
    }
  },
});

export const needlessLinker = rule({
  id: 'needless-linker',
  severity: 'warning',
  summary: 'A Conversion Linker does what a destination tag already does.',
  contexts: ['web'],
  *check(scope) {
    const [destination] = destinationTags(scope);
    if (!destination) return;
    for (const entity of scope.all('tag', 'gclidw')) {
      const options = ['enableCrossDomain', 'enableCookieOverrides', 'enableUrlPassthrough'];
      if (entity.paused || options.some((key) => parameterText(entity, key) === 'true')) continue;
      const message = `is not needed: the destination tag "${destination.name}" does its work`;
      yield { entity, message, hint: 'Remove it.' };
    }
  },
});
