# The pushes are those of shopify/pixel.js.
include: [gtmctl:consent-mode, gtmctl:ga4-ecommerce, gtmctl:google-ads]
overrides:
  measurementId: G-EXAMPLE001
  adsConversionId: AW-123456789
  adsConversionLabel: exampleLabel
region: DE

x-sandbox: &sandbox https://shop.example/web-pixels@1a2b/custom/web-pixel-1@1/sandbox/modern/
x-page: &page
  page_location: https://shop.example/products/mug?gclid=abc
  page_referrer: https://search.example/
  page_title: Mug
x-granted: &granted { analytics_storage: granted, ad_storage: granted, ad_user_data: granted }
x-denied: &denied { analytics_storage: denied, ad_storage: denied, ad_user_data: denied }

scenarios:
  - name: a new visitor accepts, and the landing page is counted under its real address
    when: { consentMode: basic }
    steps:
      - push: { <<: *page, consent: *denied }
      - load: *sandbox
      - push: { event: page_view, <<: *page }
        expect: { notFired: [GA4 - page_view] }
      - push: { event: consent_update, consent: *granted }
      - push: { event: consent_decision, consent: *granted }
    expect:
      times:
        Google tag: 1
        GA4 - page_view: 1
        GA4 - consent_decision: 1
        Ads - conversion linker: 1
      sends:
        GA4 - page_view: { eventSettingsVariable: *page }

  - name: the Google tag's own events name the shop's page
    when: { googleLoader: googleTag }
    steps: &visit
      - push: { <<: *page, consent: *granted }
      - load: *sandbox
    expect:
      sends: { Google tag: { eventSettingsVariable: *page } }

  - name: the destination tag's own events name the shop's page
    when: { googleLoader: destination }
    steps: *visit
    expect:
      sends: { Google tag: { configSettingsTable: *page } }

  - name: Google's tags learn of an earlier refusal before they run, in any region
    when: { consentMode: advanced }
    region: US-CA
    steps:
      - push: { <<: *page, consent: *denied }
      - load: *sandbox
      - push: { event: page_view, <<: *page }
    expect:
      consent: *denied
      times: { Google tag: 1, GA4 - page_view: 1 }
      sends: { GA4 - page_view: { eventSettingsVariable: *page } }

  - name: a visitor who refused earlier is not tracked, in any region
    when: { consentMode: basic }
    region: US-CA
    steps:
      - push: { <<: *page, consent: *denied }
      - load: *sandbox
      - push: { event: page_view, <<: *page }
    expect:
      notFired: [Google tag, GA4 - page_view, Ads - conversion linker]

  - name: a purchase carries its order id and its ad click
    steps:
      - push: { <<: *page, consent: *granted }
      - load: *sandbox
      - push:
          event: purchase
          customer_type: new
          click_ids: { gclid: abc }
          ecommerce:
            { transaction_id: '1001', currency: EUR, value: 40, items: [{ item_id: MUG-1 }] }
        expect:
          sends:
            GA4 - purchase:
              ecommerce: { transaction_id: '1001' }
              eventSettingsTable: { customer_type: new, ads_gclid: abc, ads_gbraid: null }
            Ads - purchase: { orderId: '1001', conversionValue: 40 }
