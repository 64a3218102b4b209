# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: config
    steps:
      - gtag: [ js ]
      - gtag: [ config, G-ABC123, { a: 1 } ]
      - load: https://shop.example/p/x.html?q=1#f
        expect: { sends: { T: [ { eventSettingsTable: { Event: gtm.init_consent, x: { $undefined: true }, p: { $undefined: true }, m: { $undefined: true } } }, { eventSettingsTable: { Event: gtm.init, x: { $undefined: true }, p: { $undefined: true }, m: { $undefined: true } } }, { eventSettingsTable: { Event: gtm.js, x: { $undefined: true }, p: { $undefined: true }, m: { $undefined: true } } }, { eventSettingsTable: { Event: gtag.config, x: G-ABC123, p: { a: 1 }, m: { $undefined: true } } }, { eventSettingsTable: { Event: gtm.dom, x: G-ABC123, p: { a: 1 }, m: { $undefined: true } } }, { eventSettingsTable: { Event: gtm.load, x: G-ABC123, p: { a: 1 }, m: { $undefined: true } } } ] } }
      - gtag: [ config, G-ABC124, { b: 1 } ]
        expect: { sends: { T: [ { eventSettingsTable: { Event: gtag.config, x: G-ABC124, p: { a: 1, b: 1 }, m: { $undefined: true } } } ] } }
      - gtag: [ config, AW-123 ]
        expect: { sends: { T: [ { eventSettingsTable: { Event: gtag.config, x: AW-123, p: { a: 1, b: 1 }, m: { $undefined: true } } } ] } }
      - gtag: [ config, nope ]
        expect: { notFired: [ T ] }
