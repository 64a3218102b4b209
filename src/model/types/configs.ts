/**
 * The Settings tab of an optimised container. The keys are those of compiled Google tags: that the
 * API has the same ones is inferred, so every type is partial. An absent key means Google's default.
 */
import { asWritten, flag, text } from './parameter-info.js';
import { WEB, type Types } from './type-info.js';

const config = { contexts: WEB, partial: true } as const;

export const CONFIGS: Types = {
  ogt_auto_events: {
    alias: 'automaticEvents',
    title: 'Automatic event detection',
    ...config,
    parameters: () =>
      asWritten(
        flag('enablePageView', 'Detect page views', { example: true }),
        flag('enableHistoryEvents', 'Detect page views when the history changes'),
        flag('enableScroll', 'Detect scrolling to the end of a page', { example: false }),
        flag('enableOutboundClick', 'Detect clicks on links to other sites'),
        flag('enableForm', 'Detect the use of forms'),
        flag('enableVideo', 'Detect the playing of videos'),
        flag('enableDownload', 'Detect downloads'),
      ),
  },
  ogt_1p_data_v2: {
    alias: 'userProvidedData',
    title: 'User-provided data collection',
    ...config,
    parameters: () =>
      asWritten(
        flag('isEnabled', 'Allow user-provided data at all', { example: true }),
        flag('isAutoEnabled', 'Search the page for it', { example: false }),
        flag('autoEmailEnabled', 'Search for email addresses'),
        flag('autoPhoneEnabled', 'Search for phone numbers'),
        flag('autoAddressEnabled', 'Search for postal addresses'),
        flag('isManualEnabled', 'Read it from selectors or variables'),
      ),
  },
  ogt_session_timeout: {
    alias: 'sessionTimeout',
    title: 'Adjust session timeout',
    ...config,
    parameters: () =>
      asWritten(
        text('sessionHours', 'Hours without activity that end a session', { example: 0 }),
        text('sessionMinutes', 'Minutes on top of those', { example: 30 }),
      ),
  },
  ogt_ip_mark: { alias: 'internalTraffic', title: 'Define internal traffic', ...config },
  ogt_cross_domain: { alias: 'crossDomain', title: 'Configure your domains', ...config },
  ogt_referral_exclusion: {
    alias: 'unwantedReferrals',
    title: 'List unwanted referrals',
    ...config,
  },
  ogt_cookie_settings: { alias: 'cookieSettings', title: 'Override cookie settings', ...config },
  ogt_consent_defaults: { alias: 'consentDefaults', title: 'Consent defaults', ...config },
  ogt_dma: { alias: 'dataUse', title: 'Data use across Google services', ...config },
  ogt_dtc: { alias: 'dataTransmission', title: 'Data transmission controls', ...config },
};
