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
triggers:
  - { name: c, type: formSubmission }
tags:
  - { name: T, type: ga4Event, firingTriggers: [ c ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { ID: "{{ID}}", IDd: "{{IDd}}", CLASSES: "{{CLASSES}}", CLASSESd: "{{CLASSESd}}", TARGET: "{{TARGET}}", TARGETd: "{{TARGETd}}", TEXT: "{{TEXT}}", TEXTd: "{{TEXTd}}", Click URL: "{{Click URL}}", Form Text: "{{Form Text}}" } } }
