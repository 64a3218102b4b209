import { booleanParameter, type Kind, type Parameter } from '../state/entity.js';

interface VendorType {
  /** Keys in the order in which they are stored. */
  order?: string[];
  /** `order` has every key, so any other is dropped. */
  complete?: boolean;
  required?: string[];
  /** Filled in under the addDefaults switch. */
  defaults?: Parameter[];
}

export const words = (list: string) => list.trim().split(/\s+/);
const onlyKeys = (...order: string[]) => ({ order, complete: true });
const withDefault = ['setDefaultValue', 'defaultValue'];

/** Google's own types: those whose rules are known, then those known only by their code. */
function types(known: Record<string, VendorType>, others: string): Map<string, VendorType> {
  return new Map([...words(others).map((code) => [code, {}] as const), ...Object.entries(known)]);
}

export const VENDOR_TYPES: Partial<Record<Kind, Map<string, VendorType>>> = {
  tag: types(
    {
      html: {
        ...onlyKeys(
          'html',
          'supportDocumentWrite',
          'usePostscribe',
          'useIframe',
          'enableIframeMode',
          'enableEditJsMacroBehavior',
          'convertJsValuesToExpressions',
        ),
        required: ['html'],
        defaults: [booleanParameter('supportDocumentWrite', false)],
      },
      gaawe: { required: ['eventName'], defaults: [booleanParameter('sendEcommerceData', false)] },
      googtag: { order: ['tagId'], required: ['tagId'] },
      awct: {
        order: ['currencyCode', 'conversionId', 'conversionLabel'],
        required: ['conversionId', 'conversionLabel'],
        defaults: [booleanParameter('enableConversionLinker', true)],
      },
      sgtmadsct: { required: ['conversionId', 'conversionLabel'] },
      img: { required: ['url'] },
    },
    `awc awcc awj awud baut bzi dest_aw dest_dc dest_ga dest_mc flc fls ga gaawc gclidw gclidw_amp
    hjtc sgtmadscl sgtmadsremarket sgtmfls sgtmgaaw sp ua ua_amp`,
  ),
  variable: types(
    {
      c: { ...onlyKeys('value'), required: ['value'] },
      j: { ...onlyKeys('name'), required: ['name'] },
      jsm: { ...onlyKeys('javascript'), required: ['javascript'] },
      k: {
        order: ['decodeCookie'],
        required: ['name'],
        defaults: [booleanParameter('decodeCookie', false)],
      },
      v: {
        ...onlyKeys('dataLayerVersion', ...withDefault, 'name'),
        required: ['name'],
        defaults: [
          booleanParameter('setDefaultValue', false),
          { type: 'integer', key: 'dataLayerVersion', value: '2' },
        ],
      },
      smm: onlyKeys(...withDefault, 'input', 'map'),
      remm: onlyKeys(
        ...withDefault,
        'input',
        'fullMatch',
        'replaceAfterMatch',
        'ignoreCase',
        'map',
      ),
    },
    'aev ampv awec cid ctv d dbg e ed ev f fs gas gtcs gtes qp r rh u uv vis',
  ),
  client: types({}, 'gaaw_client gtm_client ua_client'),
  transformation: types({}, 'tf_allow_params tf_augment_event tf_exclude_params'),
};
