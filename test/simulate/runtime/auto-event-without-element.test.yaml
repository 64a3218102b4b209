# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: auto event without element
    steps:
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ T ] }
      - push: { event: e }
        expect: { sends: { T: [ { eventSettingsTable: { ID: { $undefined: true }, IDd: D, CLASSES: { $undefined: true }, CLASSESd: D, TARGET: { $undefined: true }, TARGETd: D, TEXT: { $undefined: true }, TEXTd: D, TAG_NAME: { $undefined: true }, TAG_NAMEd: D, uURL: "", dURL: https://d.example/x.y?k=1#z, uPROTOCOL: "", dPROTOCOL: https, uHOST: "", dHOST: d.example, uPORT: "", dPORT: "443", uPATH: /, dPATH: /x.y, uEXTENSION: "", dEXTENSION: y, uQUERY: "", dQUERY: k=1, uFRAGMENT: "", dFRAGMENT: z, uIS_OUTBOUND: false, dIS_OUTBOUND: true, qk: { $undefined: true }, at: "", et: { $undefined: true }, Click Text: { $undefined: true }, Click ID: { $undefined: true } } } ] } }
      - push: { event: e, gtm.elementText: t, gtm.elementUrl: /u }
        expect: { sends: { T: [ { eventSettingsTable: { ID: { $undefined: true }, IDd: D, CLASSES: { $undefined: true }, CLASSESd: D, TARGET: { $undefined: true }, TARGETd: D, TEXT: { $undefined: true }, TEXTd: D, TAG_NAME: { $undefined: true }, TAG_NAMEd: D, uURL: /u, dURL: /u, uPROTOCOL: https, dPROTOCOL: https, uHOST: shop.example, dHOST: shop.example, uPORT: "443", dPORT: "443", uPATH: /u, dPATH: /u, uEXTENSION: "", dEXTENSION: "", uQUERY: "", dQUERY: "", uFRAGMENT: "", dFRAGMENT: "", uIS_OUTBOUND: true, dIS_OUTBOUND: true, qk: { $undefined: true }, at: "", et: t, Click Text: { $undefined: true }, Click ID: { $undefined: true } } } ] } }
      - push: { event: e, gtm: { elementId: n } }
        expect: { sends: { T: [ { eventSettingsTable: { ID: n, IDd: n, CLASSES: { $undefined: true }, CLASSESd: D, TARGET: { $undefined: true }, TARGETd: D, TEXT: { $undefined: true }, TEXTd: D, TAG_NAME: { $undefined: true }, TAG_NAMEd: D, uURL: /u, dURL: /u, uPROTOCOL: https, dPROTOCOL: https, uHOST: shop.example, dHOST: shop.example, uPORT: "443", dPORT: "443", uPATH: /u, dPATH: /u, uEXTENSION: "", dEXTENSION: "", uQUERY: "", dQUERY: "", uFRAGMENT: "", dFRAGMENT: "", uIS_OUTBOUND: true, dIS_OUTBOUND: true, qk: { $undefined: true }, at: "", et: t, Click Text: { $undefined: true }, Click ID: { $undefined: true } } } ] } }
