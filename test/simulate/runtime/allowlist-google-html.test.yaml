# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: allowlist google html
    steps:
      - push: { gtm.allowlist: [ google, html ] }
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ T, afterH, beforeH, afterC ] }
      - push: { event: e, x: 1 }
        expect: { notFired: [ afterC ], sends: { T: [ { eventSettingsTable: { j: 1, x: 1, c: c, Page Path: /p/x.html } } ], beforeH: [ {} ], afterH: [ {} ] } }
