# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: blocklist jsm
    steps:
      - push: { gtm.blocklist: [ jsm ] }
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ T, afterH, beforeH, afterC ] }
      - push: { event: e, x: 1 }
        expect: { sends: { T: [ { eventSettingsTable: { j: { $undefined: true }, x: 1, c: c, Page Path: /p/x.html } } ], beforeH: [ {} ], afterH: [ {} ], afterC: [ {} ] } }
