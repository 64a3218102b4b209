import {
  asWritten,
  choice,
  flag,
  list,
  matching,
  text,
  words,
  type ParameterInfo,
} from './parameter-info.js';
import { DIGITS, ELEMENT, element, onScreenRatio } from './shared.js';
import { AMP, APP, SERVER, WEB, type Types } from './type-info.js';

const web = { contexts: WEB };
const amp = { contexts: AMP, partial: true } as const;
const NUMBERS = matching(
  /^[\s,]*\d+(\.\d+)?([\s,]+\d+(\.\d+)?)*[\s,]*$/,
  'numbers with commas between',
);
const PERCENTAGES = [
  ...NUMBERS,
  {
    wanted: 'at most 100 each',
    accepts: (value: string) => value.split(',').every((part) => !(Number(part) > 100)),
  },
];
const where = (variable: string, operator: string, value: string) => ({
  example: { filter: [{ variable, [operator]: value }] },
});

const fields = (...settings: ParameterInfo[]) =>
  asWritten(...settings).map((setting): ParameterInfo => ({ ...setting, isField: true }));

const enabledWhen = (example?: unknown) =>
  list('autoEventFilter', 'Conditions on the page, checked once as it loads', { example });

const waiting = (action: string) => () =>
  fields(
    flag('waitForTags', `Hold the ${action} until the tags have fired`),
    text('waitForTagsTimeout', 'The longest wait in milliseconds', { formats: DIGITS }),
    flag('checkValidation', `Fire only if the page does not cancel the ${action}`),
    enabledWhen(),
  );

const startOption = (example: string) =>
  choice('triggerStartOption', 'WINDOW_LOAD DOM_READY CONTAINER_LOAD', 'When it starts to listen', {
    example,
  });

function scrolling(axis: 'vertical' | 'horizontal'): ParameterInfo[] {
  const [on, units] = [`${axis}ThresholdOn`, `${axis}ThresholdUnits`];
  const shown = <T>(value: T) => (axis === 'vertical' ? value : undefined);
  return [
    flag(on, `Fire on ${axis} scrolling`, { example: axis === 'vertical' }),
    ...asWritten(
      choice(units, 'PERCENT PIXELS', 'How depth is measured', {
        when: { [on]: true },
        needed: true,
        default: 'PERCENT',
        example: shown('PERCENT'),
      }),
      text(`${axis}ThresholdsPercent`, 'The depths at which it fires', {
        when: { [on]: true, [units]: 'PERCENT' },
        needed: true,
        formats: PERCENTAGES,
        example: shown('25,50,75,90'),
        guesses: shown(words('percentages percent thresholds depths')),
      }),
      text(`${axis}ThresholdsPixels`, 'The depths at which it fires', {
        when: { [on]: true, [units]: 'PIXELS' },
        needed: true,
        formats: NUMBERS,
        guesses: shown(['pixels']),
      }),
    ),
  ];
}

const FIREBASE = {
  firebaseAppException: 'App Exception',
  firebaseAppUpdate: 'App Update',
  firebaseCampaign: 'Campaign',
  firebaseFirstOpen: 'First Open',
  firebaseInAppPurchase: 'In-App Purchase',
  firebaseNotificationDismiss: 'Notification Dismiss',
  firebaseNotificationForeground: 'Notification Foreground',
  firebaseNotificationOpen: 'Notification Open',
  firebaseNotificationReceive: 'Notification Receive',
  firebaseOsUpdate: 'OS Update',
  firebaseSessionStart: 'Session Start',
  firebaseUserEngagement: 'User Engagement',
};

/** Every type that the API accepts. */
export const TRIGGERS: Types = {
  customEvent: {
    title: 'Custom Event',
    parameters: () =>
      fields(
        text('event', "The event's name, or { matchRegex: pattern }", {
          example: 'purchase',
          guesses: ['eventName', 'name'],
        }),
      ),
  },
  pageview: {
    title: 'Page View',
    contexts: [...WEB, ...AMP],
    ...where('Page Path', 'startsWith', '/checkout'),
  },
  domReady: { title: 'DOM Ready', ...web },
  windowLoaded: { title: 'Window Loaded', ...web },
  init: { title: 'Initialization', ...web },
  consentInit: { title: 'Consent Initialization', ...web },
  click: {
    title: 'Click - All Elements',
    names: ['All Elements'],
    ...web,
    ...where('Click Element', 'cssSelector', '.buy, .buy *'),
  },
  linkClick: {
    title: 'Click - Just Links',
    names: ['Just Links'],
    ...web,
    ...where('Click URL', 'endsWith', '.pdf'),
    parameters: waiting('click'),
  },
  formSubmission: {
    title: 'Form Submission',
    ...web,
    ...where('Form ID', 'equals', 'contact'),
    parameters: waiting('form'),
  },
  scrollDepth: {
    title: 'Scroll Depth',
    ...web,
    needsOneOf: ['verticalThresholdOn', 'horizontalThresholdOn'],
    parameters: () => [
      ...scrolling('vertical'),
      ...scrolling('horizontal'),
      ...asWritten(startOption('WINDOW_LOAD')),
    ],
  },
  elementVisibility: {
    title: 'Element Visibility',
    ...web,
    needsOneOf: ELEMENT,
    parameters: () => [
      ...asWritten(
        ...element(),
        choice(
          'firingFrequency',
          'ONCE ONCE_PER_ELEMENT MANY_PER_ELEMENT',
          'Once a page, once an element, or each time one appears',
          { example: 'ONCE' },
        ),
        onScreenRatio(),
      ),
      flag('useDomChangeListener', 'Also watch elements that are added later'),
      flag('useOnScreenDuration', 'Wait until it has been on screen for a while'),
      ...asWritten(
        text('onScreenDuration', 'That while, in milliseconds', {
          when: { useOnScreenDuration: true },
          needed: true,
          formats: DIGITS,
        }),
      ),
    ],
  },
  timer: {
    title: 'Timer',
    ...web,
    parameters: () =>
      fields(
        text('interval', 'Milliseconds between events', {
          needed: true,
          formats: matching(/^0*[1-9]\d*$/, 'a number of milliseconds above 0'),
          example: 30000,
        }),
        text('limit', 'The most events on a page. None: no end', { formats: DIGITS, example: 1 }),
        text('eventName', 'The event that it pushes', { example: 'gtm.timer' }),
        enabledWhen([{ variable: 'Page Path', startsWith: '/' }]),
      ),
  },
  youTubeVideo: {
    title: 'YouTube Video',
    ...web,
    needsOneOf: words('captureStart captureComplete capturePause captureProgress'),
    parameters: () => [
      flag('captureStart', 'Fire when a video starts', { example: true }),
      flag('captureComplete', 'Fire when it ends', { example: true }),
      flag('capturePause', 'Fire when it pauses, seeks or buffers'),
      flag('captureProgress', 'Fire as it passes thresholds'),
      ...asWritten(
        choice('radioButtonGroup1', 'PERCENTAGE TIME', 'How those are measured', {
          when: { captureProgress: true },
          default: 'PERCENTAGE',
        }),
        text('progressThresholdsPercent', 'The shares of the video at which it fires', {
          when: { captureProgress: true, radioButtonGroup1: 'PERCENTAGE' },
          needed: true,
          formats: PERCENTAGES,
        }),
        text('progressThresholdsTimeInSeconds', 'The seconds at which it fires', {
          when: { captureProgress: true, radioButtonGroup1: 'TIME' },
          needed: true,
          formats: NUMBERS,
        }),
        startOption('DOM_READY'),
      ),
      flag('fixMissingApi', "Switch on the JavaScript API of the page's players", {
        example: true,
      }),
    ],
  },
  historyChange: { title: 'History Change', ...web },
  jsError: { title: 'JavaScript Error', ...web },
  triggerGroup: {
    title: 'Trigger Group',
    complete: true,
    needsOneOf: ['triggers'],
    exampleUses: {
      triggers: [
        { name: 'Login', type: 'customEvent', event: 'login' },
        { name: 'Purchase', type: 'customEvent', event: 'purchase' },
      ],
    },
    parameters: () => [
      ...fields(
        list('triggers', 'It fires once all of these have', { example: ['Login', 'Purchase'] }),
      ),
      list('triggerIds', '', { hidden: true }),
    ],
  },
  always: { title: 'Custom', contexts: [...SERVER, ...APP, ...WEB] },
  serverPageview: { title: 'Page View', contexts: SERVER },
  ampClick: {
    title: 'AMP Click',
    ...amp,
    parameters: () => fields(text('selector', 'A CSS selector', { needed: true, example: '.buy' })),
  },
  ampTimer: {
    title: 'AMP Timer',
    ...amp,
    parameters: () =>
      fields(
        text('intervalSeconds', 'Seconds between events', { needed: true, example: 30 }),
        text('maxTimerLengthSeconds', 'Seconds after which it stops'),
      ),
  },
  ampScroll: {
    title: 'AMP Scroll',
    ...amp,
    needsOneOf: ['verticalScrollPercentageList', 'horizontalScrollPercentageList'],
    parameters: () =>
      fields(
        list('verticalScrollPercentageList', 'Percentages down the page', { example: [50, 90] }),
        list('horizontalScrollPercentageList', 'Percentages across it'),
      ),
  },
  ampVisibility: {
    title: 'AMP Visibility',
    ...amp,
    parameters: () =>
      fields(
        text('visibilitySelector', "The element's id, with #", { example: '#banner' }),
        text('visiblePercentageMin', 'The least of it that must be on screen'),
        text('visiblePercentageMax', 'The most of it that may be'),
        text('continuousTimeMinMilliseconds', 'How long it must stay there at a stretch'),
        text('totalTimeMinMilliseconds', 'How long in all'),
      ),
  },
  ...Object.fromEntries(
    Object.entries(FIREBASE).map(([code, title]) => [code, { title, contexts: APP }]),
  ),
};

export const TRIGGER_TYPES = Object.keys(TRIGGERS);

/** Each operator of a condition, with the words that the GTM UI uses for it and its negation. */
export const OPERATORS: Readonly<Record<string, readonly [string, string]>> = {
  equals: ['equals', 'does not equal'],
  contains: ['contains', 'does not contain'],
  startsWith: ['starts with', 'does not start with'],
  endsWith: ['ends with', 'does not end with'],
  matchRegex: ['matches RegEx', 'does not match RegEx'],
  greater: ['is greater than', 'is not greater than'],
  greaterOrEquals: ['is at least', 'is not at least'],
  less: ['is less than', 'is not less than'],
  lessOrEquals: ['is at most', 'is not at most'],
  cssSelector: ['matches CSS selector', 'does not match CSS selector'],
  urlMatches: ['matches URL', 'does not match URL'],
};
