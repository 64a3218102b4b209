# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: sequence 0
    steps:
      - gtag: [ consent, default, { ad_storage: denied } ]
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ t0, t1, t2, t4, t5 ] }
      - push: { event: e, x: 1 }
        expect: { notFired: [ t2 ], sends: { t5: [ { eventSettingsTable: { x: 1 } }, { eventSettingsTable: { x: t3 } }, { eventSettingsTable: { x: t3 } } ], t4: [ { eventSettingsTable: { x: 1 } } ], t1: [ { eventSettingsTable: { x: t3 } } ], t0: [ { eventSettingsTable: { x: t3 } } ] } }
      - push: { event: e, x: 2 }
        expect: { notFired: [ t2 ], sends: { t5: [ { eventSettingsTable: { x: 2 } }, { eventSettingsTable: { x: t3 } }, { eventSettingsTable: { x: t3 } } ], t4: [ { eventSettingsTable: { x: 2 } } ], t1: [ { eventSettingsTable: { x: t3 } } ], t0: [ { eventSettingsTable: { x: t3 } } ] } }
