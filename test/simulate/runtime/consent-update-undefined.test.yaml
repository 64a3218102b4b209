# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: consent update undefined
    steps:
      - gtag: [ consent, update, { ad_storage: { $undefined: true } } ]
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ T ] }
      - push: { event: e }
        expect: { notFired: [ T ] }
