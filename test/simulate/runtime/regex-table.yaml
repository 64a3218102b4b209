container: GTM-AAAAAAA
variables:
  - { name: x, type: dataLayer, parameter: { name: x, dataLayerVersion: 2 } }
  - { name: y, type: dataLayer, parameter: { name: y, dataLayerVersion: 2 } }
  - { name: r, type: regexTable, parameter: { input: "{{x}}", fullMatch: false, replaceAfterMatch: false, map: [ { key: "{{y}}", value: hit } ] } }
triggers:
  - { name: e, type: customEvent, event: e }
tags:
  - { name: T, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}", y: "{{y}}", r: "{{r}}" } } }
