# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: template gtag set
    steps:
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ same, next ] }
      - push: { event: e, x: 1 }
        expect: { sends: { same: [ { eventSettingsTable: { y: { $undefined: true } } } ], next: [ { eventSettingsTable: { y: 2 } } ] } }
      - push: { event: e, x: 2 }
        expect: { sends: { same: [ { eventSettingsTable: { y: 2 } } ], next: [ { eventSettingsTable: { y: 2 } } ] } }
