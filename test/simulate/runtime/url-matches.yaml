container: GTM-AAAAAAA
variables:
  - { name: x, type: dataLayer, parameter: { name: x, dataLayerVersion: 2 } }
  - { name: y, type: dataLayer, parameter: { name: y, dataLayerVersion: 2 } }
triggers:
  - { name: e, type: customEvent, event: e, filter: [ { variable: x, urlMatches: "{{y}}" } ] }
tags:
  - { name: T, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A } }
