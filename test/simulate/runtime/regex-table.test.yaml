# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: regex table
    steps:
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ T ] }
      - push: { event: e, x: a, y: { $undefined: true } }
        expect: { sends: { T: [ { eventSettingsTable: { x: a, y: { $undefined: true }, r: hit } } ] } }
      - push: { event: e, x: a, y: 0 }
        expect: { sends: { T: [ { eventSettingsTable: { x: a, y: 0, r: hit } } ] } }
      - push: { event: e, x: a, y: false }
        expect: { sends: { T: [ { eventSettingsTable: { x: a, y: false, r: hit } } ] } }
      - push: { event: e, x: a, y: null }
        expect: { sends: { T: [ { eventSettingsTable: { x: a, y: null, r: hit } } ] } }
      - push: { event: e, x: a, y: z }
        expect: { sends: { T: [ { eventSettingsTable: { x: a, y: z, r: { $undefined: true } } } ] } }
