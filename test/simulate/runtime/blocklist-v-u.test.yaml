# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: blocklist v u
    steps:
      - push: { gtm.blocklist: [ v, u ] }
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ T, afterH, beforeH, afterC ] }
      - push: { event: e, x: 1 }
        expect: { sends: { T: [ { eventSettingsTable: { j: 1, x: { $undefined: true }, c: c, Page Path: { $undefined: true } } } ], beforeH: [ {} ], afterH: [ {} ], afterC: [ {} ] } }
