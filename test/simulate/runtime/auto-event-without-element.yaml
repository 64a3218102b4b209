container: GTM-AAAAAAA
variables:
  - { name: ID, type: autoEvent, parameter: { varType: ID } }
  - { name: IDd, type: autoEvent, parameter: { varType: ID, setDefaultValue: true, defaultValue: D } }
  - { name: CLASSES, type: autoEvent, parameter: { varType: CLASSES } }
  - { name: CLASSESd, type: autoEvent, parameter: { varType: CLASSES, setDefaultValue: true, defaultValue: D } }
  - { name: TARGET, type: autoEvent, parameter: { varType: TARGET } }
  - { name: TARGETd, type: autoEvent, parameter: { varType: TARGET, setDefaultValue: true, defaultValue: D } }
  - { name: TEXT, type: autoEvent, parameter: { varType: TEXT } }
  - { name: TEXTd, type: autoEvent, parameter: { varType: TEXT, setDefaultValue: true, defaultValue: D } }
  - { name: TAG_NAME, type: autoEvent, parameter: { varType: TAG_NAME } }
  - { name: TAG_NAMEd, type: autoEvent, parameter: { varType: TAG_NAME, setDefaultValue: true, defaultValue: D } }
  - { name: uURL, type: autoEvent, parameter: { varType: URL, component: URL } }
  - { name: dURL, type: autoEvent, parameter: { varType: URL, component: URL, setDefaultValue: true, defaultValue: https://d.example/x.y?k=1#z } }
  - { name: uPROTOCOL, type: autoEvent, parameter: { varType: URL, component: PROTOCOL } }
  - { name: dPROTOCOL, type: autoEvent, parameter: { varType: URL, component: PROTOCOL, setDefaultValue: true, defaultValue: https://d.example/x.y?k=1#z } }
  - { name: uHOST, type: autoEvent, parameter: { varType: URL, component: HOST } }
  - { name: dHOST, type: autoEvent, parameter: { varType: URL, component: HOST, setDefaultValue: true, defaultValue: https://d.example/x.y?k=1#z } }
  - { name: uPORT, type: autoEvent, parameter: { varType: URL, component: PORT } }
  - { name: dPORT, type: autoEvent, parameter: { varType: URL, component: PORT, setDefaultValue: true, defaultValue: https://d.example/x.y?k=1#z } }
  - { name: uPATH, type: autoEvent, parameter: { varType: URL, component: PATH } }
  - { name: dPATH, type: autoEvent, parameter: { varType: URL, component: PATH, setDefaultValue: true, defaultValue: https://d.example/x.y?k=1#z } }
  - { name: uEXTENSION, type: autoEvent, parameter: { varType: URL, component: EXTENSION } }
  - { name: dEXTENSION, type: autoEvent, parameter: { varType: URL, component: EXTENSION, setDefaultValue: true, defaultValue: https://d.example/x.y?k=1#z } }
  - { name: uQUERY, type: autoEvent, parameter: { varType: URL, component: QUERY } }
  - { name: dQUERY, type: autoEvent, parameter: { varType: URL, component: QUERY, setDefaultValue: true, defaultValue: https://d.example/x.y?k=1#z } }
  - { name: uFRAGMENT, type: autoEvent, parameter: { varType: URL, component: FRAGMENT } }
  - { name: dFRAGMENT, type: autoEvent, parameter: { varType: URL, component: FRAGMENT, setDefaultValue: true, defaultValue: https://d.example/x.y?k=1#z } }
  - { name: uIS_OUTBOUND, type: autoEvent, parameter: { varType: URL, component: IS_OUTBOUND } }
  - { name: dIS_OUTBOUND, type: autoEvent, parameter: { varType: URL, component: IS_OUTBOUND, setDefaultValue: true, defaultValue: https://d.example/x.y?k=1#z } }
  - { name: qk, type: autoEvent, parameter: { varType: URL, component: QUERY, queryKey: k } }
  - { name: at, type: autoEvent, parameter: { varType: ATTRIBUTE, attribute: data-x } }
  - { name: et, type: dataLayer, parameter: { name: gtm.elementText, dataLayerVersion: 2 } }
triggers:
  - { name: e, type: customEvent, event: e }
tags:
  - { name: T, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { ID: "{{ID}}", IDd: "{{IDd}}", CLASSES: "{{CLASSES}}", CLASSESd: "{{CLASSESd}}", TARGET: "{{TARGET}}", TARGETd: "{{TARGETd}}", TEXT: "{{TEXT}}", TEXTd: "{{TEXTd}}", TAG_NAME: "{{TAG_NAME}}", TAG_NAMEd: "{{TAG_NAMEd}}", uURL: "{{uURL}}", dURL: "{{dURL}}", uPROTOCOL: "{{uPROTOCOL}}", dPROTOCOL: "{{dPROTOCOL}}", uHOST: "{{uHOST}}", dHOST: "{{dHOST}}", uPORT: "{{uPORT}}", dPORT: "{{dPORT}}", uPATH: "{{uPATH}}", dPATH: "{{dPATH}}", uEXTENSION: "{{uEXTENSION}}", dEXTENSION: "{{dEXTENSION}}", uQUERY: "{{uQUERY}}", dQUERY: "{{dQUERY}}", uFRAGMENT: "{{uFRAGMENT}}", dFRAGMENT: "{{dFRAGMENT}}", uIS_OUTBOUND: "{{uIS_OUTBOUND}}", dIS_OUTBOUND: "{{dIS_OUTBOUND}}", qk: "{{qk}}", at: "{{at}}", et: "{{et}}", Click Text: "{{Click Text}}", Click ID: "{{Click ID}}" } } }
