# The expectations are the answers of Google's runtime of 2025.

scenarios:
  - name: history
    steps:
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ T ] }
      - history: { url: /a#x#y, state: { a: [ 1, 2 ] } }
        expect: { sends: { T: [ { eventSettingsTable: { n: { a: [ 1, 2 ] }, o: null, f: x#y, u: https://shop.example/a, ou: https://shop.example/p/x.html?q=1, New History State: { a: [ 1, 2 ] }, Old History State: null, New History Fragment: x#y } } ] } }
      - history: { url: /a, state: { a: [ 3 ], b: 1 } }
        expect: { sends: { T: [ { eventSettingsTable: { n: { a: [ 3, 2 ], b: 1 }, o: { a: [ 1, 2 ] }, f: "", u: https://shop.example/a, ou: https://shop.example/a, New History State: { a: [ 3 ], b: 1 }, Old History State: { a: [ 1, 2 ] }, New History Fragment: "" } } ] } }
      - history: { url: /a, state: "", source: replaceState }
        expect: { sends: { T: [ { eventSettingsTable: { n: "", o: { a: [ 3, 2 ], b: 1 }, f: "", u: https://shop.example/a, ou: https://shop.example/a, New History State: "", Old History State: { a: [ 3 ], b: 1 }, New History Fragment: "" } } ] } }
      - history: { url: ?q# }
        expect: { sends: { T: [ { eventSettingsTable: { n: null, o: "", f: "", u: https://shop.example/a?q, ou: https://shop.example/a, New History State: null, Old History State: "", New History Fragment: "" } } ] } }
