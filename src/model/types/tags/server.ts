/** The tags of server containers. Most read what they lack from the incoming event. */
import { asWritten, choice, flag, hidden, matching, rows, text } from '../parameter-info.js';
import {
  conversionId,
  conversionLabel,
  floodlightActivity,
  MEASUREMENT_ID,
  restricted,
  TO_GA4,
  useLinker,
} from '../shared.js';
import { SERVER, type Types } from '../type-info.js';

const needed = { needed: true };

/** GA4's tag has the same keys for event parameters (`ep`) and user properties (`up`). */
const forwarded = (prefix: string, added: string, nouns: string) => [
  choice(`${prefix}ToIncludeDropdown`, 'all none', `Which ${nouns} it passes on`, {
    example: 'all',
  }),
  ...asWritten(
    rows(`${prefix}ToExclude`, 'fieldName', `With all: the ${nouns} to leave out`),
    rows(`${prefix}ToInclude`, 'fieldName', `With none: the ${nouns} to pass on`),
    rows(added, 'fieldName value', `The ${nouns} to add or change`),
  ),
];

const floodlight = (counting: string, example: string) => () =>
  asWritten(
    ...floodlightActivity(needed),
    choice('ordinalType', counting, 'How conversions are counted', { needed: true, example }),
    rows('customVariable', 'key value', 'Custom variables: u1, u2 and so on'),
    useLinker(),
    flag('enableProductReporting', 'Send what was in the cart'),
  );

export const SERVER_TAGS: Types = {
  sgtmgaaw: {
    alias: 'serverGa4',
    title: 'Google Analytics: GA4',
    contexts: SERVER,
    extrasGoIn: 'eventParameters',
    parameters: () => [
      text('measurementId', "The stream's id, if not the event's own", { formats: MEASUREMENT_ID }),
      text('eventName', "The event's name, if not its own"),
      flag('redactVisitorIp', "Shorten the visitor's IP address"),
      ...forwarded('ep', 'eventParameters', 'event parameters'),
      ...forwarded('up', 'userProperties', 'user properties'),
      ...asWritten(text('appId', "The Firebase app's id, if not the event's own")),
      ...hidden(flag, 'enableEuid'),
    ],
  },
  sgtmadsct: {
    alias: 'serverAdsConversion',
    title: 'Google Ads Conversion Tracking',
    contexts: SERVER,
    partial: true,
    parameters: () => [
      conversionId({ required: true }),
      conversionLabel({ required: true }),
      text('conversionValue', "What it is worth, if not the event's value"),
      text('currencyCode', "The currency, if not the event's"),
      useLinker(),
      restricted(flag),
      flag('enableProductReporting', 'Send what was in the cart'),
      text('productReportingDataSource', 'Where that is read, such as EVENT'),
      flag('enableNewCustomerReporting', 'Say whether the customer is new'),
      choice('newCustomerDataSource', 'EVENT CUSTOM', 'Where that is read'),
      ...hidden(flag, 'enableEnhancedMatch'),
    ],
  },
  sgtmadscl: {
    alias: 'serverConversionLinker',
    title: 'Conversion Linker',
    contexts: SERVER,
    parameters: () => [
      flag('enableLinkerParams', 'Accept ad click ids that another domain passes'),
      flag('enableCookieOverrides', "Change the cookies' settings"),
      ...asWritten(
        text('cookieDomain', "The cookies' domain"),
        text('cookiePath', "The cookies' path"),
        choice('cookieSamesite', 'unset lax strict', "The cookies' SameSite attribute"),
        ...hidden(text, 'cookiePrefix'),
      ),
    ],
  },
  sgtmadsremarket: {
    alias: 'serverAdsRemarketing',
    title: 'Google Ads Remarketing',
    contexts: SERVER,
    partial: true,
    parameters: () => [
      conversionId(needed),
      ...asWritten(conversionLabel()),
      flag('enableDynamicRemarketing', 'Send the event with its items'),
      text('remarketingEventDataSource', 'Where those are read, such as EVENT_DATA'),
      flag('enableCustomParams', 'Send custom parameters'),
      text('customParamsFormat', 'Where those are: EVENT_DATA, or USER_SPECIFIED for customParams'),
      ...asWritten(rows('customParams', 'key value', 'Custom parameters, by name')),
      flag('enableUserId', "Send the visitor's id"),
      useLinker(),
      restricted(flag),
    ],
  },
  sgtmawud: {
    alias: 'serverAdsUserData',
    title: 'Google Ads User-provided Data Event',
    contexts: SERVER,
    partial: true,
    parameters: () => asWritten(conversionId(needed)),
  },
  sgtmflc: {
    alias: 'serverFloodlightCounter',
    title: 'Floodlight Counter',
    contexts: SERVER,
    partial: true,
    parameters: floodlight('STANDARD UNIQUE PER_SESSION TRANSACTIONS ITEM_SOLD', 'STANDARD'),
  },
  sgtmfls: {
    alias: 'serverFloodlightSales',
    title: 'Floodlight Sales',
    contexts: SERVER,
    partial: true,
    parameters: floodlight('TRANSACTIONS ITEM_SOLD', 'TRANSACTIONS'),
  },
  http_request: {
    alias: 'httpRequest',
    title: 'HTTP Request',
    contexts: SERVER,
    partial: true,
    parameters: () =>
      asWritten(
        text('url', 'Where the request goes', {
          needed: true,
          formats: matching(/^https?:\/\//i, 'an address that starts with https://'),
          example: 'https://example.com/events',
        }),
        text('httpMethod', 'The method, such as GET or POST', { example: 'POST' }),
        text('requestBody', "The request's body"),
        rows('headers', 'key value', 'Headers, by name'),
      ),
  },
  sgtmua: {
    alias: 'serverUniversalAnalytics',
    title: 'Universal Analytics',
    contexts: SERVER,
    retired: TO_GA4,
    partial: true,
  },
};
