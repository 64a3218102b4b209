import { nameValue, settings, universal, words, type Types } from './type-info.js';

export const TAGS: Types = {
  gaawe: {
    alias: 'ga4Event',
    title: 'GA4 Event',
    text: words(
      'eventName measurementIdOverride eventSettingsVariable getEcommerceDataFrom ecommerceMacroData userDataVariable',
    ),
    off: ['sendEcommerceData', 'enhancedUserId'],
    typed: { measurementId: 'tagReference' },
    tables: {
      eventSettingsTable: settings,
      eventParameters: nameValue,
      userProperties: nameValue,
    },
    required: ['eventName'],
  },
  googtag: {
    alias: 'googleTag',
    title: 'Google Tag',
    complete: true,
    text: words('tagId configSettingsVariable eventSettingsVariable'),
    tables: {
      configSettingsTable: settings,
      eventSettingsTable: settings,
      userProperties: nameValue,
    },
    required: ['tagId'],
  },
  gaawc: {
    alias: 'ga4Configuration',
    title: 'GA4 Configuration',
    text: words('measurementId tagId serverContainerUrl userDataVariable'),
    flags: words('sendPageView enableSendToServerContainer enableUserProperties enableEuid'),
    tables: { fieldsToSet: nameValue, userProperties: nameValue },
  },
  html: {
    title: 'Custom HTML',
    complete: true,
    text: ['html'],
    off: ['supportDocumentWrite'],
    flags: words(
      'usePostscribe enableIframeMode enableEditJsMacroBehavior convertJsValuesToExpressions',
    ),
    required: ['html'],
  },
  img: {
    alias: 'image',
    title: 'Custom Image',
    complete: true,
    text: ['url', 'cacheBusterQueryParam', 'randomNumber'],
    flags: ['useCacheBuster'],
    required: ['url'],
  },
  awct: {
    alias: 'adsConversion',
    title: 'Google Ads Conversion Tracking',
    text: words(`conversionId conversionLabel conversionValue currencyCode orderId
        conversionCookiePrefix awFeedCountry awFeedLanguage awMerchantId discount items
        cssProvidedEnhancedConversionValue deliveryCountry deliveryPostalCode shippingFee
        estimatedDeliveryDate newCustomerReportingDataSource productReportingDataSource`),
    off: words(
      'enableProductReporting enableNewCustomerReporting enableShippingData enableEnhancedConversion rdp',
    ),
    flags: ['enableConversionLinker'],
    required: ['conversionId', 'conversionLabel'],
  },
  gclidw: {
    alias: 'conversionLinker',
    title: 'Conversion Linker',
    text: words('linkerDomains urlPosition cookiePrefix domain path'),
    off: words('enableCrossDomain enableCookieOverrides enableUrlPassthrough'),
    flags: ['acceptIncoming', 'formDecoration'],
  },
  sp: {
    alias: 'adsRemarketing',
    title: 'Google Ads Remarketing',
    text: words(
      'conversionId conversionLabel customParamsFormat conversionCookiePrefix dataLayerVariable userId',
    ),
    flags: words('enableDynamicRemarketing enableConversionLinker rdp'),
    tables: { customParams: ['key', 'value'] },
  },
  awud: {
    alias: 'adsUserData',
    title: 'Google Ads User-provided Data Event',
    text: words('conversionId userDataVariable conversionCookiePrefix'),
    flags: ['enableConversionLinker'],
  },
  awcc: {
    alias: 'adsCallConversion',
    title: 'Google Ads Calls from Website Conversion',
    text: words('conversionId conversionLabel phoneConversionNumber'),
  },
  flc: { alias: 'floodlightCounter', title: 'Floodlight Counter' },
  fls: {
    alias: 'floodlightSales',
    title: 'Floodlight Sales',
    text: words(
      'advertiserId groupTag activityTag countingMethod revenue orderId userDataVariable conversionCookiePrefix',
    ),
    flags: words('useImageTag enableConversionLinker enableProductReporting enhancedUserData'),
  },
  fm: { title: 'Google Analytics (Firebase)', text: ['action'] },
  ua_amp: { title: 'Universal Analytics (AMP)' },
  gclidw_amp: { title: 'Conversion Linker (AMP)' },
  baut: {
    alias: 'microsoftUet',
    title: 'Microsoft Advertising Universal Event Tracking',
    tables: { customConfigTable: ['customConfigName', 'customConfigValue'] },
  },
  bzi: { alias: 'linkedInInsight', title: 'LinkedIn Insight' },
  hjtc: { alias: 'hotjar', title: 'Hotjar Tracking Code' },
  ua: {
    alias: 'universalAnalytics',
    title: 'Universal Analytics',
    text: [
      ...universal.text,
      ...words('trackType gaSettings eventAction eventCategory eventLabel eventValue'),
      ...words('socialAction socialActionTarget socialNetwork'),
    ],
    flags: [...universal.flags, 'overrideGaSettings', 'nonInteraction'],
    tables: universal.tables,
  },
  ga: { alias: 'classicAnalytics', title: 'Classic Google Analytics' },
  dest_ga: {
    alias: 'ga4Destination',
    title: 'Google Analytics destination',
    tables: { configSettingsTable: settings },
  },
  dest_aw: { alias: 'adsDestination', title: 'Google Ads destination' },
  dest_dc: { alias: 'floodlightDestination', title: 'Floodlight destination' },
  dest_mc: { alias: 'merchantCenterDestination', title: 'Merchant Center destination' },
  sgtmgaaw: {
    alias: 'serverGa4',
    title: 'Google Analytics: GA4',
    text: words('measurementId eventName epToIncludeDropdown upToIncludeDropdown'),
    flags: ['redactVisitorIp', 'enableEuid'],
  },
  sgtmadsct: {
    alias: 'serverAdsConversion',
    title: 'Google Ads Conversion Tracking',
    text: words(
      'conversionId conversionLabel conversionValue currencyCode newCustomerDataSource productReportingDataSource',
    ),
    flags: words(
      'enableConversionLinker enableNewCustomerReporting enableProductReporting enableEnhancedMatch rdp',
    ),
  },
  sgtmadscl: {
    alias: 'serverConversionLinker',
    title: 'Conversion Linker',
    flags: ['enableCookieOverrides', 'enableLinkerParams'],
  },
  sgtmadsremarket: {
    alias: 'serverAdsRemarketing',
    title: 'Google Ads Remarketing',
    text: words('conversionId remarketingEventDataSource customParamsFormat'),
    flags: words(
      'enableConversionLinker enableDynamicRemarketing enableCustomParams enableUserId rdp',
    ),
  },
};
