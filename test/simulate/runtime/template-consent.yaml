container: GTM-AAAAAAA
templates:
  - name: C
    templateData: |
      ___INFO___

      {"type":"TAG","displayName":"C","containerContexts":["WEB"]}

      ___SANDBOXED_JS_FOR_WEB_TEMPLATE___

      const s=require('setDefaultConsentState');const g=require('isConsentGranted');const q=require('createQueue');const p=q('dataLayer');s({ad_storage:'denied'});p({y:g('ad_storage')});data.gtmOnSuccess();

      ___WEB_PERMISSIONS___

      [{"instance":{"key":{"publicId":"access_consent"},"param":[{"key":"consentTypes","value":{"type":2,"listItem":[{"type":3,"mapKey":[{"type":1,"string":"consentType"},{"type":1,"string":"read"},{"type":1,"string":"write"}],"mapValue":[{"type":1,"string":"ad_storage"},{"type":8,"boolean":true},{"type":8,"boolean":true}]},{"type":3,"mapKey":[{"type":1,"string":"consentType"},{"type":1,"string":"read"},{"type":1,"string":"write"}],"mapValue":[{"type":1,"string":"analytics_storage"},{"type":8,"boolean":true},{"type":8,"boolean":true}]}]}}]}},{"instance":{"key":{"publicId":"access_globals"},"param":[{"key":"keys","value":{"type":2,"listItem":[{"type":3,"mapKey":[{"type":1,"string":"key"},{"type":1,"string":"read"},{"type":1,"string":"write"},{"type":1,"string":"execute"}],"mapValue":[{"type":1,"string":"dataLayer"},{"type":8,"boolean":true},{"type":8,"boolean":true},{"type":8,"boolean":true}]},{"type":3,"mapKey":[{"type":1,"string":"key"},{"type":1,"string":"read"},{"type":1,"string":"write"},{"type":1,"string":"execute"}],"mapValue":[{"type":1,"string":"dataLayer.push"},{"type":8,"boolean":true},{"type":8,"boolean":true},{"type":8,"boolean":true}]},{"type":3,"mapKey":[{"type":1,"string":"key"},{"type":1,"string":"read"},{"type":1,"string":"write"},{"type":1,"string":"execute"}],"mapValue":[{"type":1,"string":"seen"},{"type":8,"boolean":true},{"type":8,"boolean":true},{"type":8,"boolean":true}]},{"type":3,"mapKey":[{"type":1,"string":"key"},{"type":1,"string":"read"},{"type":1,"string":"write"},{"type":1,"string":"execute"}],"mapValue":[{"type":1,"string":"obj"},{"type":8,"boolean":true},{"type":8,"boolean":true},{"type":8,"boolean":true}]}]}}]}}]
variables:
  - { name: x, type: dataLayer, parameter: { name: x, dataLayerVersion: 2 } }
  - { name: y, type: dataLayer, parameter: { name: y, dataLayerVersion: 2 } }
triggers:
  - { name: e, type: customEvent, event: e }
  - { name: i, type: customEvent, event: i }
tags:
  - { name: C, template: C, firingTriggers: [ e ] }
  - { name: same, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A }, consent: [ ad_storage ] }
  - { name: after, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { y: "{{y}}" } }, setupTag: C }
  - { name: afterAd, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A }, setupTag: C, consent: [ ad_storage ] }
