container: GTM-AAAAAAA
templates:
  - name: C
    templateData: |
      ___INFO___

      {"type":"TAG","displayName":"C","containerContexts":["WEB"]}

      ___SANDBOXED_JS_FOR_WEB_TEMPLATE___

      const l=require('callLater');const c=require('createQueue');const p=c('dataLayer');const w=require('setInWindow');l(()=>{w('seen',1,true);p({event:'i',y:1});w('seen',2,true);data.gtmOnSuccess();});

      ___WEB_PERMISSIONS___

      [{"instance":{"key":{"publicId":"access_globals"},"param":[{"key":"keys","value":{"type":2,"listItem":[{"type":3,"mapKey":[{"type":1,"string":"key"},{"type":1,"string":"read"},{"type":1,"string":"write"},{"type":1,"string":"execute"}],"mapValue":[{"type":1,"string":"dataLayer"},{"type":8,"boolean":true},{"type":8,"boolean":true},{"type":8,"boolean":true}]},{"type":3,"mapKey":[{"type":1,"string":"key"},{"type":1,"string":"read"},{"type":1,"string":"write"},{"type":1,"string":"execute"}],"mapValue":[{"type":1,"string":"dataLayer.push"},{"type":8,"boolean":true},{"type":8,"boolean":true},{"type":8,"boolean":true}]},{"type":3,"mapKey":[{"type":1,"string":"key"},{"type":1,"string":"read"},{"type":1,"string":"write"},{"type":1,"string":"execute"}],"mapValue":[{"type":1,"string":"seen"},{"type":8,"boolean":true},{"type":8,"boolean":true},{"type":8,"boolean":true}]},{"type":3,"mapKey":[{"type":1,"string":"key"},{"type":1,"string":"read"},{"type":1,"string":"write"},{"type":1,"string":"execute"}],"mapValue":[{"type":1,"string":"obj"},{"type":8,"boolean":true},{"type":8,"boolean":true},{"type":8,"boolean":true}]}]}}]}}]
variables:
  - { name: x, type: dataLayer, parameter: { name: x, dataLayerVersion: 2 } }
  - { name: y, type: dataLayer, parameter: { name: y, dataLayerVersion: 2 } }
  - { name: s, type: customJavaScript, parameter: { javascript: "function(){return window.seen}" } }
triggers:
  - { name: e, type: customEvent, event: e }
  - { name: i, type: customEvent, event: i }
tags:
  - { name: C, template: C }
  - { name: after, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { y: "{{y}}", s: "{{s}}" } }, setupTag: C }
  - { name: I, type: ga4Event, firingTriggers: [ i ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { s: "{{s}}" } } }
