container: GTM-AAAAAAA
templates:
  - name: C
    templateData: |
      ___INFO___

      {"type":"TAG","displayName":"C","containerContexts":["WEB"]}

      ___SANDBOXED_JS_FOR_WEB_TEMPLATE___

      data.gtmOnSuccess();

      ___WEB_PERMISSIONS___

      []
variables:
  - { name: j, type: customJavaScript, parameter: { javascript: "function(){return 1}" } }
  - { name: x, type: dataLayer, parameter: { name: x, dataLayerVersion: 2 } }
  - { name: c, type: constant, parameter: { value: c } }
triggers:
  - { name: e, type: customEvent, event: e }
tags:
  - { name: T, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { j: "{{j}}", x: "{{x}}", c: "{{c}}", Page Path: "{{Page Path}}" } } }
  - { name: H, type: html, parameter: { html: <script></script> } }
  - { name: afterH, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A }, setupTag: H }
  - { name: beforeH, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A }, teardownTag: H }
  - { name: C, template: C }
  - { name: afterC, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A }, setupTag: C }
