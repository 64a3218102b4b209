# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: regex
    steps:
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ T ] }
      - push: { event: e, x: a, y: null }
        expect: { notFired: [ T ] }
      - push: { event: e, x: "null", y: null }
        expect: { sends: { T: [ {} ] } }
      - push: { event: e, x: a, y: "" }
        expect: { sends: { T: [ {} ] } }
      - push: { event: e, x: a, y: 0 }
        expect: { notFired: [ T ] }
      - push: { event: e, x: a, y: { $undefined: true } }
        expect: { sends: { T: [ {} ] } }
