containers:
  - id: GTM-AAAAAAA
    variables:
      - { name: x, type: dataLayer, parameter: { name: x, dataLayerVersion: 2 } }
      - { name: y, type: dataLayer, parameter: { name: y, dataLayerVersion: 2 } }
    triggers:
      - { name: e, type: customEvent, event: e }
      - { name: i, type: customEvent, event: i }
    tags:
      - { name: A, type: ga4Event, firingTriggers: [ All Pages ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}", y: "{{y}}" } } }
      - { name: HA, type: html, firingTriggers: [ All Pages ], parameter: { html: "<script>dataLayer.push({x:'a'})</script>" } }
      - { name: Ae, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}", y: "{{y}}" } } }
      - { name: He, type: html, firingTriggers: [ e ], parameter: { html: "<script>dataLayer.push({event:'i',x:'e'})</script>" } }
      - { name: Ai, type: ga4Event, firingTriggers: [ i ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}", y: "{{y}}" } } }
  - id: GTM-AAAAAAB
    variables:
      - { name: x, type: dataLayer, parameter: { name: x, dataLayerVersion: 2 } }
      - { name: y, type: dataLayer, parameter: { name: y, dataLayerVersion: 2 } }
    triggers:
      - { name: e, type: customEvent, event: e }
      - { name: i, type: customEvent, event: i }
    tags:
      - { name: B, type: ga4Event, firingTriggers: [ All Pages ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}", y: "{{y}}" } } }
      - { name: HB, type: html, firingTriggers: [ All Pages ], parameter: { html: "<script>dataLayer.push({y:'b'})</script>" } }
      - { name: Be, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}", y: "{{y}}" } } }
      - { name: Bi, type: ga4Event, firingTriggers: [ i ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}", y: "{{y}}" } } }
