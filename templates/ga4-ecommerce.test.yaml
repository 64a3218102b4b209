overrides: { measurementId: G-EXAMPLE001 }
region: DE

x-basket: &basket
  currency: EUR
  value: 40
  items: [{ item_id: MUG-1, price: 20, quantity: 2 }]
x-granted: &granted { analytics_storage: granted }
x-denied: &denied { analytics_storage: denied }

scenarios:
  - name: each page view is counted once
    steps:
      - consent: *granted
      - load: https://shop.example/
        expect:
          sends:
            Google tag: { configSettingsTable: { send_page_view: 'false' } }
          notFired: [GA4 - page_view]
      - push: { event: page_view }
      - push: { event: page_view }
    expect:
      times: { Google tag: 1, GA4 - page_view: 2 }

  - name: the Google tag has the measurement id
    when: { googleLoader: googleTag }
    steps: &visit
      - consent: *granted
      - load: https://shop.example/
    expect:
      sends: { Google tag: { tagId: '${measurementId}' } }

  - name: the destination tag has the measurement id
    when: { googleLoader: destination }
    steps: *visit
    expect:
      sends: { Google tag: { destinationId: '${measurementId}' } }

  - name: a page view goes out before consent, and not again after it
    when: { consentMode: advanced }
    steps:
      - consent: *denied
      - load: https://shop.example/
      - push: { event: page_view }
        expect: { fired: [GA4 - page_view] }
      - consent: *granted
    expect:
      times: { Google tag: 1, GA4 - page_view: 1 }

  - name: the first page view is sent once when consent comes after it
    when: { consentMode: basic }
    steps:
      - consent: *denied
      - load: https://shop.example/
      - push: { event: page_view }
        expect: { notFired: [Google tag, GA4 - page_view] }
      - consent: *granted
        expect: { fired: [Google tag, GA4 - page_view] }
      - consent: *denied
      - consent: *granted
    expect:
      times: { Google tag: 1, GA4 - page_view: 1 }

  - name: a page view that comes after consent is not sent again
    steps:
      - consent: *denied
      - load: https://shop.example/
      - consent: *granted
      - push: { event: page_view }
    expect:
      times: { Google tag: 1, GA4 - page_view: 1 }

  - name: each shop event goes to its own tag, with its data
    steps:
      - consent: *granted
      - load: https://shop.example/
      - push: { event: view_item_list, ecommerce: *basket }
        expect:
          sends: { GA4 - view_item_list: { eventName: view_item_list, ecommerce: *basket } }
      - push: { event: view_item, ecommerce: *basket }
        expect:
          sends: { GA4 - view_item: { eventName: view_item, ecommerce: *basket } }
      - push: { event: add_to_cart, ecommerce: *basket }
        expect:
          sends: { GA4 - add_to_cart: { eventName: add_to_cart, ecommerce: *basket } }
      - push: { event: remove_from_cart, ecommerce: *basket }
        expect:
          sends: { GA4 - remove_from_cart: { eventName: remove_from_cart, ecommerce: *basket } }
      - push: { event: view_cart, ecommerce: *basket }
        expect:
          sends: { GA4 - view_cart: { eventName: view_cart, ecommerce: *basket } }
      - push: { event: begin_checkout, ecommerce: *basket }
        expect:
          sends: { GA4 - begin_checkout: { eventName: begin_checkout, ecommerce: *basket } }
      - push: { event: add_shipping_info, ecommerce: *basket }
        expect:
          sends: { GA4 - add_shipping_info: { eventName: add_shipping_info, ecommerce: *basket } }
      - push: { event: add_payment_info, ecommerce: *basket }
        expect:
          sends: { GA4 - add_payment_info: { eventName: add_payment_info, ecommerce: *basket } }
      - push: { event: purchase, ecommerce: &order { <<: *basket, transaction_id: '1001' } }
        expect:
          sends:
            GA4 - purchase:
              { eventName: purchase, measurementIdOverride: '${measurementId}', ecommerce: *order }
      - push: { event: search, search_term: mug }
        expect:
          sends: { GA4 - search: { eventName: search, eventSettingsTable: { search_term: mug } } }
      - push: { event: consent_decision, consent: { <<: *granted, ad_storage: denied } }
        expect:
          sends:
            GA4 - consent_decision:
              eventSettingsTable: { consent_analytics: granted, consent_ad_storage: denied }

  - name: nothing goes to GA4 without consent
    when: { consentMode: basic }
    steps:
      - consent: *denied
      - load: https://shop.example/
      - push: { event: page_view }
      - push: { event: view_item_list, ecommerce: *basket }
      - push: { event: view_item, ecommerce: *basket }
      - push: { event: add_to_cart, ecommerce: *basket }
      - push: { event: remove_from_cart, ecommerce: *basket }
      - push: { event: view_cart, ecommerce: *basket }
      - push: { event: begin_checkout, ecommerce: *basket }
      - push: { event: add_shipping_info, ecommerce: *basket }
      - push: { event: add_payment_info, ecommerce: *basket }
      - push: { event: purchase, ecommerce: *order }
      - push: { event: search, search_term: mug }
      - push: { event: consent_decision, consent: *denied }
    expect:
      notFired:
        - Google tag
        - GA4 - page_view
        - GA4 - view_item_list
        - GA4 - view_item
        - GA4 - add_to_cart
        - GA4 - remove_from_cart
        - GA4 - view_cart
        - GA4 - begin_checkout
        - GA4 - add_shipping_info
        - GA4 - add_payment_info
        - GA4 - purchase
        - GA4 - search
        - GA4 - consent_decision
