# Consent Mode v2: denied until the visitor chooses. See docs/bases.md.
values:
  # Always start as denied: the EEA, the United Kingdom and Switzerland.
  consentRegions: >-
    AT, BE, BG, CH, CY, CZ, DE, DK, EE, ES, FI, FR, GB, GR, HR, HU, IE, IS, IT, LI, LT, LU, LV, MT,
    NL, NO, PL, PT, RO, SE, SI, SK
  consentElsewhere: denied # or granted
  consentWaitMs: 500
  adsDataRedaction: true
  urlPassthrough: false

templates:
  - name: Consent Mode
    file: consent/consent-mode.tpl

variables:
  - name: DLV - consent
    type: dataLayer
    folder: Consent
    parameter:
      name: consent
      dataLayerVersion: 1 # the last push alone, not a merge with the earlier ones
      setDefaultValue: true
      defaultValue: unknown # a new visitor has made no choice

triggers:
  - { name: CE - consent_update, type: customEvent, folder: Consent, event: consent_update }

tags:
  - name: Consent - defaults
    template: Consent Mode
    folder: Consent
    firingTriggers: [Consent Initialization - All Pages]
    consent: notNeeded
    parameter:
      command: default
      regions: ${consentRegions}
      elsewhere: ${consentElsewhere}
      waitForUpdate: ${consentWaitMs}
      choice: '{{DLV - consent}}'
  - name: Consent - update
    template: Consent Mode
    folder: Consent
    firingTriggers: [CE - consent_update]
    consent: notNeeded
    parameter:
      command: update
      choice: '{{DLV - consent}}'

variants:
  adsDataRedaction:
    true:
    false:
      tags: [{ name: Consent - defaults, parameter: { skipAdsDataRedaction: true } }]
  urlPassthrough:
    false:
    true:
      tags: [{ name: Consent - defaults, parameter: { urlPassthrough: true } }]
