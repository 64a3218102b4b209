# The expectations are the answers of Google's runtime of 2025.

scenarios:
  - name: form
    steps:
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ T ] }
      - submit: {}
        expect: { sends: { T: [ { eventSettingsTable: { ID: "", IDd: "", CLASSES: "", CLASSESd: "", TARGET: "", TARGETd: "", TEXT: { $undefined: true }, TEXTd: D, Click URL: https://shop.example/p/x.html?q=1#f, Form Text: { $undefined: true } } } ] } }
      - submit: { url: "", text: t, target: x }
        expect: { sends: { T: [ { eventSettingsTable: { ID: "", IDd: "", CLASSES: "", CLASSESd: "", TARGET: x, TARGETd: x, TEXT: t, TEXTd: t, Click URL: https://shop.example/p/x.html?q=1#f, Form Text: t } } ] } }
      - submit: { url: /a#b, id: i }
        expect: { sends: { T: [ { eventSettingsTable: { ID: i, IDd: i, CLASSES: "", CLASSESd: "", TARGET: "", TARGETd: "", TEXT: { $undefined: true }, TEXTd: D, Click URL: https://shop.example/a#b, Form Text: { $undefined: true } } } ] } }
