import type { Types } from './type-info.js';

export const CONFIGS: Types = {
  ogt_auto_events: { alias: 'automaticEvents', title: 'Automatic event detection' },
  ogt_1p_data_v2: { alias: 'userProvidedData', title: 'User-provided data capabilities' },
  ogt_ip_mark: { alias: 'internalTraffic', title: 'Internal traffic' },
  ogt_cross_domain: { alias: 'crossDomain', title: 'Cross-domain linking' },
  ogt_referral_exclusion: { alias: 'unwantedReferrals', title: 'Unwanted referrals' },
  ogt_session_timeout: { alias: 'sessionTimeout', title: 'Session timeout' },
  ogt_cookie_settings: { alias: 'cookieSettings', title: 'Cookie settings' },
  ogt_consent_defaults: { alias: 'consentDefaults', title: 'Consent defaults' },
  ogt_dma: { alias: 'dataUse', title: 'Data use across Google services' },
};
