overrides: { adsConversionId: AW-123456789, adsConversionLabel: exampleLabel }
region: DE

x-purchase: &purchase
  event: purchase
  ecommerce: { transaction_id: '1001', currency: EUR, value: 40, items: [{ item_id: MUG-1 }] }

scenarios:
  - name: a purchase converts, with its order id
    steps:
      - consent: { ad_storage: granted, ad_user_data: granted }
      - load: https://shop.example/thank-you
      - push: *purchase
    expect:
      times: { Ads - conversion linker: 1, Ads - purchase: 1 }
      sends:
        Ads - purchase:
          conversionLabel: ${adsConversionLabel}
          conversionValue: 40
          currencyCode: EUR
          orderId: '1001'

  - name: the ad click is kept when consent comes after the landing
    when: { consentMode: basic, googleLoader: googleTag }
    steps:
      - consent: { ad_storage: denied }
      - load: https://shop.example/?gclid=abc
        expect: { notFired: [Ads - conversion linker] }
      - consent: { ad_storage: granted }
        expect:
          times: { Ads - conversion linker: 1 }

  - name: the destination tag starts when consent comes after the landing
    when: { consentMode: basic, googleLoader: destination }
    steps: &late
      - consent: { ad_storage: denied }
      - load: https://shop.example/?gclid=abc
        expect: { notFired: [Ads - Google tag] }
      - consent: { ad_storage: granted }
        expect:
          times: { Ads - Google tag: 1 }

  - name: the Google tag for Ads starts when consent comes after the landing
    when: { consentMode: basic, googleLoader: googleTag, adsGoogleTag: true }
    steps: *late

  - name: a purchase converts without consent, for Google to model
    when: { consentMode: advanced }
    steps:
      - consent: { ad_storage: denied, ad_user_data: denied }
      - load: https://shop.example/thank-you
      - push: *purchase
    expect:
      times: { Ads - purchase: 1 }

  - name: an enhanced conversion carries the buyer's hashed email address
    when: { enhancedConversions: true }
    steps:
      - consent: { ad_storage: granted, ad_user_data: granted }
      - load: https://shop.example/thank-you
      - push:
          <<: *purchase
          user_data: &buyer
            sha256_email_address: abcdefabcdefabcdefabcdefabcdefabcdefabcdefabcdefabcdefabcdefabcd
    expect:
      sends: { Ads - purchase: { cssProvidedEnhancedConversionValue: *buyer } }

  - name: a conversion needs both ad_storage and ad_user_data
    when: { consentMode: basic }
    steps:
      - consent: { ad_storage: granted, ad_user_data: denied }
      - load: https://shop.example/thank-you
      - push: *purchase
      - consent: { ad_storage: denied, ad_user_data: granted }
      - push: *purchase
    expect: { notFired: [Ads - purchase] }
