# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: copy
    steps:
      - load: { url: https://shop.example/p/x.html?q=1#f, globals: { obj: { a: 1 } } }
        expect: { notFired: [ T, U ] }
      - push: { event: e, x: { a: 1 } }
        expect: { sends: { T: [ { eventSettingsTable: { m: 1, x: { a: 1 }, x1: { a: 1 }, m2: 1, g: { a: 1 } } } ], U: [ { eventSettingsTable: { x: { a: 9 } } } ] } }
