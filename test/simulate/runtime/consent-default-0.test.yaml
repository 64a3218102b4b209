# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: consent default 0
    steps:
      - gtag: [ consent, default, { ad_storage: 0 } ]
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ T ] }
      - push: { event: e }
        expect: { notFired: [ T ] }
