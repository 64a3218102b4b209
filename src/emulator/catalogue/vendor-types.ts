import { flag, type Kind, type Parameter } from '../model/entity.js';

interface VendorType {
  /** Keys in the order in which they are stored. */
  order?: string[];
  /** `order` has every key, so any other is dropped. */
  complete?: boolean;
  required?: string[];
  /** Filled in under the addDefaults switch. */
  defaults?: Parameter[];
}

const all = (...order: string[]) => ({ order, complete: true });
const withDefault = ['setDefaultValue', 'defaultValue'];

/** Google's own types: those whose rules are known, then those known only by their code. */
function types(known: Record<string, VendorType>, others: string): Map<string, VendorType> {
  const codes = others.trim().split(/\s+/);
  return new Map([...codes.map((code) => [code, {}] as const), ...Object.entries(known)]);
}

export const VENDOR_TYPES: Partial<Record<Kind, Map<string, VendorType>>> = {
  tag: types(
    {
      html: {
        ...all(
          'html',
          'supportDocumentWrite',
          'usePostscribe',
          'useIframe',
          'enableIframeMode',
          'enableEditJsMacroBehavior',
          'convertJsValuesToExpressions',
        ),
        required: ['html'],
        defaults: [flag('supportDocumentWrite', false)],
      },
      gaawe: { required: ['eventName'], defaults: [flag('sendEcommerceData', false)] },
      googtag: { order: ['tagId'], required: ['tagId'] },
      awct: {
        order: ['currencyCode', 'conversionId', 'conversionLabel'],
        required: ['conversionId', 'conversionLabel'],
        defaults: [flag('enableConversionLinker', true)],
      },
      sgtmadsct: { required: ['conversionId', 'conversionLabel'] },
      img: { required: ['url'] },
    },
    `awc awcc awj awud baut bzi dest_aw dest_dc dest_ga dest_mc flc fls ga gaawc gclidw gclidw_amp
    hjtc sgtmadscl sgtmadsremarket sgtmfls sgtmgaaw sp ua ua_amp`,
  ),
  variable: types(
    {
      c: { ...all('value'), required: ['value'] },
      j: { ...all('name'), required: ['name'] },
      jsm: { ...all('javascript'), required: ['javascript'] },
      k: { order: ['decodeCookie'], required: ['name'], defaults: [flag('decodeCookie', false)] },
      v: {
        ...all('dataLayerVersion', ...withDefault, 'name'),
        required: ['name'],
        defaults: [
          flag('setDefaultValue', false),
          { type: 'integer', key: 'dataLayerVersion', value: '2' },
        ],
      },
      smm: all(...withDefault, 'input', 'map'),
      remm: all(...withDefault, 'input', 'fullMatch', 'replaceAfterMatch', 'ignoreCase', 'map'),
    },
    'aev ampv awec cid ctv d dbg e ed ev f fs gas gtcs gtes qp r rh u uv vis',
  ),
  client: types({}, 'gaaw_client gtm_client ua_client'),
  transformation: types({}, 'tf_allow_params tf_augment_event tf_exclude_params'),
};
