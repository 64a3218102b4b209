# The expectations are the answers of Google's runtime of 2025.

scenarios:
  - name: template update25
    steps:
      - gtag: [ consent, default, { ad_storage: denied } ]
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ same ] }
      - push: { event: e, x: 1 }
        expect: { notFired: [ same ] }
      - push: { event: e, x: 2 }
        expect: { sends: { same: [ {} ] } }
