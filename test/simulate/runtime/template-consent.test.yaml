# The expectations are the answers of Google's runtime of 2025.

scenarios:
  - name: template consent
    steps:
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ same, after, afterAd ] }
      - push: { event: e, x: 1 }
        expect: { notFired: [ afterAd ], sends: { same: [ {} ], after: [ { eventSettingsTable: { y: true } } ] } }
      - push: { event: e, x: 2 }
        expect: { notFired: [ same, afterAd ], sends: { after: [ { eventSettingsTable: { y: false } } ] } }
