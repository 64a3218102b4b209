/** `gtm.allowlist` and `gtm.blocklist`, with which a page restricts types of tag, trigger and variable. */
import type { Entity } from '../../../model/entity.js';
import { own } from '../../../model/objects.js';
import type { DataModel } from './data-layer/data-model.js';
import { Unknown, type Truth } from './unknown.js';

/** Whether the page forbids a type. */
export type Restrictions = (entity: Pick<Entity, 'type' | 'template'>) => Truth;

const GOOGLE = `aev awct awec c cid cl ctv d dbg e evl f gaawc gaawe gas gclidw googtag gtcs gtes hid
  hl j jel k opt r remm sdl smm sp tg tl u ua uv v vis ytl`;
const MEMBERS = {
  google: GOOGLE,
  customScripts: 'html jsm',
  customPixels: 'img',
  nonGoogleScripts: 'baut bzi csm hjtc pntr twitter_website_tag',
  nonGooglePixels: 'qpx',
  none: 'flc fls fsl lcl paused',
};
const CLASS_OF = new Map(
  Object.entries(MEMBERS).flatMap(([name, types]) => types.split(/\s+/).map((one) => [one, name])),
);
const VENDOR_CLASSES = ['nonGooglePixels', 'nonGoogleScripts', 'nonGoogleIframes'];
const CLASSES = ['google', 'customScripts', 'customPixels', 'html', ...VENDOR_CLASSES];

/** A script can do all that a pixel or a frame can, so naming one class names others too. */
const ALSO_ALLOWED: Record<string, string[]> = {
  html: ['customScripts', 'customPixels', ...VENDOR_CLASSES],
  customScripts: ['html', 'customPixels', ...VENDOR_CLASSES],
  customPixels: ['nonGooglePixels'],
  nonGoogleScripts: ['nonGooglePixels'],
  nonGoogleIframes: ['nonGooglePixels'],
  gaawc: ['googtag'],
};
const ALSO_BLOCKED: Record<string, string[]> = {
  html: ['customScripts'],
  customPixels: ['customScripts'],
  nonGoogleScripts: ['customScripts'],
  nonGoogleIframes: ['customScripts', 'nonGoogleScripts'],
  nonGooglePixels: ['customScripts', 'customPixels', 'nonGoogleScripts', 'nonGoogleIframes'],
  gaawc: ['googtag'],
};

function readList(model: DataModel, keys: string[], implied: Record<string, string[]>) {
  // Code that could not be run is not taken to restrict its own container.
  const list = keys.map((key) => model.get(key)).find((one) => one && !(one instanceof Unknown));
  if (!list) return undefined;
  const names = Array.isArray(list) ? list.map(String) : [];
  return names.flatMap((name) => [name, ...(own(implied, name) ?? [])]);
}

export function readRestrictions(model: DataModel): Restrictions {
  const allowed = readList(model, ['gtm.allowlist', 'gtm.whitelist'], ALSO_ALLOWED);
  const blockKeys = ['gtm.blocklist', 'gtm.blacklist', 'tagTypeBlacklist'];
  const blocked = readList(model, blockKeys, ALSO_BLOCKED);
  if (!allowed && !blocked) return () => false;
  const forbids = (...names: string[]) =>
    Boolean(allowed && !names.some((name) => allowed.includes(name))) ||
    names.some((name) => blocked?.includes(name));

  return ({ type = '', template }) => {
    if (template !== undefined) {
      if (allowed) return forbids('sandboxedScripts');
      return forbids('sandboxedScripts', ...CLASSES);
    }
    const known = CLASS_OF.get(type);
    const classes = known ? [known] : ['google', 'none', ...VENDOR_CLASSES];
    const answers = new Set(classes.map((name) => forbids(type, name)));
    return answers.size === 1
      ? answers.has(true)
      : new Unknown(`the page restricts classes of tag, and the class of ${type} is not known`);
  };
}
