formatVersion: 1
scenarios:
  - name: a purchase waits for consent
    steps:
      - consent: { analytics_storage: denied }
      - load: https://shop.example/
      - push: { event: purchase, value: 20 }
        expect: { notFired: [Sale] }
      - consent: { analytics_storage: granted }
      - push: { event: purchase, value: 20 }
        expect:
          sends: { Sale: { eventName: third } }
