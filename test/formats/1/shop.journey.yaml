formatVersion: 1
definition: definition.yaml
site: http://shop.test
allow: [cdn.test]
journeys:
  - name: a purchase is measured once, and only after consent
    steps:
      - load: /
        expect: { noTracking: true }
      - banner: accept
      - fill: { '#quantity': '2' }
      - scroll: 50
      - wait: 10
      - push: { page: product }
        contract: false
      - click: '#buy'
        expect:
          pushed: [{ event: purchase, ecommerce: { value: 20 } }]
          hits: [{ vendor: ga4, event: purchase, params: { currency: EUR }, times: 1 }]
    expect: { consent: { ad_storage: granted } }
