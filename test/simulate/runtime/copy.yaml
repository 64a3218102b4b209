container: GTM-AAAAAAA
variables:
  - { name: x, type: dataLayer, parameter: { name: x, dataLayerVersion: 2 } }
  - { name: x1, type: dataLayer, parameter: { name: x, dataLayerVersion: 1 } }
  - { name: m, type: customJavaScript, parameter: { javascript: "function(){var a={{x}},b={{x1}};a.a=5;b.a=6;return {{x}}.a}" } }
  - { name: w, type: customJavaScript, parameter: { javascript: "function(){return window.obj}" } }
  - { name: m2, type: customJavaScript, parameter: { javascript: "function(){var a={{w}};a.a=7;return window.obj.a}" } }
  - { name: g, type: customJavaScript, parameter: { javascript: "function(){google_tag_manager['GTM-AAAAAAA'].dataLayer.get('x').a=9;return {{x}}}" } }
triggers:
  - { name: e, type: customEvent, event: e }
tags:
  - { name: T, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { m: "{{m}}", x: "{{x}}", x1: "{{x1}}", m2: "{{m2}}", g: "{{g}}" } } }
  - { name: U, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}" } } }
