container: GTM-AAAAAAA
variables:
  - { name: automatic, type: dataLayer, parameter: { name: x, dataLayerVersion: 2 }, formatValue: { convertToNumber: automatic } }
  - { name: period, type: dataLayer, parameter: { name: x, dataLayerVersion: 2 }, formatValue: { convertToNumber: period } }
  - { name: comma, type: dataLayer, parameter: { name: x, dataLayerVersion: 2 }, formatValue: { convertToNumber: comma } }
triggers:
  - { name: e, type: customEvent, event: e }
tags:
  - { name: T, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { automatic: "{{automatic}}", period: "{{period}}", comma: "{{comma}}" } } }
