# The expectations are the answers of Google's runtime of 2025.

scenarios:
  - name: timer
    steps:
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ a, b, c, d, f, g ] }
      - wait: 3000
        expect: { notFired: [ d, f ], sends: { c: [ { eventSettingsTable: { Event: gtm.timer, timerEventNumber: 1, timerInterval: 600, timerLimit: 3 } }, { eventSettingsTable: { Event: gtm.timer, timerEventNumber: 2, timerInterval: 600, timerLimit: 3 } }, { eventSettingsTable: { Event: gtm.timer, timerEventNumber: 3, timerInterval: 600, timerLimit: 3 } } ], a: [ { eventSettingsTable: { Event: gtm.timer, timerEventNumber: 1, timerInterval: 1000, timerLimit: 2 } }, { eventSettingsTable: { Event: gtm.timer, timerEventNumber: 2, timerInterval: 1000, timerLimit: 2 } } ], b: [ { eventSettingsTable: { Event: gtm.timer, timerEventNumber: 1, timerInterval: 1330, timerLimit: 0 } }, { eventSettingsTable: { Event: gtm.timer, timerEventNumber: 2, timerInterval: 1330, timerLimit: 0 } } ], g: [ { eventSettingsTable: { Event: tick, timerEventNumber: 1, timerInterval: 1570, timerLimit: 1 } } ] } }
