# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: consent update null
    steps:
      - gtag: [ consent, update, { ad_storage: null } ]
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ T ] }
      - push: { event: e }
        expect: { notFired: [ T ] }
