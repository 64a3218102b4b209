container: GTM-AAAAAAA
templates:
  - name: V
    templateData: |
      ___INFO___

      {"type":"MACRO","displayName":"V","containerContexts":["WEB"]}

      ___SANDBOXED_JS_FOR_WEB_TEMPLATE___

      const c=require('copyFromDataLayer');const o=c('o');o.a=2;return [o,c('o'),c('x',1),c('n.z'),c('none')];

      ___WEB_PERMISSIONS___

      [{"instance":{"key":{"publicId":"read_data_layer"},"param":[{"key":"allowedKeys","value":{"type":1,"string":"any"}}]}}]
  - name: K
    templateData: |
      ___INFO___

      {"type":"MACRO","displayName":"K","containerContexts":["WEB"]}

      ___SANDBOXED_JS_FOR_WEB_TEMPLATE___

      const c=require('getCookieValues');return c('c');

      ___WEB_PERMISSIONS___

      [{"instance":{"key":{"publicId":"get_cookies"},"param":[{"key":"cookieAccess","value":{"type":1,"string":"any"}}]}}]
  - name: K2
    templateData: |
      ___INFO___

      {"type":"MACRO","displayName":"K2","containerContexts":["WEB"]}

      ___SANDBOXED_JS_FOR_WEB_TEMPLATE___

      const c=require('getCookieValues');return c('c',false);

      ___WEB_PERMISSIONS___

      [{"instance":{"key":{"publicId":"get_cookies"},"param":[{"key":"cookieAccess","value":{"type":1,"string":"any"}}]}}]
  - name: D
    templateData: |
      ___INFO___

      {"type":"MACRO","displayName":"D","containerContexts":["WEB"]}

      ___SANDBOXED_JS_FOR_WEB_TEMPLATE___

      const c=require('copyFrom'+'DataLayer');return c('o');

      ___WEB_PERMISSIONS___

      []
  - name: S
    templateData: |
      ___INFO___

      {"type":"MACRO","displayName":"S","containerContexts":["WEB"]}

      ___SANDBOXED_JS_FOR_WEB_TEMPLATE___

      const s=require('templateStorage');s.setItem('n',s.getItem('n')+1);return s.getItem('n');

      ___WEB_PERMISSIONS___

      [{"instance":{"key":{"publicId":"access_template_storage"},"param":[]}}]
  - name: U
    templateData: |
      ___INFO___

      {"type":"MACRO","displayName":"U","containerContexts":["WEB"]}

      ___SANDBOXED_JS_FOR_WEB_TEMPLATE___

      const u=require('getUrl');return [u(),u('host'),u('path'),u('port'),u('query'),u('extension'),u('fragment'),u('protocol'),u('x')];

      ___WEB_PERMISSIONS___

      [{"instance":{"key":{"publicId":"get_url"},"param":[{"key":"urlParts","value":{"type":1,"string":"any"}},{"key":"queriesAllowed","value":{"type":1,"string":"any"}}]}}]
variables:
  - { name: x, type: dataLayer, parameter: { name: x, dataLayerVersion: 2 } }
  - { name: y, type: dataLayer, parameter: { name: y, dataLayerVersion: 2 } }
  - { name: V, template: V }
  - { name: K, template: K }
  - { name: K2, template: K2 }
  - { name: D, template: D }
  - { name: S, template: S }
  - { name: U, template: U }
triggers:
  - { name: e, type: customEvent, event: e }
  - { name: i, type: customEvent, event: i }
tags:
  - { name: T, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { V: "{{V}}", K: "{{K}}", K2: "{{K2}}", D: "{{D}}", S: "{{S}}", U: "{{U}}" } } }
