container: GTM-AAAAAAA
triggers:
  - { name: a, type: scrollDepth, parameter: { verticalThresholdOn: true, verticalThresholdUnits: PERCENT, verticalThresholdsPercent: "25, 50,75,100", horizontalThresholdOn: false } }
  - { name: b, type: scrollDepth, parameter: { verticalThresholdOn: true, verticalThresholdUnits: PERCENT, verticalThresholdsPercent: "50,33.5,,0", horizontalThresholdOn: false } }
  - { name: c, type: scrollDepth, parameter: { verticalThresholdOn: true, verticalThresholdUnits: PERCENT, verticalThresholdsPercent: "10,x", horizontalThresholdOn: false } }
  - { name: d, type: scrollDepth, parameter: { verticalThresholdOn: true, verticalThresholdUnits: PERCENT, verticalThresholdsPercent: 20%, horizontalThresholdOn: false } }
  - { name: any, type: customEvent, event: { matchRegex: .* } }
tags:
  - { name: a, type: ga4Event, firingTriggers: [ a ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { Scroll Depth Threshold: "{{Scroll Depth Threshold}}", Scroll Depth Units: "{{Scroll Depth Units}}", Scroll Direction: "{{Scroll Direction}}" } } }
  - { name: b, type: ga4Event, firingTriggers: [ b ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { Scroll Depth Threshold: "{{Scroll Depth Threshold}}", Scroll Depth Units: "{{Scroll Depth Units}}", Scroll Direction: "{{Scroll Direction}}" } } }
  - { name: c, type: ga4Event, firingTriggers: [ c ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { Scroll Depth Threshold: "{{Scroll Depth Threshold}}", Scroll Depth Units: "{{Scroll Depth Units}}", Scroll Direction: "{{Scroll Direction}}" } } }
  - { name: d, type: ga4Event, firingTriggers: [ d ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { Scroll Depth Threshold: "{{Scroll Depth Threshold}}", Scroll Depth Units: "{{Scroll Depth Units}}", Scroll Direction: "{{Scroll Direction}}" } } }
