# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: blocklist non google pixels
    steps:
      - push: { gtm.blocklist: [ nonGooglePixels ] }
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ T, afterH, beforeH, afterC ] }
      - push: { event: e, x: 1 }
        expect: { notFired: [ afterH, beforeH, afterC ], sends: { T: [ { eventSettingsTable: { j: { $undefined: true }, x: 1, c: c, Page Path: /p/x.html } } ] } }
