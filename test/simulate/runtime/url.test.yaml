# The expectations are the answers of Google's runtime of 2026.

scenarios:
  - name: url
    steps:
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ T ] }
      - push: { event: e, x: a/b.c?k=%E0&k=2#z, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { x: a/b.c?k=%E0&k=2#z, URL: a/b.c?k=%E0&k=2, PROTOCOL: https, HOST: shop.example, PORT: "443", PATH: /p/a/b.c, EXTENSION: c, QUERY: k=%E0&k=2, FRAGMENT: z, k: { $undefined: true } } } ] } }
      - push: { event: e, x: ?%=1&k=a=b+c, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { x: ?%=1&k=a=b+c, URL: ?%=1&k=a=b+c, PROTOCOL: https, HOST: shop.example, PORT: "443", PATH: /p/x.html, EXTENSION: html, QUERY: "%=1&k=a=b+c", FRAGMENT: "", k: a=b c } } ] } }
      - push: { event: e, x: //WWW.X.example:81, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { x: //WWW.X.example:81, URL: //WWW.X.example:81, PROTOCOL: https, HOST: www.x.example, PORT: "81", PATH: /, EXTENSION: "", QUERY: "", FRAGMENT: "", k: { $undefined: true } } } ] } }
      - push: { event: e, x: mailto:a@b.c?k, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { x: mailto:a@b.c?k, URL: mailto:a@b.c?k, PROTOCOL: mailto, HOST: "", PORT: "", PATH: /a@b.c, EXTENSION: c, QUERY: k, FRAGMENT: "", k: "" } } ] } }
      - push: { event: e, x: http://, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { x: http://, URL: http://, PROTOCOL: "", HOST: "", PORT: "", PATH: /, EXTENSION: "", QUERY: "", FRAGMENT: "", k: { $undefined: true } } } ] } }
      - push: { event: e, x: " ", _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { x: " ", URL: " ", PROTOCOL: https, HOST: shop.example, PORT: "443", PATH: /p/x.html, EXTENSION: html, QUERY: q=1, FRAGMENT: "", k: { $undefined: true } } } ] } }
      - push: { event: e, x: 5, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { x: 5, URL: "5", PROTOCOL: false, HOST: false, PORT: false, PATH: false, EXTENSION: false, QUERY: false, FRAGMENT: false, k: false } } ] } }
      - push: { event: e, x: true, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { x: true, URL: "true", PROTOCOL: false, HOST: false, PORT: false, PATH: false, EXTENSION: false, QUERY: false, FRAGMENT: false, k: false } } ] } }
      - push: { event: e, x: { a: 1 }, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { x: { a: 1 }, URL: "[object Object]", PROTOCOL: false, HOST: false, PORT: false, PATH: false, EXTENSION: false, QUERY: false, FRAGMENT: false, k: false } } ] } }
      - push: { event: e, x: [ /a ], _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { x: [ /a ], URL: /a, PROTOCOL: false, HOST: false, PORT: false, PATH: false, EXTENSION: false, QUERY: false, FRAGMENT: false, k: false } } ] } }
      - push: { event: e, x: 0, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { x: 0, URL: https://shop.example/p/x.html?q=1, PROTOCOL: https, HOST: shop.example, PORT: "443", PATH: /p/x.html, EXTENSION: html, QUERY: q=1, FRAGMENT: f, k: { $undefined: true } } } ] } }
      - push: { event: e, x: "#a#b", _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { x: "#a#b", URL: "", PROTOCOL: https, HOST: shop.example, PORT: "443", PATH: /p/x.html, EXTENSION: html, QUERY: q=1, FRAGMENT: a#b, k: { $undefined: true } } } ] } }
      - push: { event: e, x: tel:1, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { x: tel:1, URL: tel:1, PROTOCOL: tel, HOST: "", PORT: "", PATH: /1, EXTENSION: "", QUERY: "", FRAGMENT: "", k: { $undefined: true } } } ] } }
      - push: { event: e, x: "data:text/a,b", _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { x: "data:text/a,b", URL: "data:text/a,b", PROTOCOL: data, HOST: "", PORT: "", PATH: "/text/a,b", EXTENSION: "", QUERY: "", FRAGMENT: "", k: { $undefined: true } } } ] } }
      - push: { event: e, x: https://a.example/a.b/c, _clear: true }
        expect: { sends: { T: [ { eventSettingsTable: { x: https://a.example/a.b/c, URL: https://a.example/a.b/c, PROTOCOL: https, HOST: a.example, PORT: "443", PATH: /a.b/c, EXTENSION: b, QUERY: "", FRAGMENT: "", k: { $undefined: true } } } ] } }
