container: GTM-AAAAAAA
templates:
  - name: C
    templateData: |
      ___INFO___

      {"type":"TAG","displayName":"C","containerContexts":["WEB"]}

      ___SANDBOXED_JS_FOR_WEB_TEMPLATE___

      const s=require('injectScript');s('https://px.example/s.js',data.gtmOnSuccess,data.gtmOnFailure,'t');

      ___WEB_PERMISSIONS___

      [{"instance":{"key":{"publicId":"inject_script"},"param":[{"key":"urls","value":{"type":2,"listItem":[{"type":1,"string":"https://px.example/*"}]}}]}}]
variables:
  - { name: x, type: dataLayer, parameter: { name: x, dataLayerVersion: 2 } }
  - { name: y, type: dataLayer, parameter: { name: y, dataLayerVersion: 2 } }
triggers:
  - { name: e, type: customEvent, event: e }
  - { name: i, type: customEvent, event: i }
tags:
  - { name: C, template: C }
  - { name: after, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { x: "{{x}}" } }, setupTag: C }
