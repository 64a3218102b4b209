# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: allowlist google sandboxed scripts
    steps:
      - push: { gtm.allowlist: [ google, sandboxedScripts ] }
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ T, afterH, beforeH, afterC ] }
      - push: { event: e, x: 1 }
        expect: { notFired: [ afterH, beforeH ], sends: { T: [ { eventSettingsTable: { j: { $undefined: true }, x: 1, c: c, Page Path: /p/x.html } } ], afterC: [ {} ] } }
