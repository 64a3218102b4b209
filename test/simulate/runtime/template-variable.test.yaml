# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: template variable
    steps:
      - push: { o: { a: 1 }, n: null }
      - load: { url: https://shop.example/p/x.html?q=1#f, cookies: { c: 100% } }
        expect: { notFired: [ T ] }
      - push: { event: e, x: 1 }
        expect: { sends: { T: [ { eventSettingsTable: { V: [ { a: 2 }, { a: 1 }, 1, false, { $undefined: true } ], K: false, K2: [ 100% ], D: false, S: 1, U: [ https://shop.example/p/x.html?q=1#f, shop.example, /p/x.html, "443", q=1, html, f, https, https://shop.example/p/x.html?q=1#f ] } } ] } }
      - push: { event: e, x: 2 }
        expect: { sends: { T: [ { eventSettingsTable: { V: [ { a: 2 }, { a: 1 }, 2, false, { $undefined: true } ], K: false, K2: [ 100% ], D: false, S: 2, U: [ https://shop.example/p/x.html?q=1#f, shop.example, /p/x.html, "443", q=1, html, f, https, https://shop.example/p/x.html?q=1#f ] } } ] } }
