# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: url page
    steps:
      - load: { url: https://Shop.example, referrer: https://r.example/ }
        expect: { notFired: [ T ] }
      - push: { event: e }
        expect: { sends: { T: [ { eventSettingsTable: { Page URL: https://shop.example/, Page Path: /, Page Hostname: shop.example, Referrer: https://r.example/ } } ] } }
      - push: { event: e, gtm.url: https://o.example/z#1, gtm.referrer: /r#2 }
        expect: { sends: { T: [ { eventSettingsTable: { Page URL: https://o.example/z, Page Path: /z, Page Hostname: o.example, Referrer: /r } } ] } }
