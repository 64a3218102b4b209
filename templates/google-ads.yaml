# A Google Ads purchase conversion, and the conversion linker. See docs/bases.md.
base: [google/values.yaml, consent/replay.yaml, ecommerce/purchase.yaml]

values:
  adsConversionId: null # AW-123456789, or the digits alone
  adsConversionLabel: null
  adsGoogleTag: false # a Google tag for the Ads account. The destination loader always has its own
  enhancedConversions: false

variables:
  - name: DLV - ecommerce.value
    type: dataLayer
    folder: Ecommerce
    parameter: { name: ecommerce.value, dataLayerVersion: 2 }
  - name: DLV - ecommerce.currency
    type: dataLayer
    folder: Ecommerce
    parameter: { name: ecommerce.currency, dataLayerVersion: 2 }
  - name: DLV - ecommerce.transaction_id
    type: dataLayer
    folder: Ecommerce
    parameter: { name: ecommerce.transaction_id, dataLayerVersion: 2 }

triggers:
  - name: CE - ads_after_consent
    type: customEvent
    folder: Google Ads
    event: ads_after_consent

tags:
  - name: Ads - conversion linker
    type: conversionLinker
    folder: Google Ads
    firingTriggers: [All Pages, CE - ads_after_consent]
    consent: [ad_storage]
  - name: Consent - replay conversion linker
    template: Consent Replay
    folder: Consent
    firingTriggers: [All Pages]
    consent: notNeeded
    parameter: { consentType: ad_storage, eventName: ads_after_consent }
  - name: Ads - purchase
    type: adsConversion
    folder: Google Ads
    firingTriggers: [CE - purchase]
    consent: [ad_storage, ad_user_data]
    parameter:
      conversionId: ${adsConversionId}
      conversionLabel: ${adsConversionLabel}
      conversionValue: '{{DLV - ecommerce.value}}'
      currencyCode: '{{DLV - ecommerce.currency}}'
      orderId: '{{DLV - ecommerce.transaction_id}}' # Google Ads counts an order once
      enableConversionLinker: true

x-loader: &loader
  name: Ads - Google tag
  folder: Google Ads
  firingTriggers: [All Pages, CE - ads_after_consent]
  priority: 100
  consent: [ad_storage]
x-loader-consent: &loaderConsent
  consentMode:
    basic:
    advanced:
      tags:
        - name: Ads - Google tag
          firingTriggers: [Initialization - All Pages]
          consent: notNeeded

variants:
  consentMode:
    basic:
    # Google's tags check consent themselves, so nothing is refused and nothing is replayed.
    advanced:
      triggers: [{ name: CE - ads_after_consent, remove: true }]
      tags:
        - { name: Consent - replay conversion linker, remove: true }
        - { name: Ads - conversion linker, consent: notNeeded, firingTriggers: [All Pages] }
        - { name: Ads - purchase, consent: notNeeded }

  adsGoogleTag:
    false:
    true:
      tags: [{ <<: *loader, type: googleTag, parameter: { tagId: 'AW-${adsConversionId}' } }]
      variants: *loaderConsent

  googleLoader:
    googleTag:
    destination:
      tags:
        - <<: *loader
          type: adsDestination
          parameter: { tagId: null, destinationId: 'AW-${adsConversionId}' }
        # A destination tag does the linker's work.
        - { name: Ads - conversion linker, remove: true }
      gtagConfigs:
        # Customer data goes to Google only from a tag that is given it, never from the page.
        - type: userProvidedData
          parameter:
            isEnabled: ${enhancedConversions}
            isAutoEnabled: false
            autoEmailEnabled: false
            autoPhoneEnabled: false
            autoAddressEnabled: false
      variants: *loaderConsent

  enhancedConversions:
    false:
    true:
      variables:
        - name: DLV - user_data
          type: dataLayer
          folder: Google Ads
          parameter: { name: user_data, dataLayerVersion: 1 } # never merged with an earlier buyer's
        - name: Ads - user data
          type: userProvidedData
          folder: Google Ads
          parameter: { mode: CODE, dataSource: '{{DLV - user_data}}' }
      tags:
        - name: Ads - purchase
          parameter:
            enableEnhancedConversion: true
            cssProvidedEnhancedConversionValue: '{{Ads - user data}}'
