container: GTM-AAAAAAA
variables:
  []
triggers:
  - { name: e, type: customEvent, event: e }
tags:
  - { name: T, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A, eventSettingsTable: { Page URL: "{{Page URL}}", Page Path: "{{Page Path}}", Page Hostname: "{{Page Hostname}}", Referrer: "{{Referrer}}" } } }
