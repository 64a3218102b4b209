container: GTM-AAAAAAA
variables:
  - { name: x, type: dataLayer, parameter: { name: x, dataLayerVersion: 2 } }
triggers:
  - { name: any, type: customEvent, event: { matchRegex: .* } }
tags:
  - { name: T, type: ga4Event, firingTriggers: [ any ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { Event: "{{Event}}", x: "{{x}}" } } }
