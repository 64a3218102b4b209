# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: template throw
    steps:
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ stopC, goC, stopF, goF, stopN, goN ] }
      - push: { event: e, x: 1 }
        expect: { notFired: [ stopC, stopF, stopN, goN ], sends: { goC: [ {} ], goF: [ {} ] } }
      - push: { event: e, x: 2 }
        expect: { notFired: [ stopC, stopF, stopN, goN ], sends: { goC: [ {} ], goF: [ {} ] } }
