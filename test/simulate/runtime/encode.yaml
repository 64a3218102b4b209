container: GTM-AAAAAAA
variables:
  - { name: x, type: dataLayer, parameter: { name: x, dataLayerVersion: 2 } }
triggers:
  - { name: e, type: customEvent, event: e }
tags:
  - { name: H, type: html, firingTriggers: [ e ], parameter: { html: '<img src="https://px.example/p?v={{x}}&amp;z=1">' } }
