/** Consent advice that depends on whose tag it is. */
import { CONSENT_TYPES } from '../../model/built-ins.js';
import { isServerAdded } from '../../model/catalogue.js';
import { isDestinationTag } from '../../model/destinations.js';
import { conditionsOf, type Entity } from '../../model/entity.js';
import { rule, type Finding } from '../rule.js';
import type { Scope } from '../scope.js';
import { membersOf, triggersOf } from '../triggers/events.js';
import { vendorOf, type Vendor } from './vendors.js';

const path = ['consent'];
const ABOUT_CONSENT =
  /consent|_storage|optanon|onetrust|cookiebot|usercentrics|didomi|iubenda|gdpr|opt.?(in|out)\b|\bcmp\b/i;

function adviceFor(vendor: Vendor | undefined): string {
  if (!vendor)
    return 'List the types it needs, as `consent: [analytics_storage]`, or set `consent: notNeeded`.';
  if (vendor.needs.length === 0)
    return 'Set `consent: notNeeded`: this tag collects consent, so it must fire before there is any.';
  const list = `\`consent: [${vendor.needs[0]}]\``;
  if (!vendor.checksConsent)
    return `Set ${list}, so that ${vendor.name} gets nothing without consent.`;
  return vendor.name.startsWith('Google')
    ? 'Set `consent: notNeeded`: Google tags check consent themselves (advanced consent mode). A list of types blocks the tag until they are granted (basic consent mode).'
    : `Set \`consent: notNeeded\` to rely on its own consent check, or ${list} to block it until then.`;
}

export const consentMissing = rule({
  id: 'consent-missing',
  severity: 'error',
  summary: 'A tag has no consent setting.',
  contexts: ['web'],
  async *check(scope) {
    for (const entity of scope.all('tag')) {
      if (entity.consent !== undefined || entity.paused || isServerAdded(entity)) continue;
      const hint = adviceFor(await vendorOf(entity, scope));
      yield { entity, path, message: 'has no consent setting', hint };
    }
  },
});

/** Before GTM had consent settings, triggers did their job, and many containers still work so. */
function isGatedByTriggers(tag: Entity, scope: Scope): boolean {
  const isAboutConsent = (trigger: Entity) =>
    conditionsOf(trigger).some(({ condition: { arg0, arg1 } }) => ABOUT_CONSENT.test(arg0 + arg1));
  const isGate = (trigger: Entity): boolean =>
    isAboutConsent(trigger) || membersOf(trigger, scope).some(isAboutConsent);
  return (
    triggersOf(tag.blockingTriggers, scope).some(isGate) ||
    triggersOf(tag.firingTriggers, scope).every(isGate)
  );
}

function mismatch(tag: Entity, vendor: Vendor, scope: Scope): Finding | undefined {
  const { consent } = tag;
  const hint = adviceFor(vendor);
  if (consent === undefined) return { message: 'has no consent setting', hint };
  if (consent === 'notNeeded') {
    if (vendor.needs.length === 0 || vendor.checksConsent || isGatedByTriggers(tag, scope))
      return undefined;
    return { message: `sends data to ${vendor.name}, but waits for no consent`, hint };
  }
  const listed = consent.filter((type) => type !== 'security_storage').join(', ');
  if (vendor.needs.length === 0)
    return listed
      ? { message: `collects consent, but waits for ${listed} itself`, hint }
      : undefined;
  // A consent platform's own type may stand for anything.
  const isKnown = consent.length > 0 && consent.every((type) => CONSENT_TYPES.includes(type));
  if (!isKnown || vendor.needs.some((type) => consent.includes(type))) return undefined;
  const needed = vendor.needs.join(' or ');
  return {
    message: `sends data to ${vendor.name}, but waits for ${consent.join(', ')} and not ${needed}`,
    hint: `Add ${needed} to \`consent\`.`,
  };
}

export const vendorConsent = rule({
  id: 'vendor-consent',
  severity: 'warning',
  summary: "A known vendor's tag waits for no consent, or for the wrong type.",
  contexts: ['web'],
  async *check(scope) {
    for (const entity of scope.all('tag')) {
      // consent-missing reports every other tag with no setting.
      if (entity.paused || (entity.consent === undefined && !isDestinationTag(entity))) continue;
      const vendor = await vendorOf(entity, scope);
      const finding = vendor && mismatch(entity, vendor, scope);
      if (finding) yield { entity, path, ...finding };
    }
  },
});
