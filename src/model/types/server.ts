/** Clients and transformations, which only server containers have. */
import { asWritten, choice, flag, hidden, rows, table, text } from './parameter-info.js';
import { DIGITS, TO_GA4 } from './shared.js';
import { SERVER, type Types } from './type-info.js';

const measurement = () => [
  flag('activateDefaultPaths', "Claim requests to the product's usual paths", { example: true }),
  choice('cookieManagement', 'server js', "Which side sets the visitor's id", {
    example: 'server',
  }),
  text('cookieName', "The name of the server's cookie", { example: 'FPID' }),
  text('cookieDomain', 'Its domain, or auto', { example: 'auto' }),
  text('cookiePath', 'Its path', { example: '/' }),
  text('cookieMaxAgeInSec', 'Its life in seconds', { formats: DIGITS, example: 63072000 }),
  text('cookieSamesite', 'Its SameSite attribute: lax or strict'),
];

const serving = () => [
  flag('activateDependencyServing', 'Also serve the Google scripts that it loads'),
  flag('activateResponseCompression', 'Compress replies'),
  flag('activateGeoResolution', "Apply settings by the visitor's region"),
  ...asWritten(text('region', 'A variable that gives that region')),
];

export const CLIENTS: Types = {
  gaaw_client: {
    alias: 'ga4',
    title: 'Google Analytics: GA4 (Web)',
    names: ['Google Analytics: GA4'],
    contexts: SERVER,
    parameters: () => [
      ...measurement(),
      flag('migrateFromJsClientId', 'Keep the id of a visitor who has a JavaScript cookie'),
      flag('activateGtagSupport', 'Serve gtag.js'),
      ...asWritten(
        rows('gtagMeasurementIds', 'measurementId', 'The ids to serve it for'),
        ...serving(),
        ...hidden(flag, 'useHttpOnlyCookie'),
      ),
    ],
  },
  gtm_client: {
    alias: 'webContainer',
    title: 'Google Tag Manager: Web Container',
    contexts: SERVER,
    parameters: () => [
      rows('allowedContainerIds', 'containerId path', 'The web containers to serve', {
        needed: true,
        example: [{ containerId: 'GTM-AAAAAAA' }],
      }),
      ...serving(),
    ],
  },
  mpaw_client: {
    alias: 'measurementProtocol',
    title: 'Measurement Protocol (GA4)',
    contexts: SERVER,
    partial: true,
    parameters: () =>
      asWritten(text('activationPath', 'The path that it claims', { example: '/mp/collect' })),
  },
  ga4f_client: {
    alias: 'ga4App',
    title: 'Google Analytics: GA4 (App)',
    contexts: SERVER,
    partial: true,
  },
  ua_client: {
    alias: 'universalAnalytics',
    title: 'Universal Analytics',
    contexts: SERVER,
    retired: TO_GA4,
    partial: true,
    parameters: measurement,
  },
};

const reach = () => [
  flag('allTagsExcept', 'Apply to all tags but those listed; false: to those only', {
    example: true,
  }),
  flag('matchingConditionsEnabled', 'Apply only to events that match', { example: false }),
  ...asWritten(
    rows('affectedTags', 'tagReference', 'Tags, each as { $type: tagReference, value: NAME }'),
    rows('affectedTagTypes', 'tagType tagTypeExceptions', 'Types of tag, by code'),
    rows(
      'matchingConditionsTable',
      'variableName variableReference expressionType expressionValue',
      'The conditions that an event must match',
      { when: { matchingConditionsEnabled: true } },
    ),
    text('priority', 'A higher one runs first', { formats: DIGITS }),
  ),
  ...hidden(text, 'booleanExpressionString'),
];

export const TRANSFORMATIONS: Types = {
  tf_augment_event: {
    alias: 'augmentEvent',
    title: 'Augment event',
    contexts: SERVER,
    parameters: () => [
      table('augmentEventTable', 'paramName paramValue', 'Parameters to add or change', {
        needed: true,
        example: { source: 'server' },
      }),
      ...reach(),
    ],
  },
  tf_exclude_params: {
    alias: 'excludeParameters',
    title: 'Exclude parameters',
    contexts: SERVER,
    parameters: () => [
      rows('excludedParamsTable', 'excludedParams', 'Parameters to hide from the tags', {
        needed: true,
        example: [{ excludedParams: 'ip_override' }],
      }),
      ...reach(),
    ],
  },
  tf_allow_params: {
    alias: 'allowParameters',
    title: 'Allow parameters',
    contexts: SERVER,
    parameters: () => [
      rows('allowedParamsTable', 'allowedParams', 'The only parameters that the tags see', {
        needed: true,
        example: [{ allowedParams: 'page_location' }],
      }),
      ...reach(),
    ],
  },
};
