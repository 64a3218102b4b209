site: http://127.0.0.1:8080
journeys:
  - name: a purchase is measured once, and only after consent
    steps:
      - load: /product/1
        expect: { noTracking: true }
      - banner: accept
        expect: { consent: { analytics_storage: granted } }
      - fill: { '#quantity': '2' }
      - click: '#buy'
        expect:
          pushed: [{ event: purchase, ecommerce: { value: 20 } }]
          times: { GA4 - purchase: 1 }
          sends: { GA4 - purchase: { eventSettingsTable: { value: 20, product: Stoneware mug } } }

  - name: GA4 stays off after a refusal
    steps:
      - load: /product/1
      - banner: reject
      - click: '#buy'
    expect: { notFired: [Google tag, GA4 - purchase] }
