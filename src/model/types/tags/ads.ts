/** Google Ads and Floodlight in web containers. */
import {
  asWritten,
  choice,
  flag,
  hidden,
  matching,
  off,
  rows,
  table,
  text,
} from '../parameter-info.js';
import {
  ADS,
  conversionId,
  conversionLabel,
  cookiePrefix,
  floodlightActivity,
  restricted,
  useLinker,
  userDataVariable,
} from '../shared.js';
import { AMP, WEB, type Types } from '../type-info.js';

const base = { contexts: WEB, example: ADS };
const required = { required: true };
const needed = { needed: true };
const PRODUCTS = { when: { enableProductReporting: true } };
const SHIPPING = { when: { enableShippingData: true } };
const DYNAMIC = { when: { enableDynamicRemarketing: true } };
const CROSS_DOMAIN = { when: { enableCrossDomain: true } };
const OVERRIDES = { when: { enableCookieOverrides: true } };

const TRANSACTION_ID = {
  name: 'Transaction id',
  type: 'dataLayer',
  parameter: { name: 'ecommerce.transaction_id', dataLayerVersion: 2 },
};
const VALUE = {
  name: 'Order value',
  type: 'dataLayer',
  parameter: { name: 'ecommerce.value', dataLayerVersion: 2 },
};
const onPurchase = {
  contexts: WEB,
  example: { firingTriggers: ['Purchase'], ...ADS },
  exampleUses: {
    variables: [TRANSACTION_ID, VALUE],
    triggers: [{ name: 'Purchase', type: 'customEvent', event: 'purchase' }],
  },
};

const orderId = (more?: { required: boolean }) =>
  text('orderId', 'The transaction id, by which repeats are dropped', {
    example: '{{Transaction id}}',
    guesses: ['transactionId'],
    ...more,
  });

const floodlightOptions = () => [
  flag('useImageTag', 'Send an image request, not a frame'),
  useLinker(),
  cookiePrefix(),
  flag('enhancedUserData', 'Send user-provided data'),
  userDataVariable(),
  ...asWritten(
    rows('customVariable', 'key value', 'Custom variables: u1, u2 and so on'),
    text('sessionId', 'What tells one session from another'),
    text('quantity', 'The number of items'),
  ),
];

export const ADS_TAGS: Types = {
  awct: {
    alias: 'adsConversion',
    title: 'Google Ads Conversion Tracking',
    names: ['Google Ads Conversion', 'AdWords Conversion Tracking'],
    ...onPurchase,
    parameters: () => [
      conversionId(required),
      conversionLabel(required),
      text('conversionValue', 'What the conversion is worth', {
        example: '{{Order value}}',
        guesses: ['value', 'revenue'],
      }),
      text('currencyCode', "That value's currency", {
        formats: matching(/^[A-Z]{3}$/i, 'a currency code, such as EUR'),
        example: 'EUR',
      }),
      orderId(),
      useLinker(),
      cookiePrefix(),
      restricted(off),
      off('enableEnhancedConversion', 'Send user-provided data'),
      text('cssProvidedEnhancedConversionValue', 'A userProvidedData variable', {
        when: { enableEnhancedConversion: true },
        guesses: ['userDataVariable', 'userData'],
      }),
      off('enableProductReporting', 'Send what was in the cart'),
      choice('productReportingDataSource', 'DATA_LAYER JSON', 'JSON means these keys', PRODUCTS),
      text('items', 'A variable that gives the items', PRODUCTS),
      text('discount', "The order's discount", PRODUCTS),
      text('awMerchantId', 'The Merchant Center id', PRODUCTS),
      text('awFeedCountry', "The product feed's country", PRODUCTS),
      text('awFeedLanguage', "The product feed's language", PRODUCTS),
      off('enableNewCustomerReporting', 'Say whether the customer is new'),
      text('newCustomerReportingDataSource', 'Where that is read, such as DATA_LAYER', {
        when: { enableNewCustomerReporting: true },
      }),
      off('enableShippingData', 'Send delivery details'),
      text('deliveryCountry', 'The country delivered to', SHIPPING),
      text('deliveryPostalCode', 'The postal code delivered to', SHIPPING),
      text('estimatedDeliveryDate', 'When it should arrive', SHIPPING),
      text('shippingFee', 'What delivery costs', SHIPPING),
      ...asWritten(...hidden(text, 'awNewCustomer awCustomerLTV transportUrl')),
    ],
  },
  gclidw: {
    alias: 'conversionLinker',
    title: 'Conversion Linker',
    ...base,
    parameters: () => [
      off('enableUrlPassthrough', 'Pass ad click ids along in links when cookies are denied'),
      off('enableCrossDomain', 'Pass them to other domains'),
      text('linkerDomains', 'Those domains, with commas between', CROSS_DOMAIN),
      flag('acceptIncoming', 'Accept ids that another domain passes'),
      flag('formDecoration', 'Pass them in forms too', CROSS_DOMAIN),
      choice('urlPosition', 'query fragment', 'Where in a link they go', CROSS_DOMAIN),
      off('enableCookieOverrides', "Change the cookies' settings"),
      text('cookiePrefix', "The cookies' prefix, in place of _gcl", OVERRIDES),
      text('domain', "The cookies' domain", OVERRIDES),
      text('path', "The cookies' path", OVERRIDES),
    ],
  },
  sp: {
    alias: 'adsRemarketing',
    title: 'Google Ads Remarketing',
    names: ['AdWords Remarketing'],
    ...base,
    parameters: () => [
      conversionId(required),
      conversionLabel(),
      flag('enableDynamicRemarketing', 'Send an event with its items'),
      ...asWritten(
        text('eventName', "That event's name", DYNAMIC),
        text('eventValue', 'Its value', DYNAMIC),
        text('eventItems', 'A variable that gives its items', DYNAMIC),
      ),
      choice(
        'customParamsFormat',
        'NONE USER_SPECIFIED DATA_LAYER',
        'Where custom parameters are',
        {
          example: 'NONE',
        },
      ),
      table('customParams', 'key value', 'Custom parameters, by name', {
        when: { customParamsFormat: 'USER_SPECIFIED' },
      }),
      text('dataLayerVariable', 'A variable that gives the custom parameters', {
        when: { customParamsFormat: 'DATA_LAYER' },
      }),
      text('userId', 'Your own id for the visitor'),
      useLinker(),
      cookiePrefix(),
      restricted(flag),
    ],
  },
  awud: {
    alias: 'adsUserData',
    title: 'Google Ads User-provided Data Event',
    ...base,
    exampleUses: {
      variables: [{ name: 'User data', type: 'userProvidedData', parameter: { mode: 'AUTO' } }],
    },
    parameters: () => [
      conversionId(needed),
      userDataVariable({ needed: true, example: '{{User data}}' }),
      useLinker(),
      cookiePrefix(),
    ],
  },
  awcc: {
    alias: 'adsCallConversion',
    title: 'Google Ads Calls from Website Conversion',
    ...base,
    parameters: () => [
      conversionId(needed),
      conversionLabel(needed),
      text('phoneConversionNumber', 'The number to replace, as the page shows it', {
        example: '020 7946 0000',
      }),
    ],
  },
  flc: {
    alias: 'floodlightCounter',
    title: 'Floodlight Counter',
    ...base,
    parameters: () =>
      asWritten(
        ...floodlightActivity(required),
        choice(
          'ordinalType',
          'STANDARD UNIQUE SESSION',
          'Count every time, per visitor or per session',
          {
            required: true,
            example: 'STANDARD',
            guesses: ['countingMethod'],
          },
        ),
        ...floodlightOptions(),
        ...hidden(text, 'ordinalStandard ordinalUnique number'),
      ),
  },
  fls: {
    alias: 'floodlightSales',
    title: 'Floodlight Sales',
    ...onPurchase,
    parameters: () => [
      ...floodlightActivity(required),
      text('revenue', 'What the sale is worth', { required: true, example: '{{Order value}}' }),
      orderId(required),
      choice('countingMethod', 'TRANSACTIONS ITEM_SOLD', 'Count orders or items', {
        example: 'TRANSACTIONS',
      }),
      flag('enableProductReporting', 'Send what was in the cart'),
      ...floodlightOptions(),
      ...asWritten(...hidden(text, 'dataSource productData merchantId feedCountry feedLanguage')),
    ],
  },
  gclidw_amp: { title: 'Conversion Linker (AMP)', contexts: AMP, partial: true },
};
