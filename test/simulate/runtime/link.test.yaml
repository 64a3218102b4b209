# The expectations are the answers of Google's runtime of 2025.

scenarios:
  - name: link
    steps:
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ T ] }
      - click: { tag: button }
        expect: { notFired: [ T ] }
      - click: { tag: button, text: " ", url: /b, target: _blank }
        expect: { notFired: [ T ] }
      - click: { tag: a, text: " a\ \n  b  c\td " }
        expect: { sends: { T: [ { eventSettingsTable: { qk: { $undefined: true }, at: "", et: a b  c d, Click Text: a b  c d, Click URL: "", Click Target: "" } } ] } }
      - click: { tag: a, url: mailto:a@b.example?k=100%, text: m }
        expect: { sends: { T: [ { eventSettingsTable: { qk: { $undefined: true }, at: "", et: m, Click Text: m, Click URL: mailto:a@b.example?k=100%, Click Target: "" } } ] } }
      - click: { tag: a, url: tel:+1.2 }
        expect: { sends: { T: [ { eventSettingsTable: { qk: { $undefined: true }, at: "", et: "", Click Text: { $undefined: true }, Click URL: tel:+1.2, Click Target: "" } } ] } }
      - click: { tag: a, url: "", text: x }
        expect: { sends: { T: [ { eventSettingsTable: { qk: { $undefined: true }, at: "", et: x, Click Text: x, Click URL: https://shop.example/p/x.html?q=1, Click Target: "" } } ] } }
      - click: { tag: a, url: "#top", target: _top, id: i, classes: a b }
        expect: { sends: { T: [ { eventSettingsTable: { qk: { $undefined: true }, at: "", et: "", Click Text: { $undefined: true }, Click URL: https://shop.example/p/x.html?q=1#top, Click Target: _top } } ] } }
      - click: { tag: area, url: //www.o.example:8080/a.pdf?k=a+b#h }
        expect: { sends: { T: [ { eventSettingsTable: { qk: a b, at: "", et: "", Click Text: { $undefined: true }, Click URL: https://www.o.example:8080/a.pdf?k=a+b#h, Click Target: "" } } ] } }
      - click: { tag: img, attributes: { src: /i.png, data-x: "0" } }
        expect: { notFired: [ T ] }
      - click: { tag: input, attributes: { value: v } }
        expect: { notFired: [ T ] }
      - click: { tag: div, text: d, attributes: { value: v, src: /s } }
        expect: { notFired: [ T ] }
      - click: { tag: a, url: javascript:void(0) }
        expect: { sends: { T: [ { eventSettingsTable: { qk: { $undefined: true }, at: "", et: "", Click Text: { $undefined: true }, Click URL: javascript:void(0), Click Target: "" } } ] } }
      - click: { tag: a, url: http:// }
        expect: { sends: { T: [ { eventSettingsTable: { qk: { $undefined: true }, at: "", et: "", Click Text: { $undefined: true }, Click URL: http://, Click Target: "" } } ] } }
      - click: { tag: button, attributes: { formaction: /fa, formtarget: _blank } }
        expect: { notFired: [ T ] }
