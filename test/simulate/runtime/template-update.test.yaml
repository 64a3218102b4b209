# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: template update
    steps:
      - gtag: [ consent, default, { ad_storage: denied } ]
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ same, next ] }
      - push: { event: e, x: 1 }
        expect: { notFired: [ same ], sends: { next: [ {} ] } }
      - push: { event: e, x: 2 }
        expect: { sends: { same: [ {} ], next: [ {} ] } }
