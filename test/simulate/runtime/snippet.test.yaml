# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: snippet
    steps:
      - push: { x: 1 }
      - gtag: [ js ]
      - push: { event: e, x: 2 }
      - load: https://shop.example/p/x.html?q=1#f
        expect: { sends: { T: [ { eventSettingsTable: { Event: gtm.init_consent, x: 1 } }, { eventSettingsTable: { Event: gtm.init, x: 1 } }, { eventSettingsTable: { Event: gtm.js, x: 1 } }, { eventSettingsTable: { Event: e, x: 2 } }, { eventSettingsTable: { Event: gtm.dom, x: 2 } }, { eventSettingsTable: { Event: gtm.load, x: 2 } } ] } }
      - gtag: [ js ]
        expect: { notFired: [ T ] }
      - gtag: [ set, { event: e, x: 3 } ]
        expect: { notFired: [ T ] }
      - push: { event: e }
        expect: { sends: { T: [ { eventSettingsTable: { Event: e, x: 3 } } ] } }
