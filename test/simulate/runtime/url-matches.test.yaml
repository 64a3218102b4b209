# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: url matches
    steps:
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ T ] }
      - push: { event: e, x: "", y: / }
        expect: { sends: { T: [ {} ] } }
      - push: { event: e, x: "", y: /p/x.html }
        expect: { notFired: [ T ] }
      - push: { event: e, x: x.html, y: HTTP://www.shop.example/P/x.html/ }
        expect: { sends: { T: [ {} ] } }
      - push: { event: e, x: https://shop.example:80/, y: http://shop.example }
        expect: { notFired: [ T ] }
      - push: { event: e, x: mailto:a, y: mailto:A }
        expect: { sends: { T: [ {} ] } }
      - push: { event: e, x: shop.example/a, y: /p/shop.example/a }
        expect: { sends: { T: [ {} ] } }
      - push: { event: e, x: { $undefined: true }, y: undefined }
        expect: { sends: { T: [ {} ] } }
      - push: { event: e, x: http://, y: / }
        expect: { sends: { T: [ {} ] } }
      - push: { event: e, x: //a.example:81, y: http://a.example:81 }
        expect: { notFired: [ T ] }
