container: GTM-AAAAAAA
templates:
  - name: C
    templateData: |
      ___INFO___

      {"type":"TAG","displayName":"C","containerContexts":["WEB"]}

      ___SANDBOXED_JS_FOR_WEB_TEMPLATE___

      data.gtmOnSuccess();data.nope();

      ___WEB_PERMISSIONS___

      []
  - name: F
    templateData: |
      ___INFO___

      {"type":"TAG","displayName":"F","containerContexts":["WEB"]}

      ___SANDBOXED_JS_FOR_WEB_TEMPLATE___

      data.gtmOnFailure();data.gtmOnSuccess();

      ___WEB_PERMISSIONS___

      []
  - name: N
    templateData: |
      ___INFO___

      {"type":"TAG","displayName":"N","containerContexts":["WEB"]}

      ___SANDBOXED_JS_FOR_WEB_TEMPLATE___

      const n=1;

      ___WEB_PERMISSIONS___

      []
variables:
  - { name: x, type: dataLayer, parameter: { name: x, dataLayerVersion: 2 } }
  - { name: y, type: dataLayer, parameter: { name: y, dataLayerVersion: 2 } }
triggers:
  - { name: e, type: customEvent, event: e }
  - { name: i, type: customEvent, event: i }
tags:
  - { name: C, template: C }
  - { name: F, template: F }
  - { name: N, template: N }
  - { name: stopC, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A }, setupTag: { tagName: C, stopOnSetupFailure: true } }
  - { name: goC, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A }, setupTag: C }
  - { name: stopF, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A }, setupTag: { tagName: F, stopOnSetupFailure: true } }
  - { name: goF, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A }, setupTag: F }
  - { name: stopN, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A }, setupTag: { tagName: N, stopOnSetupFailure: true } }
  - { name: goN, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A }, setupTag: N }
