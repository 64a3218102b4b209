container: GTM-AAAAAAA
variables:
  - { name: x, type: dataLayer, parameter: { name: gtm.configContainerId, dataLayerVersion: 2 } }
  - { name: p, type: dataLayer, parameter: { name: gtm.configParameters, dataLayerVersion: 2 } }
  - { name: m, type: dataLayer, parameter: { name: eventModel, dataLayerVersion: 2 } }
triggers:
  - { name: any, type: customEvent, event: { matchRegex: .* } }
tags:
  - { name: T, type: ga4Event, firingTriggers: [ any ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { Event: "{{Event}}", x: "{{x}}", p: "{{p}}", m: "{{m}}" } } }
