/** What a custom template may do, read from its permissions. */
import { objectsIn } from '../../model/objects.js';
import { parseTemplate, permissionsOf } from '../../model/template.js';
import type { Scope } from '../scope.js';

const NETWORK_PERMISSIONS = ['inject_script', 'inject_hidden_iframe', 'send_pixel', 'send_http'];

/** Undefined for a relative address, and for a host that is known only at run time. */
export const hostOf = (address: string) =>
  /^\s*(?:https?:)?\/\/([\w*-]+(?:\.[\w*-]+)+)(?:[:/?#]|$)/i.exec(address)?.[1]?.toLowerCase();

function readFacts(text: string) {
  const template = parseTemplate(text);
  const permissions = permissionsOf(template);
  const urls = NETWORK_PERMISSIONS.flatMap((id) => {
    const { allowedUrls, urls = [] } = permissions.get(id) ?? {};
    return allowedUrls === 'any' ? [] : urls;
  });
  const requires = (api: string) =>
    new RegExp(`require\\(\\s*['"]${api}['"]`).test(template.code.text);
  const consentTypes = objectsIn(permissions.get('access_consent')?.consentTypes);
  return {
    /** The hosts that its permissions name. */
    hosts: [...new Set(urls.flatMap((url) => hostOf(String(url)) ?? []))],
    contactsAnyHost: NETWORK_PERMISSIONS.some((id) => permissions.get(id)?.allowedUrls === 'any'),
    setsDefaultConsent: requires('setDefaultConsentState'),
    /** It is a monitor, which reports on the tags that each event fired. */
    watchesTags: requires('addEventCallback'),
    updatesConsent: requires('updateConsentState'),
    readsConsent: consentTypes.some(({ read }) => read) && requires('isConsentGranted'),
  };
}

/** A template that is missing, or has no file, may do nothing. */
export const templateFacts = (scope: Scope, name: string | undefined) =>
  scope.once(readFacts, scope.get('template', name)?.templateData ?? '');
