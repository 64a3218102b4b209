container: GTM-AAAAAAA
variables:
  - { name: timerEventNumber, type: dataLayer, parameter: { name: gtm.timerEventNumber, dataLayerVersion: 2 } }
  - { name: timerInterval, type: dataLayer, parameter: { name: gtm.timerInterval, dataLayerVersion: 2 } }
  - { name: timerLimit, type: dataLayer, parameter: { name: gtm.timerLimit, dataLayerVersion: 2 } }
triggers:
  - { name: a, type: timer, interval: "1000", limit: "2", eventName: gtm.timer }
  - { name: b, type: timer, interval: "1330", limit: "", eventName: gtm.timer }
  - { name: c, type: timer, interval: "600", limit: "3", eventName: gtm.timer }
  - { name: d, type: timer, interval: x, limit: "1", eventName: gtm.timer }
  - { name: f, type: timer, interval: "700", limit: "-1", eventName: gtm.timer }
  - { name: g, type: timer, interval: "1570", limit: "1", eventName: tick }
tags:
  - { name: a, type: ga4Event, firingTriggers: [ a ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { Event: "{{Event}}", timerEventNumber: "{{timerEventNumber}}", timerInterval: "{{timerInterval}}", timerLimit: "{{timerLimit}}" } } }
  - { name: b, type: ga4Event, firingTriggers: [ b ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { Event: "{{Event}}", timerEventNumber: "{{timerEventNumber}}", timerInterval: "{{timerInterval}}", timerLimit: "{{timerLimit}}" } } }
  - { name: c, type: ga4Event, firingTriggers: [ c ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { Event: "{{Event}}", timerEventNumber: "{{timerEventNumber}}", timerInterval: "{{timerInterval}}", timerLimit: "{{timerLimit}}" } } }
  - { name: d, type: ga4Event, firingTriggers: [ d ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { Event: "{{Event}}", timerEventNumber: "{{timerEventNumber}}", timerInterval: "{{timerInterval}}", timerLimit: "{{timerLimit}}" } } }
  - { name: f, type: ga4Event, firingTriggers: [ f ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { Event: "{{Event}}", timerEventNumber: "{{timerEventNumber}}", timerInterval: "{{timerInterval}}", timerLimit: "{{timerLimit}}" } } }
  - { name: g, type: ga4Event, firingTriggers: [ g ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { Event: "{{Event}}", timerEventNumber: "{{timerEventNumber}}", timerInterval: "{{timerInterval}}", timerLimit: "{{timerLimit}}" } } }
