/** Whose tag a tag is, which decides the consent that it needs. */
import { destinationOf, isDestinationTag } from '../../model/destinations.js';
import type { Entity } from '../../model/entity.js';
import { parameterText } from '../../model/parameter.js';
import { words } from '../../model/types/parameter-info.js';
import type { Call } from '../../scripting/calls.js';
import { callsOf, hostsOf } from '../code/custom-code.js';
import { hostOf, templateFacts } from '../code/template-facts.js';
import type { Scope } from '../scope.js';

export interface Vendor {
  name: string;
  /** The consent types of which its tags need one. Empty for a tag that collects consent. */
  needs: readonly string[];
  /** It reads the consent state by itself, so it may fire without consent. */
  checksConsent?: boolean;
}

const CONSENT_PLATFORM: Vendor = { name: 'a consent platform', needs: [] };
const [ADS, ANALYTICS] = [['ad_storage'], ['analytics_storage']];

/**
 * The words that give a vendor away: `type:` a tag type, `call:` a function, `name:` a word in a
 * template's name or repository, and otherwise a domain or host.
 */
const SIGNS: [name: string, needs: string[], signs: string][] = [
  ['Meta', ADS, 'connect.facebook.net facebook.com call:fbq name:facebook name:meta-pixel'],
  ['TikTok', ADS, 'analytics.tiktok.com call:ttq name:tiktok'],
  ['LinkedIn', ADS, 'type:bzi snap.licdn.com ads.linkedin.com call:lintrk name:linkedin'],
  ['Microsoft Advertising', ADS, 'type:baut bat.bing.com bat.bing.net call:uetq name:uet'],
  ['Pinterest', ADS, 'type:pntr s.pinimg.com ct.pinterest.com call:pintrk name:pinterest'],
  ['Snapchat', ADS, 'sc-static.net tr.snapchat.com call:snaptr name:snapchat name:snap-pixel'],
  [
    'X',
    ADS,
    'type:twitter_website_tag ads-twitter.com analytics.twitter.com call:twq name:twitter',
  ],
  ['Reddit', ADS, 'redditstatic.com alb.reddit.com pixel.reddit.com call:rdt name:reddit'],
  ['Quora', ADS, 'type:qpx a.quora.com q.quora.com name:quora'],
  ['Criteo', ADS, 'type:crto criteo.com criteo.net call:criteo_q name:criteo'],
  ['Taboola', ADS, 'taboola.com call:_tfa name:taboola'],
  ['Outbrain', ADS, 'outbrain.com call:obApi name:outbrain'],
  ['AdRoll', ADS, 'type:asp adroll.com name:adroll'],
  ['Adform', ADS, 'adform.net name:adform'],
  ['The Trade Desk', ADS, 'adsrvr.org'],
  ['Amazon Ads', ADS, 'amazon-adsystem.com'],
  ['Awin', ADS, 'type:awc type:awj dwin1.com awin1.com name:awin'],
  ['Hotjar', ANALYTICS, 'type:hjtc hotjar.com call:hj name:hotjar'],
  ['Microsoft Clarity', ANALYTICS, 'clarity.ms call:clarity name:clarity'],
  ['Crazy Egg', ANALYTICS, 'type:cegg crazyegg.com name:crazyegg'],
  ['Mouseflow', ANALYTICS, 'type:mf mouseflow.com name:mouseflow'],
  ['FullStory', ANALYTICS, 'fullstory.com name:fullstory'],
  ['Contentsquare', ANALYTICS, 'contentsquare.net name:contentsquare'],
  ['Mixpanel', ANALYTICS, 'mxpnl.com call:mixpanel name:mixpanel'],
  ['Amplitude', ANALYTICS, 'amplitude.com call:amplitude name:amplitude'],
  ['Heap', ANALYTICS, 'heapanalytics.com heap-api.com'],
  ['Yandex Metrica', ANALYTICS, 'mc.yandex.ru mc.yandex.com name:metrica name:metrika'],
  [
    CONSENT_PLATFORM.name,
    [],
    `cookiebot.com cookiebot.eu cookielaw.org onetrust.com cookiepro.com usercentrics.eu iubenda.com
    privacy-center.org cdn-cookieyes.com termly.io osano.com trustarc.com consentmanager.net axept.io
    cookie-script.com cookiefirst.com cookieinformation.com privacy-mgmt.com cmp.inmobi.com
    cookiehub.eu name:cookiebot name:onetrust name:usercentrics name:didomi name:iubenda
    name:cookieyes name:termly name:osano name:trustarc name:consentmanager name:axeptio name:cmp
    name:consent-mode`,
  ],
];
const BY_SIGN = new Map<string, Vendor>(
  SIGNS.flatMap(([name, needs, signs]) => words(signs).map((sign) => [sign, { name, needs }])),
);
const GOOGLE_ADS_TYPES = words('awct awcc awud sp flc fls gclidw dest_aw dest_dc dest_mc');
const CALLED = [...BY_SIGN.keys()].flatMap((sign) => /^call:(.*)/.exec(sign)?.[1] ?? []);
const MENTION = new RegExp(`\\b(consent|${CALLED.join('|')})\\b`);

function google(tag: Entity, scope: Scope): Vendor | undefined {
  const of = (name: string, needs: string[]) => ({ name, needs, checksConsent: true });
  if (GOOGLE_ADS_TYPES.includes(tag.type ?? '')) return of('Google Ads', ADS);
  if (['gaawe', 'gaawc', 'dest_ga'].includes(tag.type ?? ''))
    return of('Google Analytics', ANALYTICS);
  if (tag.type !== 'googtag' && !isDestinationTag(tag)) return undefined;
  const prefix = destinationOf(tag, scope.entities)?.split('-')[0];
  if (prefix === 'G') return of('Google Analytics', ANALYTICS);
  return prefix === 'AW' || prefix === 'DC'
    ? of('Google Ads', ADS)
    : of('Google', [...ANALYTICS, ...ADS]);
}

const callSign = (name: string) => `call:${name.split('.')[0]}`;

/** The action of `gtag('consent', action)`, whatever the script calls its gtag(). */
export function consentAction({ name, args }: Call): string | undefined {
  const command: unknown = name.endsWith('.push') && Array.isArray(args[0]) ? args[0] : args;
  // Other vendors have copied the command.
  if (!Array.isArray(command) || command[0] !== 'consent' || BY_SIGN.has(callSign(name)))
    return undefined;
  return ['default', 'update'].find((action) => action === command[1]);
}

/** `a.b.c` and `b.c`. */
const domainsOf = (host: string) =>
  host.split('.').map((_, index, labels) => labels.slice(index).join('.'));

/** Each word of the text, and each pair of words. */
function nameSigns(text: string): string[] {
  const parts = text.toLowerCase().split(/[^a-z\d]+/);
  return parts.flatMap((word, index) => [`name:${word}`, `name:${word}-${parts[index + 1]}`]);
}

export const namesVendor = (text: string) => nameSigns(text).some((sign) => BY_SIGN.has(sign));

function firstVendor(signs: string[]): Vendor | undefined {
  const vendors = signs.flatMap((sign) => BY_SIGN.get(sign) ?? []);
  return vendors.find(({ needs }) => needs.length === 0) ?? vendors[0];
}

function templateVendor(tag: Entity, scope: Scope): Vendor | undefined {
  const { hosts, setsDefaultConsent, updatesConsent, readsConsent } = templateFacts(
    scope,
    tag.template,
  );
  if (setsDefaultConsent || updatesConsent) return CONSENT_PLATFORM;
  const { owner = '', repository = '' } = scope.get('template', tag.template)?.gallery ?? {};
  const vendor =
    firstVendor(hosts.flatMap(domainsOf)) ??
    firstVendor(nameSigns(owner)) ??
    firstVendor(nameSigns(`${repository} ${tag.template}`));
  return vendor && { ...vendor, checksConsent: readsConsent };
}

async function htmlVendor(tag: Entity, scope: Scope): Promise<Vendor | undefined> {
  const calls = await callsOf(scope, tag, MENTION);
  const hosts = (await hostsOf(scope, tag)).map(({ host }) => host);
  const vendor = firstVendor([
    ...hosts.flatMap(domainsOf),
    ...calls.map(({ name }) => callSign(name)),
  ]);
  if (!vendor) return calls.some(consentAction) ? CONSENT_PLATFORM : undefined;
  // Such as fbq('consent', 'revoke') and ttq.holdConsent().
  const checksConsent = calls.some(({ name, args }) =>
    /consent/i.test(`${name} ${String(args[0])}`),
  );
  return { ...vendor, checksConsent };
}

export async function vendorOf(tag: Entity, scope: Scope): Promise<Vendor | undefined> {
  if (tag.template !== undefined) return templateVendor(tag, scope);
  if (tag.type === 'html') return htmlVendor(tag, scope);
  if (tag.type === 'img')
    return firstVendor(domainsOf(hostOf(parameterText(tag, 'url') ?? '') ?? ''));
  return google(tag, scope) ?? BY_SIGN.get(`type:${tag.type}`);
}
