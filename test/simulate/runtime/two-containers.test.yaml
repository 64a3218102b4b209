# The expectations are the answers of Google's runtime of 2025 and 2026.

loadOrder:
  - GTM-AAAAAAA
  - GTM-AAAAAAB
scenarios:
  - name: two containers
    steps:
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ Ae, Ai, Be, Bi ], sends: { A: [ { eventSettingsTable: { x: { $undefined: true }, y: { $undefined: true } } } ], B: [ { eventSettingsTable: { x: { $undefined: true }, y: { $undefined: true } } } ] } }
      - push: { event: e }
        expect: { notFired: [ A, B ], sends: { Ae: [ { eventSettingsTable: { x: a, y: b } } ], Be: [ { eventSettingsTable: { x: a, y: b } } ], Bi: [ { eventSettingsTable: { x: e, y: b } } ], Ai: [ { eventSettingsTable: { x: e, y: b } } ] } }
