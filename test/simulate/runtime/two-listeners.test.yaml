# The expectations are the answers of Google's runtime of 2025.

loadOrder:
  - GTM-AAAAAAA
  - GTM-AAAAAAB
scenarios:
  - name: two listeners
    steps:
      - gtag: [ consent, default, { ad_storage: denied } ]
      - gtag: [ consent, update, { ad_storage: granted } ]
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ A, G, Bl ], sends: { B: [ { eventSettingsTable: { Event: gtm.init_consent } }, { eventSettingsTable: { Event: gtm.init } } ] } }
      - push: { event: e }
        expect: { notFired: [ A, G, B, Bl ] }
      - click: { tag: a, url: /x }
        expect: { sends: { A: [ { eventSettingsTable: { Event: gtm.linkClick } } ], B: [ { eventSettingsTable: { Event: gtm.linkClick } }, { eventSettingsTable: { Event: gtm.triggerGroup } } ], Bl: [ {} ], G: [ { eventSettingsTable: { Event: gtm.triggerGroup } } ] } }
