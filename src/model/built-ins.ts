/** The triggers and variables that GTM supplies. */
import { own } from './objects.js';

/** A container's `usageContext`, in the API's spelling. */
export const USAGE_CONTEXTS = ['web', 'server', 'amp', 'android', 'ios', 'androidSdk5', 'iosSdk5'];

const WEB_TRIGGERS: Readonly<Record<string, string>> = {
  'All Pages': '2147479553',
  'Consent Initialization - All Pages': '2147479572',
  'Initialization - All Pages': '2147479573',
  'Initialization - Support Legacy Config Behavior': '2147479576',
};
const SERVER_TRIGGERS: Readonly<Record<string, string>> = { 'All Pages': '2147479574' };
const FIRST_BUILT_IN_ID = 2147479553;

export const BUILT_IN_TRIGGERS = Object.keys(WEB_TRIGGERS);

/*
 * In an entity, a built-in trigger goes by its bare name. No GTM name holds a colon, which frees
 * two forms for rare cases: `trigger:All Pages` is a user's trigger with a built-in's name, and
 * `builtIn:2147479599` is a built-in that we have no name for.
 */

export function isBuiltInTrigger(reference: string): boolean {
  return Object.hasOwn(WEB_TRIGGERS, reference) || /^builtIn:\d+$/.test(reference);
}

/** How an entity refers to the user's trigger of this name. */
export function triggerReference(name: string): string {
  return Object.hasOwn(WEB_TRIGGERS, name) ? `trigger:${name}` : name;
}

/** The name of the user's trigger that a reference points at. */
export function referencedTrigger(reference: string): string {
  return reference.replace(/^trigger:/, '');
}

function triggersOf(usageContext: string): Readonly<Record<string, string>> {
  return usageContext === 'server' ? SERVER_TRIGGERS : WEB_TRIGGERS;
}

export function builtInTriggerId(reference: string, usageContext: string): string | undefined {
  return own(triggersOf(usageContext), reference) ?? /^builtIn:(\d+)$/.exec(reference)?.[1];
}

export function builtInTriggerName(id: string, usageContext: string): string | undefined {
  const name = Object.entries(triggersOf(usageContext)).find((entry) => entry[1] === id)?.[0];
  return name ?? (Number(id) >= FIRST_BUILT_IN_ID ? `builtIn:${id}` : undefined);
}

/** Google's own. A consent platform may add others. */
export const CONSENT_TYPES = [
  'analytics_storage',
  'ad_storage',
  'ad_user_data',
  'ad_personalization',
  'functionality_storage',
  'personalization_storage',
  'security_storage',
];

/** The one variable that needs no declaring or enabling. */
export const EVENT_VARIABLE = '_event';
