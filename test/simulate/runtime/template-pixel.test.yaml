# The expectations are the answers of Google's runtime of 2025.

scenarios:
  - name: template pixel
    steps:
      - load: https://shop.example/p/x.html?q=1#f
        expect: { notFired: [ after ] }
      - push: { event: e, x: 1 }
        expect: { sends: { after: [ { eventSettingsTable: { x: 1 } } ] }, requests: [ { url: https://px.example/s.js } ] }
      - push: { event: e, x: 2 }
        expect: { sends: { after: [ { eventSettingsTable: { x: 2 } } ] } }
