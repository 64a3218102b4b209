/** Only web containers have consent settings. */
import { z } from 'zod';
import { CONSENT_TYPES } from '../../model/built-ins.js';
import { typeCode } from '../../model/catalogue.js';
import { didYouMean } from '../../model/text.js';
import { misspeltType } from '../types/misspelt-type.js';
import { rule } from '../rule.js';

const path = ['consent'];

export const consentType = rule({
  id: 'consent-type',
  severity: 'warning',
  summary: 'A consent type looks misspelt, or the list is empty, so nothing holds the tag back.',
  contexts: ['web'],
  *check(scope) {
    for (const entity of scope.all('tag')) {
      if (!Array.isArray(entity.consent)) continue;
      if (entity.consent.length === 0) {
        const hint = 'List the types it needs, or set `consent: notNeeded`.';
        yield { entity, path, message: 'needs consent, but lists no type', hint };
      }
      for (const [index, type] of entity.consent.entries()) {
        // A consent platform may define types of its own.
        const hint =
          !CONSENT_TYPES.includes(type) && didYouMean(type, [...CONSENT_TYPES, 'notNeeded']);
        const message = `needs the unknown consent type "${type}", which GTM treats as granted`;
        if (hint) yield { entity, path: [...path, index], message, hint };
      }
    }
  },
});

export const requiredConsent = rule({
  id: 'required-consent',
  severity: 'warning',
  summary: 'A tag lacks a consent type that the rules file requires of its type.',
  contexts: ['web'],
  options: {
    types: z
      .record(z.string(), z.array(z.string()))
      .describe("A tag type, or a custom template's name → the consent types it must list."),
  },
  *check(scope, { types = {} }) {
    for (const [name, required] of Object.entries(types)) {
      const code = typeCode('tag', name);
      yield* misspeltType(scope, 'tag', name);
      for (const entity of scope.all('tag')) {
        if (entity.paused || (entity.type !== code && entity.template !== name)) continue;
        const listed = Array.isArray(entity.consent) ? entity.consent : [];
        const missing = required.filter((type) => !listed.includes(type)).join(', ');
        const message = `does not wait for ${missing}, as every ${name} tag must`;
        if (missing) yield { entity, path, message, hint: `Add ${missing} to \`consent\`.` };
      }
    }
  },
});
