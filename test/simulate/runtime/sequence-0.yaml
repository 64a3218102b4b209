container: GTM-AAAAAAA
variables:
  - { name: x, type: dataLayer, parameter: { name: x, dataLayerVersion: 2 } }
triggers:
  - { name: e, type: customEvent, event: e }
tags:
  - { name: t0, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}" } }, tagFiringOption: unlimited, setupTag: { tagName: t3, stopOnSetupFailure: false } }
  - { name: t1, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}" } }, tagFiringOption: unlimited, setupTag: { tagName: t4, stopOnSetupFailure: false } }
  - { name: t2, type: ga4Event, parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}" } }, tagFiringOption: oncePerEvent, setupTag: { tagName: t3, stopOnSetupFailure: false } }
  - { name: t3, type: html, parameter: { html: "<script>dataLayer.push({x:'t3'})</script>" }, tagFiringOption: unlimited, setupTag: { tagName: t5, stopOnSetupFailure: true }, teardownTag: { tagName: t5, stopTeardownOnFailure: true } }
  - { name: t4, type: ga4Event, parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}" } }, tagFiringOption: unlimited, teardownTag: { tagName: t5, stopTeardownOnFailure: true } }
  - { name: t5, type: ga4Event, parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}" } }, tagFiringOption: unlimited }
