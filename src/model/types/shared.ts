/** Parameters that several types have. */
import {
  asWritten,
  choice,
  flag,
  hidden,
  list,
  matching,
  off,
  table,
  text,
  type ParameterInfo,
} from './parameter-info.js';

export const TO_GA4 = 'Google no longer processes its data. Remove it, or move to GA4.';
export const ANALYTICS = { consent: ['analytics_storage'] };
export const ADS = { consent: ['ad_storage'] };
export const ON_INIT = { firingTriggers: ['Initialization - All Pages'] };
export const DIGITS = matching(/^\d+$/, 'digits only');
export const MEASUREMENT_ID = matching(/^GT?-[A-Z0-9]+$/i, 'a GA4 id, such as G-ABC123DEF4');

type Example = Pick<ParameterInfo, 'example'>;

export const configTable = (more?: Example) =>
  table('configSettingsTable', 'parameter parameterValue', 'Settings, such as send_page_view', {
    guesses: ['config', 'settings', 'configSettings', 'fieldsToSet', 'parameters'],
    ...more,
  });

export const eventTable = (more?: Example) =>
  table('eventSettingsTable', 'parameter parameterValue', 'Event parameters, by name', {
    guesses: ['parameters', 'params', 'eventParams', 'eventParameters', 'eventSettings'],
    ...more,
  });

export const userProperties = () =>
  table('userProperties', 'name value', 'User properties, by name', {
    guesses: ['userProperty', 'userProps', 'properties'],
  });

export const eventSettingsVariable = () =>
  text('eventSettingsVariable', 'A googleTagEventSettings variable with shared parameters');

export const configSettingsVariable = () =>
  text('configSettingsVariable', 'A googleTagConfigSettings variable with shared settings');

export const userDataVariable = (more?: Parameters<typeof text>[2]) =>
  text('userDataVariable', 'A userProvidedData variable', more);

export const conversionId = (more: Pick<ParameterInfo, 'required' | 'needed'>) =>
  text('conversionId', "The Google Ads account's conversion id", {
    formats: DIGITS,
    example: '123456789',
    ...more,
  });

export const conversionLabel = (more?: Pick<ParameterInfo, 'required' | 'needed'>) =>
  text('conversionLabel', "The conversion action's label", {
    ...(more && { example: 'AbC-D_efG-h12_34-567', ...more }),
  });

export const useLinker = () =>
  flag('enableConversionLinker', 'Read ad click ids from first-party cookies');

export const cookiePrefix = () =>
  text('conversionCookiePrefix', 'The prefix of those cookies, if not _gcl');

export const restricted = (make: typeof flag) => make('rdp', 'Restricted data processing');

export const floodlightActivity = (more: Pick<ParameterInfo, 'required' | 'needed'>) => [
  text('advertiserId', "The advertiser's id: src= in the Floodlight code", {
    formats: DIGITS,
    example: '1234567',
    ...more,
  }),
  text('groupTag', 'The group tag string: type=', { example: 'group0', ...more }),
  text('activityTag', 'The activity tag string: cat=', { example: 'activ0', ...more }),
];

export const defaultValue = () => [
  off('setDefaultValue', 'Use defaultValue when there is no value'),
  text('defaultValue', 'The value to fall back on', {
    when: { setDefaultValue: true },
    guesses: ['default', 'fallback'],
  }),
];

export const ELEMENT = ['elementId', 'elementSelector'];

export const element = () => [
  choice('selectorType', 'ID CSS', 'How the element is found', { default: 'ID', example: 'CSS' }),
  text('elementId', "The element's id", {
    when: { selectorType: 'ID' },
    formats: matching(/^[^#]/, 'written without #'),
    guesses: ['id'],
  }),
  text('elementSelector', 'A CSS selector', {
    when: { selectorType: 'CSS' },
    needed: true,
    example: '.price',
    guesses: ['selector', 'cssSelector', 'css'],
  }),
];

export const onScreenRatio = () =>
  text('onScreenRatio', 'The percentage of the element that must be on screen', {
    formats: matching(/^(100|\d?\d)(\.\d+)?$/, 'a number from 0 to 100'),
    example: 50,
  });

/** The settings of Universal Analytics, in its tag and in its variable. */
export const universal = () => [
  text('trackingId', "The property's id", { example: 'UA-12345-1' }),
  text('cookieDomain', "The cookie's domain, or auto"),
  table('fieldsToSet', 'fieldName value', 'Fields of analytics.js, by name'),
  table('dimension', 'index dimension', 'Custom dimensions, by index'),
  table('metric', 'index metric', 'Custom metrics, by index'),
  flag('enableEcommerce', 'Send enhanced ecommerce data'),
  flag('useEcommerceDataLayer', 'Read that data from the data layer'),
  text('ecommerceMacroData', 'A variable to read it from instead'),
  text('autoLinkDomains', 'Domains to link across, with commas between'),
  ...hidden(text, 'trackerName transportUrl'),
  ...hidden(
    flag,
    `doubleClick setTrackerName useDebugVersion useHashAutoLink decorateFormsAutoLink enableLinkId
    useGA4SchemaForEcommerce anonymizeIp`,
  ),
  ...asWritten(...hidden(list, 'contentGroup')),
];
