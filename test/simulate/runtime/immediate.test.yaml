# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: immediate
    steps:
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ T ] }
      - push: { event: e }
        expect: { sends: { T: [ { eventSettingsTable: { f: 2, x: 1 } }, { eventSettingsTable: { f: 2, x: 2 } }, { eventSettingsTable: { f: 3, x: 3 } }, { eventSettingsTable: { f: cb, x: 3 } } ] } }
