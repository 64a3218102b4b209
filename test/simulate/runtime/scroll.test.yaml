# The expectations are the answers of Google's runtime of 2025.

scenarios:
  - name: scroll
    steps:
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ a, c, d ], sends: { b: [ { eventSettingsTable: { Scroll Depth Threshold: 0, Scroll Depth Units: percent, Scroll Direction: vertical } } ] } }
      - scroll: 30
        expect: { notFired: [ b, c, d ], sends: { a: [ { eventSettingsTable: { Scroll Depth Threshold: 25, Scroll Depth Units: percent, Scroll Direction: vertical } } ] } }
      - scroll: 60
        expect: { notFired: [ c, d ], sends: { a: [ { eventSettingsTable: { Scroll Depth Threshold: 50, Scroll Depth Units: percent, Scroll Direction: vertical } } ], b: [ { eventSettingsTable: { Scroll Depth Threshold: 50, Scroll Depth Units: percent, Scroll Direction: vertical } }, { eventSettingsTable: { Scroll Depth Threshold: 33.5, Scroll Depth Units: percent, Scroll Direction: vertical } } ] } }
      - scroll: 20
        expect: { notFired: [ a, b, c, d ] }
      - scroll: 100
        expect: { notFired: [ b, c, d ], sends: { a: [ { eventSettingsTable: { Scroll Depth Threshold: 75, Scroll Depth Units: percent, Scroll Direction: vertical } }, { eventSettingsTable: { Scroll Depth Threshold: 100, Scroll Depth Units: percent, Scroll Direction: vertical } } ] } }
