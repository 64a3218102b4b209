# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: number
    steps:
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ T ] }
      - push: { event: e, x: "1.234,5", _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: 1234.5, period: 1.2345, comma: 1234.5 } } ] } }
      - push: { event: e, x: "1,234.567", _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: 1234.567, period: 1234.567, comma: 1.234567 } } ] } }
      - push: { event: e, x: 1.2.3, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: 123, period: 1.2.3, comma: 123 } } ] } }
      - push: { event: e, x: "1,2,3", _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: 123, period: 123, comma: "1,2,3" } } ] } }
      - push: { event: e, x: "1.2,3.4", _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: 1234, period: "1.2,3.4", comma: 12.34 } } ] } }
      - push: { event: e, x: "1,2.3,4", _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: 1234, period: 12.34, comma: "1,2.3,4" } } ] } }
      - push: { event: e, x: -5 €, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: -5, period: -5, comma: -5 } } ] } }
      - push: { event: e, x: 5-, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: 5-, period: 5-, comma: 5- } } ] } }
      - push: { event: e, x: "1,234 x5", _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: 1.2345, period: 12345, comma: 1.2345 } } ] } }
      - push: { event: e, x: "0.123", _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: 123, period: 0.123, comma: 123 } } ] } }
      - push: { event: e, x: ".5", _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: 0.5, period: 0.5, comma: 5 } } ] } }
      - push: { event: e, x: +, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: +, period: +, comma: + } } ] } }
      - push: { event: e, x: "", _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: "", period: "", comma: "" } } ] } }
      - push: { event: e, x: true, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: true, period: true, comma: true } } ] } }
      - push: { event: e, x: null, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: null, period: null, comma: null } } ] } }
      - push: { event: e, x: { $undefined: true }, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: { $undefined: true }, period: { $undefined: true }, comma: { $undefined: true } } } ] } }
      - push: { event: e, x: {}, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: {}, period: {}, comma: {} } } ] } }
      - push: { event: e, x: [ 1, 2 ], _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: 1.2, period: 12, comma: 1.2 } } ] } }
      - push: { event: e, x: "1 234,50", _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: 1234.5, period: 123450, comma: 1234.5 } } ] } }
      - push: { event: e, x: ٣, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: ٣, period: ٣, comma: ٣ } } ] } }
      - push: { event: e, x: "12.3456", _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: 12.3456, period: 12.3456, comma: 123456 } } ] } }
      - push: { event: e, x: 1.234, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { automatic: 1.234, period: 1.234, comma: 1.234 } } ] } }
