# The expectations are the answers of Google's runtime of 2023.

scenarios:
  - name: encode
    steps:
      - load: https://shop.example/p/x.html?q=1#f
        expect: {}
      - push: { event: e, x: a'(b)*é/? }
        expect: { requests: [ { url: https://px.example/p?v=a%27%28b%29*%C3%A9%2F%3F&z=1 } ] }
      - push: { event: e, x: null }
        expect: { requests: [ { url: https://px.example/p?v=null&z=1 } ] }
      - push: { event: e, x: { $undefined: true } }
        expect: { requests: [ { url: https://px.example/p?v=undefined&z=1 } ] }
      - push: { event: e, x: [ 1, 2 ] }
        expect: { requests: [ { url: https://px.example/p?v=1%2C2&z=1 } ] }
