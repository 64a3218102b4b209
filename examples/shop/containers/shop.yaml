container: GTM-EXAMPLE
contract: ../contract.yaml
variables:
  - name: DLV - value
    type: dataLayer
    parameter: { name: ecommerce.value, dataLayerVersion: 2 }
  - name: DOM - product name
    type: domElement
    parameter: { selectorType: ID, elementId: name }
triggers:
  - { name: CE - purchase, type: customEvent, event: purchase }
  - { name: CE - consent_update, type: customEvent, event: consent_update }
tags:
  - name: Google tag
    type: googleTag
    firingTriggers: [All Pages, CE - consent_update]
    consent: [analytics_storage]
    parameter: { tagId: G-EXAMPLE001 }
  - name: GA4 - purchase
    type: ga4Event
    firingTriggers: [CE - purchase]
    consent: [analytics_storage]
    parameter:
      eventName: purchase
      measurementIdOverride: G-EXAMPLE001
      eventSettingsTable: { value: '{{DLV - value}}', product: '{{DOM - product name}}' }
  # The mistake for `verify` to find: this tag should wait for ad_storage.
  - name: Affiliate - sale
    type: image
    firingTriggers: [CE - purchase]
    consent: notNeeded
    parameter: { url: 'https://affiliate.example/sale?amount={{DLV - value}}' }
