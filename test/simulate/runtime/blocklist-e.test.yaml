# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: blocklist e
    steps:
      - push: { gtm.blocklist: [ e ] }
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ T, afterH, beforeH, afterC ] }
      - push: { event: e, x: 1 }
        expect: { notFired: [ T, afterH, beforeH, afterC ] }
