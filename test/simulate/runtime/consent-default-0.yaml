container: GTM-AAAAAAA
triggers:
  - { name: e, type: customEvent, event: e }
tags:
  - { name: T, type: ga4Event, firingTriggers: [ e ], parameter: { eventName: e, measurementIdOverride: G-A }, consent: [ ad_storage ] }
