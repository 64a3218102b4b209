# GA4 for a shop. By default nothing is sent without consent for analytics_storage. See docs/bases.md.
base: [google/values.yaml, consent/replay.yaml, ecommerce/purchase.yaml]

values:
  measurementId: null # G-XXXXXXXXXX

templates:
  - name: Analytics Consent
    file: consent/analytics-consent.tpl

variables:
  - name: GA4 - measurement id
    type: constant
    folder: GA4
    parameter: { value: '${measurementId}' }
  - name: GA4 - event settings
    type: googleTagEventSettings
    folder: GA4
    parameter:
      # GA4 reads the browser's own value for each one that the site does not push.
      eventSettingsTable:
        page_location: '{{DLV - page_location}}'
        page_referrer: '{{DLV - page_referrer}}'
        page_title: '{{DLV - page_title}}'
  - { name: Analytics consent, template: Analytics Consent, folder: Consent }
  - name: DLV - page_location
    type: dataLayer
    folder: GA4
    parameter: { name: page_location, dataLayerVersion: 2 }
  - name: DLV - page_referrer
    type: dataLayer
    folder: GA4
    parameter: { name: page_referrer, dataLayerVersion: 2 }
  - name: DLV - page_title
    type: dataLayer
    folder: GA4
    parameter: { name: page_title, dataLayerVersion: 2 }
  - name: DLV - search_term
    type: dataLayer
    folder: GA4
    parameter: { name: search_term, dataLayerVersion: 2 }
  - name: DLV - consent.analytics_storage
    type: dataLayer
    folder: Consent
    parameter: { name: consent.analytics_storage, dataLayerVersion: 2 }
  - name: DLV - consent.ad_storage
    type: dataLayer
    folder: Consent
    parameter: { name: consent.ad_storage, dataLayerVersion: 2 }
  - name: DLV - consent.ad_user_data
    type: dataLayer
    folder: Consent
    parameter: { name: consent.ad_user_data, dataLayerVersion: 2 }
  - name: DLV - consent.ad_personalization
    type: dataLayer
    folder: Consent
    parameter: { name: consent.ad_personalization, dataLayerVersion: 2 }

triggers:
  - name: Init - analytics granted
    type: init
    folder: GA4
    filter:
      - &granted { variable: Analytics consent, equals: granted }
  - name: CE - any event with analytics granted
    type: customEvent
    folder: GA4
    event: { matchRegex: '.+' }
    filter:
      # Not Google's own events: on the first of them, consent has no default yet and reads as granted.
      - { variable: Event, matchRegex: '^(gtm|gtag)\.', negate: true }
      - *granted
  - { name: CE - page_view, type: customEvent, folder: GA4, event: page_view }
  - name: CE - page_view_after_consent
    type: customEvent
    folder: GA4
    event: page_view_after_consent
  - { name: CE - search, type: customEvent, folder: GA4, event: search }
  - { name: CE - consent_decision, type: customEvent, folder: Consent, event: consent_decision }
  - { name: CE - view_item_list, type: customEvent, folder: Ecommerce, event: view_item_list }
  - { name: CE - view_item, type: customEvent, folder: Ecommerce, event: view_item }
  - { name: CE - add_to_cart, type: customEvent, folder: Ecommerce, event: add_to_cart }
  - { name: CE - remove_from_cart, type: customEvent, folder: Ecommerce, event: remove_from_cart }
  - { name: CE - view_cart, type: customEvent, folder: Ecommerce, event: view_cart }
  - { name: CE - begin_checkout, type: customEvent, folder: Ecommerce, event: begin_checkout }
  - { name: CE - add_shipping_info, type: customEvent, folder: Ecommerce, event: add_shipping_info }
  - { name: CE - add_payment_info, type: customEvent, folder: Ecommerce, event: add_payment_info }

tags:
  - name: Google tag
    type: googleTag
    folder: GA4
    notes: >-
      Fires at the first event that has consent, ahead of that event's tags. The triggers test for
      consent too, because a once-per-page tag that was refused never fires on that page.
    firingTriggers: [Init - analytics granted, CE - any event with analytics granted]
    tagFiringOption: oncePerLoad
    priority: 100
    consent: [analytics_storage]
    parameter:
      tagId: '{{GA4 - measurement id}}'
      configSettingsTable:
        send_page_view: 'false' # GA4 - page_view sends it

  - &event
    name: GA4 - page_view
    type: ga4Event
    folder: GA4
    firingTriggers: [CE - page_view, CE - page_view_after_consent]
    consent: [analytics_storage]
    parameter: &settings
      eventName: page_view
      measurementIdOverride: '{{GA4 - measurement id}}'
      eventSettingsVariable: '{{GA4 - event settings}}'
  - name: Consent - replay page view
    template: Consent Replay
    folder: Consent
    firingTriggers: [CE - page_view]
    consent: notNeeded
    parameter: { consentType: analytics_storage, eventName: page_view_after_consent }

  - <<: *event
    name: GA4 - consent_decision
    firingTriggers: [CE - consent_decision]
    parameter:
      <<: *settings
      eventName: consent_decision
      eventSettingsTable:
        consent_analytics: '{{DLV - consent.analytics_storage}}'
        consent_ad_storage: '{{DLV - consent.ad_storage}}'
        consent_ad_user_data: '{{DLV - consent.ad_user_data}}'
        consent_ad_personalization: '{{DLV - consent.ad_personalization}}'
  - <<: *event
    name: GA4 - search
    firingTriggers: [CE - search]
    parameter:
      <<: *settings
      eventName: search
      eventSettingsTable: { search_term: '{{DLV - search_term}}' }

  - <<: *event
    name: GA4 - purchase
    firingTriggers: [CE - purchase]
    parameter: &ecommerce
      <<: *settings
      eventName: purchase
      sendEcommerceData: true
      getEcommerceDataFrom: dataLayer
  - <<: *event
    name: GA4 - view_item_list
    firingTriggers: [CE - view_item_list]
    parameter: { <<: *ecommerce, eventName: view_item_list }
  - <<: *event
    name: GA4 - view_item
    firingTriggers: [CE - view_item]
    parameter: { <<: *ecommerce, eventName: view_item }
  - <<: *event
    name: GA4 - add_to_cart
    firingTriggers: [CE - add_to_cart]
    parameter: { <<: *ecommerce, eventName: add_to_cart }
  - <<: *event
    name: GA4 - remove_from_cart
    firingTriggers: [CE - remove_from_cart]
    parameter: { <<: *ecommerce, eventName: remove_from_cart }
  - <<: *event
    name: GA4 - view_cart
    firingTriggers: [CE - view_cart]
    parameter: { <<: *ecommerce, eventName: view_cart }
  - <<: *event
    name: GA4 - begin_checkout
    firingTriggers: [CE - begin_checkout]
    parameter: { <<: *ecommerce, eventName: begin_checkout }
  - <<: *event
    name: GA4 - add_shipping_info
    firingTriggers: [CE - add_shipping_info]
    parameter: { <<: *ecommerce, eventName: add_shipping_info }
  - <<: *event
    name: GA4 - add_payment_info
    firingTriggers: [CE - add_payment_info]
    parameter: { <<: *ecommerce, eventName: add_payment_info }

variants:
  googleLoader:
    googleTag:
    destination:
      tags:
        # It keeps its name, so that overrides and scenarios apply to either loader.
        - name: Google tag
          type: ga4Destination
          parameter: { tagId: null, destinationId: '{{GA4 - measurement id}}' }
      gtagConfigs:
        # GA4 - page_view sends every page view.
        - type: automaticEvents
          parameter: { enablePageView: false, enableHistoryEvents: false }

  consentMode:
    basic:
    # Google's tags check consent themselves, so nothing is refused and nothing is replayed.
    advanced:
      templates: [{ name: Analytics Consent, remove: true }]
      variables: [{ name: Analytics consent, remove: true }]
      triggers:
        - { name: Init - analytics granted, remove: true }
        - { name: CE - any event with analytics granted, remove: true }
        - { name: CE - page_view_after_consent, remove: true }
      tags:
        - { name: Consent - replay page view, remove: true }
        - name: Google tag
          notes: null
          firingTriggers: [Initialization - All Pages]
          consent: notNeeded
        - { name: GA4 - page_view, consent: notNeeded, firingTriggers: [CE - page_view] }
        - { name: GA4 - consent_decision, consent: notNeeded }
        - { name: GA4 - search, consent: notNeeded }
        - { name: GA4 - purchase, consent: notNeeded }
        - { name: GA4 - view_item_list, consent: notNeeded }
        - { name: GA4 - view_item, consent: notNeeded }
        - { name: GA4 - add_to_cart, consent: notNeeded }
        - { name: GA4 - remove_from_cart, consent: notNeeded }
        - { name: GA4 - view_cart, consent: notNeeded }
        - { name: GA4 - begin_checkout, consent: notNeeded }
        - { name: GA4 - add_shipping_info, consent: notNeeded }
        - { name: GA4 - add_payment_info, consent: notNeeded }
