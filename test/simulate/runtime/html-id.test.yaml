# The expectations are the answers of Google's runtime of 2025.

scenarios:
  - name: html id
    steps:
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ A, B, C ] }
      - push: { event: e }
        expect: { notFired: [ A, C ], sends: { B: [ {} ] } }
      - push: { event: e }
        expect: { notFired: [ B ], sends: { A: [ {} ], C: [ {} ] } }
