container: GTM-AAAAAAA
variables:
  - { name: qk, type: autoEvent, parameter: { varType: URL, component: QUERY, queryKey: k } }
  - { name: at, type: autoEvent, parameter: { varType: ATTRIBUTE, attribute: data-x } }
  - { name: et, type: dataLayer, parameter: { name: gtm.elementText, dataLayerVersion: 2 } }
triggers:
  - { name: c, type: linkClick }
tags:
  - { name: T, type: ga4Event, firingTriggers: [ c ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { qk: "{{qk}}", at: "{{at}}", et: "{{et}}", Click Text: "{{Click Text}}", Click URL: "{{Click URL}}", Click Target: "{{Click Target}}" } } }
