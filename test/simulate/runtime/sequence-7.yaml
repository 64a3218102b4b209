container: GTM-AAAAAAA
variables:
  - { name: x, type: dataLayer, parameter: { name: x, dataLayerVersion: 2 } }
triggers:
  - { name: e, type: customEvent, event: e }
tags:
  - { name: t0, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}" } }, tagFiringOption: unlimited }
  - { name: t1, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}" } }, tagFiringOption: unlimited, teardownTag: { tagName: t2, stopTeardownOnFailure: false } }
  - { name: t2, type: ga4Event, parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}" } }, tagFiringOption: oncePerEvent }
  - { name: t3, type: ga4Event, parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}" } }, tagFiringOption: oncePerEvent }
  - { name: t4, type: ga4Event, parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}" } }, tagFiringOption: oncePerEvent, teardownTag: { tagName: t5, stopTeardownOnFailure: true } }
  - { name: t5, type: ga4Event, parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}" } }, tagFiringOption: unlimited }
