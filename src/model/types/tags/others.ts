/** Custom tags, and the vendors' tags that GTM has without a template. */
import { asWritten, flag, hidden, off, table, text } from '../parameter-info.js';
import { ADS, ANALYTICS } from '../shared.js';
import { AMP, APP, WEB, type Types, type TypeSpec } from '../type-info.js';

const vendor = { contexts: WEB, partial: true, example: ADS } as const;

const id = (key: string, meaning: string, example: string) =>
  text(key, meaning, { needed: true, example });

/** A vendor's tag of which we know the id alone. */
const withId = (key: string, meaning: string, example: string): Omit<TypeSpec, 'title'> => ({
  ...vendor,
  parameters: () => asWritten(id(key, meaning, example)),
});

export const OTHER_TAGS: Types = {
  html: {
    title: 'Custom HTML',
    contexts: WEB,
    complete: true,
    example: ANALYTICS,
    parameters: () => [
      text('html', 'The HTML to add to the page. For a file: { $file: path }', {
        required: true,
        example: "<script>console.log('Hello');</script>",
        guesses: ['code', 'script'],
      }),
      off('supportDocumentWrite', 'Let its scripts call document.write'),
      ...hidden(
        flag,
        'usePostscribe enableIframeMode enableEditJsMacroBehavior convertJsValuesToExpressions',
      ),
    ],
  },
  img: {
    alias: 'image',
    title: 'Custom Image',
    contexts: [...WEB, ...AMP, ...APP],
    complete: true,
    example: ANALYTICS,
    parameters: () => [
      text('url', "The image's address", { required: true, example: 'https://example.com/p.gif' }),
      flag('useCacheBuster', 'Add a random number to it', { example: true }),
      text('cacheBusterQueryParam', "That number's query key", { example: 'gtmcb' }),
      ...hidden(text, 'randomNumber'),
    ],
  },
  baut: {
    alias: 'microsoftUet',
    title: 'Microsoft Advertising Universal Event Tracking',
    names: ['Bing Ads Universal Event Tracking'],
    ...vendor,
    parameters: () => [
      ...asWritten(
        text(
          'eventType',
          'PAGE_LOAD for the base tag; CUSTOM, VARIABLE_REVENUE and so on for events',
          {
            example: 'PAGE_LOAD',
          },
        ),
        text('tagId', 'The UET tag id, which the base tag needs', { example: '12345678' }),
        id('uetqName', 'The name of its queue on the page', 'uetq'),
        text('customEventAction', "A custom event's action"),
        text('eventCategory', "The event's category"),
        text('eventLabel', "The event's label"),
        text('goalValue', 'What the conversion is worth'),
        flag('c_enableAutoSpaTracking', 'Send a page view when the history changes'),
        flag('c_disableAutoPageView', 'Send no page view when it loads'),
        flag('c_removeQueryFromUrls', 'Leave the query out of addresses'),
        flag('c_storeConvTrackCookies', 'Store conversion cookies'),
        flag('c_consentInheritGtm', "Start from GTM's consent state"),
        flag('c_consentUpdates', 'Follow changes of consent'),
        flag('c_enhancedConversion', 'Send user-provided data'),
        ...hidden(text, 'eventAction eventValue'),
      ),
      table('customConfigTable', 'customConfigName customConfigValue', 'Other settings, by name'),
    ],
  },
  bzi: {
    alias: 'linkedInInsight',
    title: 'LinkedIn Insight',
    ...withId('id', 'The partner id', '1234567'),
  },
  hjtc: {
    alias: 'hotjar',
    title: 'Hotjar Tracking Code',
    ...withId('hotjar_site_id', 'The site id', '1234567'),
    example: ANALYTICS,
  },
  pntr: {
    alias: 'pinterestTag',
    title: 'Pinterest Tag',
    ...vendor,
    parameters: () =>
      asWritten(
        id('tagId', 'The Pinterest tag id', '2612345678901'),
        text('eventName', 'The event, such as pagevisit. None: the base code only'),
      ),
  },
  twitter_website_tag: {
    alias: 'twitterWebsiteTag',
    title: 'Twitter Universal Website Tag',
    ...vendor,
    parameters: () =>
      asWritten(
        id('twitter_pixel_id', 'The pixel id', 'abc12'),
        id('event_type', 'The event', 'PageView'),
      ),
  },
  asp: {
    alias: 'adRollPixel',
    title: 'AdRoll Smart Pixel',
    ...vendor,
    parameters: () =>
      asWritten(
        id('customerId', "The advertiser's id", 'ABCDEFGHIJKLMNOPQRSTUV'),
        id('pixelId', 'The pixel id', 'VUTSRQPONMLKJIHGFEDCBA'),
      ),
  },
  crto: {
    alias: 'criteoOneTag',
    title: 'Criteo OneTag',
    ...withId('accountId', 'The account id', '12345'),
  },
  cegg: {
    alias: 'crazyEgg',
    title: 'Crazy Egg',
    ...withId('usersNumericId', 'The account number', '00123456'),
    example: ANALYTICS,
  },
  mf: {
    alias: 'mouseflow',
    title: 'Mouseflow',
    ...withId('projectId', "The website's id", '01234567-89ab-cdef-0123-456789abcdef'),
    example: ANALYTICS,
  },
  qpx: { alias: 'quoraPixel', title: 'Quora Pixel', ...vendor },
  awc: { alias: 'awinConversion', title: 'AWIN Conversion', ...vendor },
  awj: { alias: 'awinJourney', title: 'AWIN Journey', ...vendor },
  qca: { alias: 'quantcastAdvertise', title: 'Quantcast Advertise', ...vendor },
  qcm: { alias: 'quantcastMeasure', title: 'Quantcast Measure', ...vendor },
  abtGeneric: { title: 'AB TASTY Generic Tag', ...vendor },
  placedPixel: { title: 'Placed', ...vendor },
};
