/** The Google tag, destination tags and Google Analytics. */
import {
  asWritten,
  choice,
  flag,
  hidden,
  matching,
  off,
  rows,
  table,
  tagName,
  text,
} from '../parameter-info.js';
import {
  ADS,
  ANALYTICS,
  configSettingsVariable,
  configTable,
  eventSettingsVariable,
  eventTable,
  MEASUREMENT_ID,
  ON_INIT,
  TO_GA4,
  universal,
  userDataVariable,
  userProperties,
} from '../shared.js';
import { AMP, APP, WEB, type Types, type TypeSpec } from '../type-info.js';

function destination(example: string): Omit<TypeSpec, 'title'> {
  const isAnalytics = example.startsWith('G-');
  return {
    contexts: WEB,
    extrasGoIn: 'configSettingsTable',
    example: { ...ON_INIT, ...(isAnalytics ? ANALYTICS : ADS) },
    parameters: () =>
      asWritten(
        text(
          'destinationId',
          'Where it sends data. It must be set, and no Google tag may have it',
          {
            example,
            guesses: ['tagId', 'measurementId', 'conversionId', 'id'],
          },
        ),
        { ...configTable(), ...(!isAnalytics && { keyed: undefined }) },
        configSettingsVariable(),
        { ...eventTable(), keyed: undefined },
        eventSettingsVariable(),
        flag('ignoreDupeGtagConfigCalls', "Ignore the page's own gtag('config') for this id"),
        ...hidden(flag, 'enableVariablesInDestinationId'),
      ),
  };
}

const trackType = () =>
  choice(
    'trackType',
    `TRACK_PAGEVIEW TRACK_EVENT TRACK_TRANSACTION TRACK_SOCIAL TRACK_TIMING DECORATE_LINK
    DECORATE_FORM`,
    'The kind of hit',
    { example: 'TRACK_PAGEVIEW' },
  );

const universalEvent = () => [
  text('eventCategory', "The event's category"),
  text('eventAction', "The event's action"),
  text('eventLabel', "The event's label"),
  text('eventValue', "The event's value"),
  flag('nonInteraction', 'The hit does not count against the bounce rate'),
];

export const ANALYTICS_TAGS: Types = {
  googtag: {
    alias: 'googleTag',
    title: 'Google Tag',
    contexts: WEB,
    complete: true,
    extrasGoIn: 'configSettingsTable',
    example: { ...ON_INIT, ...ANALYTICS },
    parameters: () => [
      text('tagId', 'The id of a Google tag, a GA4 stream or an Ads account', {
        required: true,
        formats: matching(
          /^(GT?|AW|DC|MC)-[A-Z0-9]+$/i,
          'an id that starts G-, GT-, AW-, DC- or MC-',
        ),
        example: 'G-ABC123DEF4',
        guesses: ['measurementId', 'id'],
      }),
      configTable({ example: { send_page_view: true } }),
      configSettingsVariable(),
      eventTable(),
      eventSettingsVariable(),
      userProperties(),
    ],
  },
  gaawe: {
    alias: 'ga4Event',
    title: 'GA4 Event',
    names: ['Google Analytics: GA4 Event'],
    contexts: WEB,
    extrasGoIn: 'eventSettingsTable',
    example: { firingTriggers: ['Purchase'], ...ANALYTICS },
    exampleUses: { triggers: [{ name: 'Purchase', type: 'customEvent', event: 'purchase' }] },
    parameters: () => [
      text('eventName', "The event's name in GA4", {
        required: true,
        example: 'purchase',
        guesses: ['event', 'name'],
      }),
      text('measurementIdOverride', "The stream's measurement id", {
        required: true,
        formats: MEASUREMENT_ID,
        example: 'G-ABC123DEF4',
        guesses: ['tagId', 'trackingId'],
      }),
      tagName('measurementId', 'Older form, in its place: the name of a configuration tag'),
      eventTable({ example: { page_type: 'checkout' } }),
      eventSettingsVariable(),
      userProperties(),
      off('sendEcommerceData', 'Send an ecommerce object: items, value, currency and so on', {
        example: true,
        guesses: ['ecommerce', 'enableEcommerce'],
      }),
      choice('getEcommerceDataFrom', 'dataLayer customObject', 'Where that object is', {
        when: { sendEcommerceData: true },
        default: 'dataLayer',
        example: 'dataLayer',
      }),
      text('ecommerceMacroData', 'A variable that gives the object', {
        when: { sendEcommerceData: true, getEcommerceDataFrom: 'customObject' },
        needed: true,
      }),
      off('enhancedUserId', 'Send user-provided data'),
      userDataVariable({ when: { enhancedUserId: true } }),
      table('eventParameters', 'name value', 'Older form of eventSettingsTable'),
    ],
  },
  dest_ga: {
    alias: 'ga4Destination',
    title: 'Google Analytics destination',
    ...destination('G-ABC123DEF4'),
  },
  dest_aw: {
    alias: 'adsDestination',
    title: 'Google Ads destination',
    ...destination('AW-123456789'),
  },
  dest_dc: {
    alias: 'floodlightDestination',
    title: 'Floodlight destination',
    ...destination('DC-1234567'),
  },
  dest_mc: {
    alias: 'merchantCenterDestination',
    title: 'Merchant Center destination',
    ...destination('MC-ABC123DEF4'),
  },
  fm: {
    title: 'Google Analytics (Firebase)',
    contexts: APP,
    partial: true,
    parameters: () => [text('action', 'Whether it adds, changes or blocks an event')],
  },
  gaawc: {
    alias: 'ga4Configuration',
    title: 'GA4 Configuration',
    names: ['Google Analytics: GA4 Configuration'],
    contexts: WEB,
    retired: 'Use `type: googleTag`, with the id in `tagId`.',
    extrasGoIn: 'fieldsToSet',
    example: ANALYTICS,
    parameters: () => [
      text('measurementId', "The stream's measurement id", {
        formats: MEASUREMENT_ID,
        example: 'G-ABC123DEF4',
      }),
      flag('sendPageView', 'Send a page view when it loads'),
      table('fieldsToSet', 'name value', 'Settings and parameters, by name'),
      userProperties(),
      flag('enableSendToServerContainer', 'Send hits to a server container'),
      text('serverContainerUrl', "That container's address"),
      ...hidden(text, 'tagId userDataVariable'),
      ...hidden(flag, 'enableUserProperties enableEuid'),
      ...asWritten(...hidden(flag, 'enhancedUserId')),
    ],
  },
  ua: {
    alias: 'universalAnalytics',
    title: 'Universal Analytics',
    names: ['Google Analytics: Universal Analytics'],
    contexts: [...WEB, ...APP],
    retired: TO_GA4,
    partial: true,
    example: ANALYTICS,
    parameters: () => [
      trackType(),
      text('gaSettings', 'An analyticsSettings variable'),
      flag('overrideGaSettings', "Let this tag's own settings apply"),
      ...universalEvent(),
      ...hidden(text, 'socialAction socialActionTarget socialNetwork'),
      ...universal(),
    ],
  },
  ua_amp: {
    title: 'Universal Analytics (AMP)',
    contexts: AMP,
    retired: TO_GA4,
    partial: true,
    parameters: () =>
      asWritten(
        trackType(),
        text('trackingId', "The property's id", { example: 'UA-12345-1' }),
        ...universalEvent(),
        rows('customDimensions', 'index dimension', 'Custom dimensions, by index'),
      ),
  },
  ga: {
    alias: 'classicAnalytics',
    title: 'Classic Google Analytics',
    contexts: WEB,
    retired: TO_GA4,
    partial: true,
    example: ANALYTICS,
    parameters: () =>
      asWritten(
        trackType(),
        text('webPropertyId', "The property's id", { example: 'UA-12345-1' }),
        ...universalEvent(),
      ),
  },
};
