container: GTM-AAAAAAA
variables:
  - { name: n, type: autoEvent, parameter: { varType: HISTORY_NEW_STATE, setDefaultValue: true, defaultValue: D } }
  - { name: o, type: autoEvent, parameter: { varType: HISTORY_OLD_STATE, setDefaultValue: true, defaultValue: D } }
  - { name: f, type: autoEvent, parameter: { varType: HISTORY_NEW_URL_FRAGMENT, setDefaultValue: true, defaultValue: D } }
  - { name: u, type: dataLayer, parameter: { name: gtm.newUrl, dataLayerVersion: 2 } }
  - { name: ou, type: dataLayer, parameter: { name: gtm.oldUrl, dataLayerVersion: 2 } }
triggers:
  - { name: c, type: historyChange }
tags:
  - { name: T, type: ga4Event, firingTriggers: [ c ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { n: "{{n}}", o: "{{o}}", f: "{{f}}", u: "{{u}}", ou: "{{ou}}", New History State: "{{New History State}}", Old History State: "{{Old History State}}", New History Fragment: "{{New History Fragment}}" } } }
