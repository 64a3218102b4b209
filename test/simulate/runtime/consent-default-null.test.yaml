# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: consent default null
    steps:
      - gtag: [ consent, default, { ad_storage: null } ]
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ T ] }
      - push: { event: e }
        expect: { sends: { T: [ {} ] } }
