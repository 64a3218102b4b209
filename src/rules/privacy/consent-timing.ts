/** Consent that is set too late, or needed too early. */
import type { Entity } from '../../model/entity.js';
import { isScalar } from '../../model/parameter.js';
import { lineAt } from '../../model/text.js';
import { callsOf, codeOf, codePath, scriptedEntities } from '../code/custom-code.js';
import { templateFacts } from '../code/template-facts.js';
import { rule } from '../rule.js';
import type { Scope } from '../scope.js';
import { triggersOf } from '../triggers/events.js';
import { consentAction, vendorOf } from './vendors.js';

const firingTypes = (tag: Entity, scope: Scope) =>
  triggersOf(tag.firingTriggers, scope).map(({ type }) => type);

/** One template often has both commands, and a field that picks one. */
const isUpdate = ({ parameter = {} }: Entity) =>
  Object.values(parameter).some((one) => isScalar(one) && /^update$/i.test(one.value));

const defaultSetters = (scope: Scope) =>
  scope
    .all('tag')
    .filter((tag) => tag.template !== undefined && !tag.paused && !isUpdate(tag))
    .filter((tag) => templateFacts(scope, tag.template).setsDefaultConsent);

export const consentDefaultLate = rule({
  id: 'consent-default-late',
  severity: 'warning',
  summary: 'Consent defaults are set after other tags can fire.',
  contexts: ['web'],
  async *check(scope) {
    for (const entity of scriptedEntities(scope)) {
      const calls = await callsOf(scope, entity, /\bconsent\b/);
      const call = calls.find((one) => consentAction(one) === 'default');
      if (!call) continue;
      yield {
        entity,
        path: codePath(entity),
        line: lineAt(codeOf(entity), call.offset),
        message:
          "sets consent defaults with gtag(), which GTM handles only after the page's first tags have fired",
        hint: 'Use `base: gtmctl:consent-mode`, whose template sets them at once, or set them in the page above the GTM snippet.',
      };
    }
    const setters = defaultSetters(scope);
    if (setters.some((tag) => firingTypes(tag, scope).includes('consentInit'))) return;
    for (const entity of setters.filter((tag) => tag.firingTriggers)) {
      yield {
        entity,
        path: ['firingTriggers'],
        message:
          'sets consent defaults, but not on Consent Initialization, so other tags can fire first',
        hint: 'Fire it on "Consent Initialization - All Pages", as `gtmctl:consent-mode` does.',
      };
    }
  },
});

export const consentTooEarly = rule({
  id: 'consent-too-early',
  severity: 'warning',
  summary: 'A tag needs consent, and fires only before a visitor can give it.',
  contexts: ['web'],
  async *check(scope) {
    // Defaults that the page sets may already hold the visitor's choice at Initialization.
    const early = defaultSetters(scope).length > 0 ? ['consentInit', 'init'] : ['consentInit'];
    for (const entity of scope.all('tag')) {
      const { consent, paused } = entity;
      if (paused || !Array.isArray(consent)) continue;
      const needed = consent.filter((type) => type !== 'security_storage').join(', ');
      const types = firingTypes(entity, scope);
      if (!needed || types.length === 0 || !types.every((type = '') => early.includes(type)))
        continue;
      // Another tag may fire it later, in a sequence.
      if (scope.isUsed(entity)) continue;
      const vendor = await vendorOf(entity, scope);
      // vendor-consent reports a consent platform's tag that waits.
      if (vendor?.needs.length === 0) continue;
      const later = 'a trigger for the event that follows consent, such as consent_update';
      const moment = types.includes('init') ? 'Initialization' : 'Consent Initialization';
      yield {
        entity,
        path: ['firingTriggers'],
        message: `needs ${needed}, but fires only on ${moment}, before a visitor can grant it; GTM does not try again`,
        hint: vendor?.checksConsent
          ? `It checks consent itself: set \`consent: notNeeded\`. To block it until consent, add ${later}.`
          : `Fire it on All Pages, and add ${later}.`,
      };
    }
  },
});
