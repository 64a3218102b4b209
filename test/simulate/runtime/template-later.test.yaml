# The expectations are the answers of Google's runtime of 2025.

scenarios:
  - name: template later
    steps:
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ after, I ] }
      - push: { event: e, x: 1 }
        expect: { sends: { I: [ { eventSettingsTable: { s: 1 } } ], after: [ { eventSettingsTable: { y: 1, s: 2 } } ] } }
      - push: { event: e, x: 2 }
        expect: { sends: { I: [ { eventSettingsTable: { s: 1 } } ], after: [ { eventSettingsTable: { y: 1, s: 2 } } ] } }
